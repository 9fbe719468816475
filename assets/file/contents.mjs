// The panels' contents at the present state, from the file itself. callbacks/export/contents.py is the other end.
import { dragHasMoved, state } from "../base/state.mjs";
import { add, decode, find } from "../base/store.mjs";
import { withoutWebGL } from "../charts/depth.mjs";
import { shownValue } from "../controls/fields.mjs";
import { unpack } from "./payload.mjs";

/**
 * @typedef {object} Variant A panel at every stop, under one value of each choice that it reads.
 * @property {Query} when
 * @property {number} line of the file's contents, which holds it
 */
/**
 * @typedef {object} Sheet
 * @property {Query} query
 * @property {[key: string, stops: number[]][]} sliders
 * @property {string[]} featured the strategy that is shown while none is chosen, at each stop or at all
 * @property {Record<string, Variant[]>} panels
 */

/** @type {Sheet[]} a page has one, and lessons have one for each step */
let sheets = [];
/** @type {string[]} */
let lines = [];
let featured = "";

export async function loadContents() {
  const [first, ...rest] = (await unpack("contents")).split("\n");
  [sheets, lines] = [JSON.parse(first), rest];
}

export const sheetOf = (query = state.query) =>
  sheets.find((sheet) => sheet.query.lesson === query.lesson && (sheet.query.step ?? "1") === (query.step ?? "1"));

/** Whether a key of the view can be changed here. */
export const offered = (/** @type {string} */ key) =>
  key === "show" || Object.values(sheetOf()?.panels ?? {}).some(([{ when }]) => key in when);

/** @type {(stops: number[], value: number) => number} */
export const nearest = (stops, value) =>
  stops.reduce((best, stop, index) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? index : best), 0);

/** A function that gives each panel at the present state. The scene does not switch to a new winner during a drag. */
export function entriesNow() {
  const sheet = sheetOf() ?? sheets[0];
  let [position, count] = [0, 1]; // the positions are all combinations of stops, and the last slider changes fastest
  for (const [key, stops] of sheet.sliders)
    [position, count] = [position * stops.length + nearest(stops, Number(shownValue(key))), count * stops.length];
  if (!dragHasMoved()) featured = sheet.featured[position] ?? sheet.featured[0];
  /** @type {Query} */
  const chosen = {
    strategy: featured,
    ...state.query,
    look: withoutWebGL() ? "flat" : dragHasMoved() ? "dragging" : "",
  };
  const applies = (/** @type {Variant} */ { when }) =>
    Object.keys(when).every((key) => when[key] === (chosen[key] ?? ""));
  return (/** @type {string} */ id) => {
    const line = sheet.panels[id]?.find(applies)?.line;
    if (line === undefined) return undefined;
    const [shelf, here] = [`line ${line}`, String(position)];
    if (!find(shelf, here)) add(shelf, [...Array(count).keys()].map(String), decode({ encoded: lines[line] }, count));
    return find(shelf, here);
  };
}
