// Sends files to the server: a scenario to load, or a table to solve.
import { around, element, offer, one, tell } from "../base/dom.mjs";
import { settings } from "../base/settings.mjs";
import { lastingView, queryText, replaceScenario, state, strategies, without } from "../base/state.mjs";
import { causeOf, post } from "../server/post.mjs";

/** @type {{content: ArrayBuffer, query: string} | null} the uploaded table, kept here because the server keeps nothing */
let table = null;
const BY_KEYS = { headers: {} }; // a table's headers are keys, so its messages name those

/** @type {(file: File, limit: number) => Promise<ArrayBuffer>} */
export async function contentOf(file, limit) {
  if (file.size > limit) throw new Error(`it is larger than the limit of ${limit.toLocaleString("en")} bytes`);
  return file.arrayBuffer();
}

/** @type {(input: HTMLInputElement, handle: (file: File) => Promise<void>) => void} */
export function onFile(input, handle) {
  input.addEventListener("change", async () => {
    if (input.files?.length) await handle(input.files[0]);
    input.value = ""; // so that the same file can be chosen again once it is mended
  });
}

async function loadScenario(/** @type {File} */ file) {
  const status = one("#save-status");
  try {
    const response = await post("upload/scenario", await contentOf(file, settings.limits.scenario));
    const loaded = await response.json();
    // A strategy that is looked at closely would join the file's own, and could change its verdict.
    const view = loaded.strategies ? without(lastingView(), ["strategies", "strategy"]) : lastingView();
    if (loaded.strategies === settings.defaults.strategies) delete loaded.strategies;
    replaceScenario(state.page, { ...loaded, ...view }, status);
    const notes = JSON.parse(response.headers.get("X-Notes") ?? "[]");
    tell(status, `${[`Loaded ${file.name}`, ...notes].join("; ")}.`);
  } catch (error) {
    tell(status, element("span", `${file.name} was not loaded: ${causeOf(error)}`, { className: "message" }));
  }
}

const problem = (/** @type {string} */ text) => element("p", text, { className: "message" });

async function solveTable(/** @type {File} */ file) {
  const result = one("#batch-result");
  tell(result, `Solving ${file.name}…`);
  try {
    const sent = {
      content: await contentOf(file, settings.limits.batch),
      query: queryText({ strategies: strategies().join() }),
    };
    table = sent;
    const html = await (await post(`upload/batch.html?${sent.query}`, sent.content, BY_KEYS)).text();
    if (sent !== table) return;
    result.innerHTML = html; // escaped by the server
    result.firstElementChild?.scrollIntoView({ block: "nearest" });
  } catch (error) {
    tell(result, problem(`${file.name} was not solved: ${causeOf(error)}`));
  }
}

async function downloadResults(/** @type {HTMLButtonElement} */ button) {
  if (!table) return;
  const form = button.dataset.batchDownload;
  button.disabled = true;
  try {
    offer(await (await post(`upload/batch.${form}?${table.query}`, table.content)).blob(), `fdtwr-results.${form}`);
  } catch (error) {
    const message = problem("");
    button.parentElement?.after(message);
    tell(message, `No download: ${causeOf(error)}`);
  }
  button.disabled = false;
}

export function startUploads() {
  onFile(one("input#scenario-file"), loadScenario);
  onFile(one("input#batch-file"), solveTable);
  one("#batch-result").addEventListener("click", (event) => {
    const button = around(event, "button[data-batch-download]");
    if (button) void downloadResults(button);
  });
}
