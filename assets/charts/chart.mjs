// A chart: what it is to show, how the reader looks at it, and how far the screen has caught up.
import { all, one } from "../base/dom.mjs";

/**
 * What is on the screen.
 * - `stale`: nothing that can be built on, so it is to be drawn whole.
 * - `exact`: this content, as a fresh page would draw it.
 * - `provisional`: good enough during a drag, with moved points, frozen axes or a blurred scene. At rest it turns stale.
 * @typedef {{state: "stale"} | {state: "exact" | "provisional", content: Figure, looks: string}} Picture
 */
/**
 * @typedef {object} View
 * @property {Record<string, number[]>} ranges of the axes which a drag keeps
 * @property {Units} [units] that its axes show
 * @property {{among: string, ids?: string[]}} [groups] of bars that are drawn, and what they were picked from
 * @property {boolean} zoomed
 * @property {number} resets so far
 * @property {import("./perspective.mjs").Turn} [turn] of a 3D chart, once the reader has turned it
 * @property {string[]} hidden the groups of traces that the reader has hidden, by a click in the legend
 */

export class Chart {
  /** @type {ChartContent | undefined} */
  content;
  /** @type {Trace[]} on top of the content */
  marks = [];
  /** @type {Picture} */
  picture = { state: "stale" };
  /** @type {View} */
  view = { ranges: {}, zoomed: false, resets: 0, hidden: [] };
  /** @type {Point | undefined} of the data, under the pointer */
  pointed;
  /** @type {Promise<unknown> | undefined} to be awaited before a draw, or it would put older marks on the newer figure */
  sliding;
  pausing = false; // after a costly draw during a drag
  turning = 0; // the request for the frame that will move the camera
  size = { clientWidth: 0, clientHeight: 0 };

  constructor(/** @type {HTMLElement} */ box) {
    this.box = box;
    /** @type {Plot} */
    this.plot = one(".plot", box);
  }
}

export const charts = all(".chart").map((box) => new Chart(box));

/** The chart that an element is, or is in. */
export const chartOf = (/** @type {Element} */ part) =>
  /** @type {Chart} */ (charts.find(({ box }) => box.contains(part)));
