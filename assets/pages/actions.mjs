// What buttons, links and keys do.

import { all, around, first, one } from "../base/dom.mjs";
import { settings } from "../base/settings.mjs";
import { change, go, pick, queryText, refresh, scenarioOf, state } from "../base/state.mjs";
import { chartOf } from "../charts/chart.mjs";
import { saveImage } from "../charts/images.mjs";
import { resetView } from "../charts/turns.mjs";
import { stopPlaying, togglePlay } from "../controls/play.mjs";
import { downloadResults } from "./files.mjs";
import { copy, share } from "./share.mjs";
import { dock, renderLinks } from "./shell.mjs";

let guessing = false; // a prediction has been made, and its answer is yet to come

/** @type {Record<string, (button: HTMLElement) => unknown>} by `data-action` */
const actions = {
  pin() {
    const scenario = { preset: String(settings.defaults.preset), ...scenarioOf(state.goodQuery) };
    const pin = "pin" in state.query ? null : queryText(scenario);
    change({ pin }, { push: true });
    if (pin) go("", state.query); // the comparison is on the overview
  },
  present: () => change({ present: state.query.present === "on" ? null : "on" }),
  share,
  save() {
    one("#save-status").textContent = "";
    one("dialog#save").showModal();
  },
  close: (button) => button.closest("dialog")?.close(),
  "copy-python": () => copy(one("#python pre"), one("#save-status"), "Program"),
  undo: () => go(state.page, state.goodQuery),
  dismiss: () => one("#notices").replaceChildren(),
  skip: () => one("#main").focus(),
  dock: (button) => dock(button.ariaExpanded !== "true"),
  play: togglePlay,
  image: (button) => saveImage(chartOf(button)),
  "reset-view": (button) => resetView(chartOf(button)),
  table(button) {
    const table = one(".data", chartOf(button).box);
    table.hidden = !table.hidden;
    button.ariaExpanded = String(!table.hidden);
    if (!table.hidden) table.scrollIntoView({ block: "nearest" });
  },
};

export function click(/** @type {MouseEvent} */ event) {
  if (around(event, "[data-download]")) renderLinks();
  if (event.target instanceof HTMLDialogElement) {
    const { left, right, top, bottom } = event.target.getBoundingClientRect();
    const { clientX: x, clientY: y } = event;
    if (x < left || x > right || y < top || y > bottom) event.target.close();
  }
  const target = around(event, "[data-action], [data-set], [data-nav], [data-go], [data-batch-download]");
  if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const { action, set, nav, go: page, batchDownload } = target.dataset;
  if (action !== "play") stopPlaying();
  guessing = target.matches(".choice");
  if (action) actions[action](target);
  else if (batchDownload && target instanceof HTMLButtonElement) void downloadResults(target);
  else if (nav !== undefined) go(nav, state.query, { push: true });
  else if (set) {
    // A reset button vanishes, and must not take the keyboard's place with it.
    if (target.matches(".reset:focus-visible"))
      first("input, select, .toggles button", target.closest(".field") ?? target)?.focus();
    change(JSON.parse(set), { push: true });
  } else if (page !== undefined && target instanceof HTMLAnchorElement) {
    const kept = pick(state.query, (key) => key === "present");
    go(page, { ...Object.fromEntries(new URL(target.href).searchParams), ...kept }, { push: true });
    scrollTo(0, 0);
  }
  refresh();
}

export function press(/** @type {KeyboardEvent} */ event) {
  if (event.key === "Escape") stopPlaying();
  const plain = !event.ctrlKey && !event.metaKey && !event.altKey && !around(event, ".entry, textarea, select");
  if (plain && event.key.toLowerCase() === "c" && state.query.present === "on" && !state.page) {
    const toggles = all(".swap [data-set]");
    const next = toggles[(toggles.findIndex((toggle) => toggle.ariaPressed === "true") + 1) % toggles.length];
    change(JSON.parse(next.dataset.set));
  }
}

/** On a small screen a lesson's figure is below its question. The explanation stays in view with it. */
export function showAnswer() {
  const explanation = guessing && first(".reveal");
  if (!explanation) return;
  guessing = false;
  for (const part of [one("#lesson-figure .plot"), explanation]) part.scrollIntoView({ block: "nearest" });
}
