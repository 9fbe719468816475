// Sends files to the server: a scenario to load, or a table to solve.
import { element, one } from "./dom.mjs";
import { settings } from "./settings.mjs";
import { go, queryText, state, strategies, viewOf } from "./state.mjs";

/** @type {{content: ArrayBuffer, query: string} | null} the uploaded table, kept here because the server keeps nothing */
let table = null;

/** Throws an error in words for the user. @type {(path: string, body: BodyInit, tries?: number) => Promise<Response>} */
export async function post(path, body, tries = 20) {
  const response = await fetch(settings.prefix + path, { method: "POST", body }).catch(() => {
    throw new Error("the server cannot be reached");
  });
  if (response.status === 503 && tries) {
    await new Promise((resume) => setTimeout(resume, 1000));
    return post(path, body, tries - 1);
  }
  if (response.ok) return response;
  const ours = response.headers.get("Content-Type")?.startsWith("text/plain");
  throw new Error(
    ours ? (await response.text()).trim() : `the server answered ${response.status} ${response.statusText}`,
  );
}

export const causeOf = (/** @type {unknown} */ error) => (error instanceof Error ? error.message : String(error));

/** @type {(file: File, limit: number) => Promise<ArrayBuffer>} */
export async function contentOf(file, limit) {
  if (file.size > limit) throw new Error(`it is larger than the limit of ${limit.toLocaleString("en")} bytes`);
  return file.arrayBuffer();
}

/** @type {(selector: string, handle: (file: File) => Promise<void>) => void} */
export function onFile(selector, handle) {
  const input = one(selector);
  input.addEventListener("change", async () => {
    if (input.files.length) await handle(input.files[0]);
    input.value = ""; // so that the same file can be chosen again once it is mended
  });
}

async function loadScenario(/** @type {File} */ file) {
  try {
    const response = await post("upload/scenario", await contentOf(file, settings.limits.scenario));
    go(state.page, { ...(await response.json()), ...viewOf() }, { push: true });
    const notes = JSON.parse(response.headers.get("X-Notes") ?? "[]");
    one("#save-status").textContent = `${[`Loaded ${file.name}`, ...notes].join("; ")}.`;
  } catch (error) {
    one("#save-status").textContent = `${file.name} was not loaded: ${causeOf(error)}`;
  }
}

const problem = (/** @type {string} */ text) => element("p", text, { className: "message" });

async function solveTable(/** @type {File} */ file) {
  const result = one("#batch-result");
  result.textContent = `Solving ${file.name}…`;
  try {
    const sent = {
      content: await contentOf(file, settings.limits.batch),
      query: queryText({ strategies: strategies().join() }),
    };
    table = sent;
    const html = await (await post(`upload/batch.html?${sent.query}`, sent.content)).text();
    if (sent === table) result.innerHTML = html; // escaped by the server
  } catch (error) {
    result.replaceChildren(problem(`${file.name} was not solved: ${causeOf(error)}`));
  }
}

export async function downloadResults(/** @type {HTMLButtonElement} */ button) {
  if (!table) return;
  const form = button.dataset.batchDownload;
  button.disabled = true;
  try {
    const href = URL.createObjectURL(await (await post(`upload/batch.${form}?${table.query}`, table.content)).blob());
    element("a", "", { href, download: `fdtwr-results.${form}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  } catch (error) {
    button.parentElement?.after(problem(`No download: ${causeOf(error)}`));
  }
  button.disabled = false;
}

export function startUploads() {
  onFile("#scenario-file", loadScenario);
  onFile("#batch-file", solveTable);
}
