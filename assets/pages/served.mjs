// The actions of buttons that need Python. A page in one file has none of them.
import { all, one } from "../base/dom.mjs";
import { settings } from "../base/settings.mjs";
import { change, go, queryText, scenarioOf, state } from "../base/state.mjs";
import { withdraw } from "../base/typing.mjs";
import { chartOf } from "../charts/chart.mjs";
import { tryAgain } from "../server/failures.mjs";
import { isSlide } from "./lessons.mjs";
import { cancelExport, offerLivePage, saveLessons, saveLivePage } from "./live.mjs";
import { copy, share } from "./share.mjs";

/** @type {typeof import("./actions.mjs").actions} */
export const servedActions = {
  pin() {
    const scenario = { preset: String(settings.defaults.preset), ...scenarioOf() };
    if ("pin" in state.query) change({ pin: null });
    // Only the overview and a lesson show the comparison.
    else go(isSlide() ? state.page : "", { ...state.query, pin: queryText(scenario) });
  },
  share,
  save() {
    for (const status of all("#save-status, #copy-status")) status.textContent = "";
    offerLivePage();
    one("dialog#save").showModal();
  },
  "save-live": saveLivePage,
  "save-lessons": saveLessons,
  "cancel-export": cancelExport,
  "copy-python": () => copy(one("#python pre"), one("#copy-status"), "Program"),
  undo: withdraw,
  "try-again": tryAgain,
  dismiss: () => one("#notices").replaceChildren(),
  table(button) {
    const table = one(".data", chartOf(button).box);
    table.hidden = !table.hidden;
    button.ariaExpanded = String(!table.hidden);
    if (!table.hidden) table.scrollIntoView({ block: "nearest" });
  },
};
