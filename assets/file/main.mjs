// Starts a live page in one file. It is the served page, with the file's own contents in place of the server.
import { all, element, one, set } from "../base/dom.mjs";
import { address, state } from "../base/state.mjs";
import { inView } from "../base/visibility.mjs";
import { shownValue } from "../controls/fields.mjs";
import { startSliders } from "../controls/sliders.mjs";
import { startPrinting } from "../pages/print.mjs";
import { showProgress } from "../pages/shell.mjs";
import { startPage } from "../pages/start.mjs";
import { paint, shownPlaces } from "../panels.mjs";
import { entriesNow, loadContents, sheetOf } from "./contents.mjs";
import { loadPlotly } from "./payload.mjs";
import { inTheFragment } from "./place.mjs";
import { prunePage } from "./prune.mjs";
import { renderTypingNote, startTyping } from "./typing.mjs";

/** In a drag, only what is in view. */
function updatePanels(everywhere = !state.dragging) {
  const entryOf = entriesNow();
  for (const place of shownPlaces()) if (everywhere || inView(place.element)) paint(place, place.ids.map(entryOf));
}

function renderProgress() {
  showProgress();
  if (state.resting) set(one("#full-address"), { textContent: address() });
}

function forPrint() {
  updatePanels(true);
  const live = sheetOf()?.sliders.map(([key]) => `${one(`#slider-${key}`).ariaLabel}: ${shownValue(key)}.`) ?? [];
  const fixed = all("#fixed > .scroller").map((table) => table.cloneNode(true));
  one("#handout").replaceChildren(element("p", live.join(" ")), ...fixed);
}

async function start() {
  await loadContents();
  prunePage();
  state.query = inTheFragment.read().query;
  startSliders();
  startPrinting(forPrint);
  startTyping();
  startPage(inTheFragment, updatePanels, renderTypingNote, renderProgress);
  await loadPlotly();
}

start().catch((error) => {
  const notice = one("#trouble");
  if ("lasts" in notice.dataset) return; // start-check.js has found the cause
  set(notice, { hidden: false, textContent: `This page could not start (${error}). The file may be damaged.` });
  delete document.documentElement.dataset.starting;
});
