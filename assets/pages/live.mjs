// Has the server make a live page or lessons in one file, and shows how far it has come.
import { all, offer, one, tell } from "../base/dom.mjs";
import { committedQuery, state } from "../base/state.mjs";
import { causeOf, send } from "../server/post.mjs";

const PROGRESS = /<!-- (\d+) % -->\n/g; // between the file's own lines
const FAILURE = /<!-- failed: (.*) -->\n$/;

/** @type {Map<HTMLElement, AbortController>} by the box that shows it */
const running = new Map();

/** The page in view if a file can hold it, or else the overview. */
export function offerLivePage() {
  const pages = one("select#live-page");
  pages.value = all("option", pages).some(({ value }) => value === state.page) ? state.page : "";
  pages.onchange = () => {
    one("#live-second").hidden = pages.selectedOptions[0].dataset.sliders === "1";
  };
  pages.dispatchEvent(new Event("change"));
}

export function saveLivePage(/** @type {HTMLElement} */ button) {
  const query = new URLSearchParams({ ...committedQuery(), page: one("select#live-page").value });
  for (const choice of all(".select:not([hidden]) > select.live-slider"))
    if (choice.value) query.append("slider", choice.value);
  return save(button, "live", query);
}

export function saveLessons(/** @type {HTMLElement} */ button) {
  const { lesson } = committedQuery();
  return save(button, "lessons", new URLSearchParams(lesson ? { lesson } : {}));
}

export const cancelExport = (/** @type {HTMLElement} */ button) => running.get(boxOf(button))?.abort();

const boxOf = (/** @type {HTMLElement} */ button) => /** @type {HTMLElement} */ (button.closest(".export"));

/** @type {(button: HTMLElement, kind: string, query: URLSearchParams) => Promise<void>} */
async function save(button, kind, query) {
  const [box, job] = [boxOf(button), new AbortController()];
  if (running.has(box)) return;
  const [bar, status] = [one("progress", box), one("[role=status]", box)];
  running.set(box, job);
  box.classList.add("running");
  bar.removeAttribute("value");
  tell(status, "Solving every stop…");
  try {
    const response = await send(`download/${kind}.html?${query}`, { signal: job.signal });
    const file = new Blob([await read(response, bar)], { type: "text/html" });
    offer(file, `fdtwr-${kind}.html`);
    tell(status, `Saved as fdtwr-${kind}.html, ${(file.size / 1e6).toFixed(1)} MB.`);
  } catch (error) {
    tell(status, job.signal.aborted ? "Cancelled." : `Not saved: ${causeOf(error)}.`);
  }
  running.delete(box);
  if (box.contains(document.activeElement)) button.focus();
  box.classList.remove("running");
}

/** @type {(response: Response, bar: HTMLProgressElement) => Promise<string>} */
async function read(response, bar) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let text = "";
  for (let piece; (piece = (await reader?.read().catch(() => undefined))?.value); ) {
    text += piece;
    for (const [, percent] of piece.matchAll(PROGRESS)) bar.value = Number(percent);
  }
  if (!text.endsWith("</html>\n"))
    throw new Error(FAILURE.exec(text)?.[1] ?? "the connection broke before the file was whole");
  return text.replace(PROGRESS, "");
}
