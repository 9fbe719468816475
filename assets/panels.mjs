// The places that content is shown in, wherever that content comes from.
import { all, morph } from "./base/dom.mjs";
import { showChart } from "./charts/turns.mjs";
import { configure } from "./controls/fields.mjs";

/** @typedef {{element: HTMLElement, ids: string[], paintedAt: number}} Place */

/** @type {Place[]} */
const places = all("[data-panel]").map((element) => ({ element, ids: element.dataset.panel.split(" "), paintedAt: 0 }));
/** @type {Map<string, Content>} */
const painted = new Map();

/** Those that are not hidden, whether in view or scrolled away. */
export const shownPlaces = () => places.filter(({ element }) => !element.closest("[hidden], dialog:not([open])"));

/** @type {(place: Place, contents: (Content | undefined)[]) => void} one for each id; without one, it stays as it is */
export function paint(place, contents) {
  place.ids.forEach((id, index) => {
    const content = contents[index];
    if (!content || content === painted.get(id)) return;
    painted.set(id, content);
    place.paintedAt = performance.now();
    if ("controls" in content) configure(id, content.controls);
    else if ("html" in content) morph(place.element, content.html);
    else showChart(place.element, content);
  });
}
