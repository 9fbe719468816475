// The panels' contents at the present state, from the file itself. callbacks/export/contents.py is the other end.
import { moving, state } from "../base/state.mjs";
import { withoutWebGL } from "../charts/depth.mjs";
import { shownValue } from "../controls/fields.mjs";
import { unpack, unpackSteps } from "./unpack.mjs";

/**
 * @typedef {object} Variant A panel at every stop, under one value of each choice that it reads.
 * @property {Query} when
 * @property {number} body its number
 * @property {number[]} [order] the body's step for each stop, where the two differ
 */
/**
 * @typedef {object} Sheet
 * @property {Query} query
 * @property {[key: string, stops: number[]][]} sliders
 * @property {string[]} usual the strategy that is shown while none is chosen, at each stop or at all
 * @property {Record<string, Variant[]>} panels
 */

/** @type {Sheet[]} a page has one, and lessons have one for each step */
let sheets = [];
/** @type {string[]} */
let bodies = [];
/** @type {ReturnType<typeof unpackSteps>[]} */
const parsed = [];
let usual = "";

export async function loadContents() {
  const [first, ...rest] = (await unpack("contents")).split("\n");
  [sheets, bodies] = [JSON.parse(first), rest];
}

export const sheetOf = (query = state.query) =>
  sheets.find((sheet) => sheet.query.lesson === query.lesson && (sheet.query.step ?? "1") === (query.step ?? "1"));

/** Whether a key of the view can be changed here. */
export const offered = (/** @type {string} */ key) =>
  key === "show" || Object.values(sheetOf()?.panels ?? {}).some(([{ when }]) => key in when);

/** @type {(stops: number[], value: number) => number} */
export const nearest = (stops, value) =>
  stops.reduce((best, stop, index) => (Math.abs(stop - value) < Math.abs(stops[best] - value) ? index : best), 0);

/** What the panels show now. The scene does not go to a new winner under the hand. */
export function contentsNow() {
  const sheet = sheetOf() ?? sheets[0];
  const stop = sheet.sliders.reduce(
    (sum, [key, stops]) => sum * stops.length + nearest(stops, Number(shownValue(key))),
    0,
  );
  if (!moving()) usual = sheet.usual[stop] ?? sheet.usual[0];
  /** @type {Query} */
  const chosen = { strategy: usual, ...state.query, look: withoutWebGL() ? "flat" : moving() ? "moving" : "" };
  const holds = (/** @type {Variant} */ { when }) =>
    Object.keys(when).every((key) => when[key] === (chosen[key] ?? ""));
  return (/** @type {string} */ id) => {
    const variant = sheet.panels[id]?.find(holds);
    return variant && (parsed[variant.body] ??= unpackSteps(bodies[variant.body]))(variant.order?.[stop] ?? stop);
  };
}
