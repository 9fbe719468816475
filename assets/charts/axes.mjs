// Holds axes and zoom still while the content changes.
import { state } from "../base/state.mjs";
import { diagonal } from "./depth.mjs";

/** @import { Chart } from "./chart.mjs" */

/**
 * The figure as it should stand. While the hand moves, an axis keeps its range for as long as the data fits.
 * @type {(chart: Chart, content: Figure) => Figure & {held: boolean}}
 */
export function figureOf({ marks, view }, content) {
  const { extents = {}, table: _, ...meta } = content.layout.meta;
  /** @type {Layout} */
  const layout = structuredClone({ ...content.layout, meta });
  let held = false;
  for (const [path, [low, high]] of Object.entries(extents)) {
    const axis = layout.scene?.zaxis ?? layout[path === "xaxis" ? path : "yaxis"];
    const [from, to] = (!state.resting && view.ranges[path]) || axis.range;
    const range = [low !== null && low < from ? axis.range[0] : from, high !== null && high > to ? axis.range[1] : to];
    held ||= String(range) !== String(axis.range);
    axis.range = view.ranges[path] = range;
  }
  return { data: [...content.data, ...marks, ...(layout.scene ? [diagonal(layout.scene)] : [])], layout, held };
}

/** @type {(chart: Chart, layout: Layout) => void} */
export function keepZoom({ plot, view }, layout) {
  for (const name of view.zoomed ? /** @type {const} */ (["xaxis", "yaxis", "yaxis2"]) : []) {
    const [axis, range] = [layout[name], plot.layout?.[name]?.range];
    if (axis && range) axis.range = [...range];
  }
  layout.uirevision += ` ${view.resets}`;
}

/** @type {(chart: Chart, changes: object) => void} what the reader did to the layout */
export function noteZoom({ box, view }, changes) {
  const keys = Object.keys(changes).join();
  view.zoomed ||= keys.includes("axis.range");
  box.classList.toggle("zoomed", view.zoomed || keys.includes("camera"));
}

export function forgetZoom(/** @type {Chart} */ { box, view }) {
  Object.assign(view, { ranges: {}, zoomed: false });
  box.classList.remove("zoomed");
}
