// Messages: a lost connection, and a refused value.
import { all, element, one, tell } from "../base/dom.mjs";
import { state } from "../base/state.mjs";
import { hasOnlyBegun } from "../base/typing.mjs";

/** Writes only what has changed, or a screen reader would say it again. @type {(target: HTMLElement, text: string, ...extras: Node[]) => void} */
function say(target, text, ...extras) {
  if ((target.dataset.said ?? "") === text) return;
  target.dataset.said = text;
  tell(target, ...(text ? [text, ...extras] : []));
}

export function connected(/** @type {boolean} */ yes) {
  const text = "Disconnected from the server. Your scenario is kept, and the page catches up when it is back.";
  say(one("#offline"), yes ? "" : text);
  document.body.classList.toggle("offline", !yes);
}

export function renderRefusals() {
  const problems = [
    ...new Set(Object.keys(state.refusals).flatMap((key) => (hasOnlyBegun(key) ? [] : state.refusals[key]))),
  ];
  if (!problems.length && !document.body.classList.contains("refused")) return;
  const about = (/** @type {string[]} */ keys) =>
    problems.filter((each) => each.keys.some((key) => keys.includes(key)));
  // At its own field a message needs no label in front.
  const brief = (/** @type {Problem} */ { message }) => message.replace(/^[^:;'(]+: /, "");
  for (const place of all("[data-message]")) say(place, about(place.dataset.message.split(" ")).map(brief).join(" "));
  for (const input of all("input[data-key]")) input.ariaInvalid = String(about([input.dataset.key]).length > 0);
  const undo = element("button", "Undo", { className: "button" });
  undo.dataset.action = "undo";
  say(one("#stale"), problems.length ? `Showing the last good result. ${problems[0].message}. ` : "", undo);
  document.body.classList.toggle("refused", problems.length > 0);
}
