// The actions of buttons that need a server. A page in one file has none of them.
import { one } from "../base/dom.mjs";
import { settings } from "../base/settings.mjs";
import { change, go, queryText, scenarioOf, state } from "../base/state.mjs";
import { chartOf } from "../charts/chart.mjs";
import { cancelExport, offerLivePage, saveLessons, saveLivePage } from "./live.mjs";
import { copy, share } from "./share.mjs";

/** @type {typeof import("./actions.mjs").actions} */
export const servedActions = {
  pin() {
    const scenario = { preset: String(settings.defaults.preset), ...scenarioOf(state.goodQuery) };
    const pin = "pin" in state.query ? null : queryText(scenario);
    change({ pin }, { push: true });
    if (pin) go("", state.query); // the comparison is on the overview
  },
  share,
  save() {
    one("#save-status").textContent = "";
    offerLivePage();
    one("dialog#save").showModal();
  },
  "save-live": saveLivePage,
  "save-lessons": saveLessons,
  "cancel-export": cancelExport,
  "copy-python": () => copy(one("#python pre"), one("#save-status"), "Program"),
  undo: () => go(state.page, state.goodQuery),
  dismiss: () => one("#notices").replaceChildren(),
  table(button) {
    const table = one(".data", chartOf(button).box);
    table.hidden = !table.hidden;
    button.ariaExpanded = String(!table.hidden);
    if (!table.hidden) table.scrollIntoView({ block: "nearest" });
  },
};
