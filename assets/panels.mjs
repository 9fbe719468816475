// The places that content is shown in, wherever that content comes from.
import { all, morph } from "./base/dom.mjs";
import { showChart } from "./charts/schedule.mjs";
import { configure } from "./controls/fields.mjs";

/** @import { Entry } from "./base/store.mjs" */
/** @typedef {{element: HTMLElement, ids: string[], paintedAt: number}} Place a chart's has the id of its marks too */

/** @type {Place[]} */
const places = all("[data-panel]").map((element) => ({ element, ids: element.dataset.panel.split(" "), paintedAt: 0 }));
/** @type {Map<string, string>} the key of what each panel shows */
const painted = new Map();

/** Those that are not hidden, whether in view or scrolled away. */
export const shownPlaces = () =>
  places.filter(({ element }) => !element.closest("[hidden], :is(dialog, .folded):not([open])"));

/** @type {(place: Place, entries: (Entry | undefined)[]) => void} one for each id; without one, it stays as it is */
export function paint(place, entries) {
  place.ids.forEach((id, index) => {
    const entry = entries[index];
    if (!entry || entry.key === painted.get(id)) return;
    const content = entry.content();
    painted.set(id, entry.key);
    place.paintedAt = performance.now();
    if ("controls" in content) configure(id, content.controls);
    else if ("html" in content) morph(place.element, content.html);
    else showChart(place.element, content);
  });
}
