// Starts a live page in one file. It is the served page, with the file's own contents in place of the server.
import { all, around, element, one, set } from "../base/dom.mjs";
import { address, state } from "../base/state.mjs";
import { inView } from "../base/visibility.mjs";
import { shownValue, stateOf } from "../controls/fields.mjs";
import { stopPlaying } from "../controls/play.mjs";
import { slideTo, startSliders, stopsOf } from "../controls/sliders.mjs";
import { startPrinting } from "../pages/print.mjs";
import { showProgress } from "../pages/shell.mjs";
import { startPage } from "../pages/start.mjs";
import { paint, shownPlaces } from "../panels.mjs";
import { entriesNow, loadContents, nearest, sheetOf } from "./contents.mjs";
import { loadPlotly } from "./payload.mjs";
import { inTheFragment } from "./place.mjs";
import { prunePage } from "./prune.mjs";

const FULL_TOOL = "http://127.0.0.1:8050";

/** In a drag, only what is in view. */
function updatePanels(everywhere = !state.dragging) {
  const entryOf = entriesNow();
  for (const place of shownPlaces()) if (everywhere || inView(place.element)) paint(place, place.ids.map(entryOf));
}

function renderProgress() {
  showProgress();
  if (state.resting) set(one("#full-address"), { textContent: FULL_TOOL + address() });
}

/** A typed value goes to the nearest stop, once it is complete. */
function typed(/** @type {Event} */ event) {
  const field = around(event, "input.entry");
  if (!field) return;
  event.stopPropagation();
  stopPlaying();
  if (event.type !== "change") return;
  const { key } = field.dataset;
  const [stops, value] = [stopsOf(key), Number(field.value.trim().replace(",", ".").replace("−", "-") || NaN)];
  if (Number.isFinite(value) && stateOf(key).span) slideTo(key, stops[nearest(stops.map(Number), value)]);
  field.value = String(shownValue(key));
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
  for (const place of all("[data-slider]"))
    place.append(element("input", "", { type: "range", id: `slider-${place.dataset.slider}` }));
  startSliders();
  startPrinting(forPrint);
  for (const name of ["input", "change"]) one("#controls").addEventListener(name, typed);
  startPage(inTheFragment, updatePanels, renderProgress);
  await loadPlotly();
}

start().catch((error) => {
  one("#trouble").textContent =
    `This page could not start (${error}). The file may be cut short, or the browser too old.`;
});
