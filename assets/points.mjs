// Moves the lines, markers and bars in a chart's SVG, on Plotly's own axes. Even `Plotly.animate` first checks the
// whole figure and measures every label, which is too slow for three charts in one frame.
import { all, one, set } from "./dom.mjs";

/** @typedef {{x: (value: number) => number, y: (value: number) => number}} Scales from data to pixels */

const FAR_PX = 1e4; // well outside the plot, where it is clipped

/** Straight lines, closed areas and upright bars with their labels inside, all on the first pair of axes. */
const plain = (/** @type {any} */ { yaxis, orientation, line, fill = "toself", textposition = "inside" }) =>
  !yaxis && !orientation && !line?.shape && fill === "toself" && textposition === "inside";

/**
 * Plotly's records go out of date by this, so it must draw the chart again when the hand rests.
 * @param {any} plot
 * @param {any[]} traces those that it has drawn, with other points
 * @returns {boolean} false if a trace is not plain, or a point has no shape yet, and Plotly must draw the chart now
 */
export function movePoints(plot, traces) {
  if (!traces.every(plain)) return false;
  const { xaxis, yaxis, barmode } = plot._fullLayout;
  const scale = (/** @type {any} */ axis) => (/** @type {number} */ value) =>
    Math.round(Math.min(Math.max(axis.c2p(value), -FAR_PX), FAR_PX) * 100) / 100;
  const to = { x: scale(xaxis), y: scale(yaxis) };
  /** @type {number[] | null} */
  const stacked = barmode === "stack" ? [] : null;
  const moved = all(".cartesianlayer .trace", plot).map((group) => {
    const { index } = group.__data__[0].trace;
    const trace = traces[index];
    Object.assign(plot.data[index], { x: trace.x, y: trace.y });
    return trace.type === "bar" ? moveBars(group, trace, to, stacked) : moveScatter(group, trace, to);
  });
  return moved.every(Boolean);
}

/** @type {(group: Element, trace: any, to: Scales) => boolean} */
function moveScatter(group, { x, y, text, mode }, to) {
  /** @type {string[]} empty at a gap */
  const places = x.map((/** @type {number} */ _, /** @type {number} */ n) =>
    x[n] === null || y[n] === null ? "" : `${to.x(x[n])},${to.y(y[n])}`,
  );
  const [line, ...otherPieces] = all(".js-line", group);
  const path = places.map((place, n) => place && (places[n - 1] ? "L" : "M") + place).join("");
  line?.setAttribute("d", path);
  for (const piece of otherPieces) piece.setAttribute("d", "");
  one(".js-fill", group)?.setAttribute("d", path);
  const labels = all(".textpoint text", group);
  for (const label of labels) {
    const was = label.__data__;
    label.setAttribute("transform", `translate(${places[was.i] ?? "0,0"}) translate(${-to.x(was.x)},${-to.y(was.y)})`);
  }
  if (mode === "text") return String(labels.map((label) => label.__data__.tx)) === String(text);
  const markers = all(".point", group);
  for (const marker of markers) {
    // The markers of a curve's two ends stay at its ends, however many points it has.
    const { i } = marker.__data__;
    const place = places.at(i === /** @type {any} */ (group).__data__.length - 1 ? -1 : i);
    marker.setAttribute("transform", `translate(${place || `${FAR_PX},0`})`);
  }
  if (mode !== "markers") return Boolean(line) || !path.includes("L");
  return places.every((place, n) => !place || markers.some((marker) => marker.__data__.i === n));
}

/** @type {(group: Element, trace: any, to: Scales, stacked: number[] | null) => boolean} */
function moveBars(group, { y, text, base }, to, stacked) {
  const moved = all(".point", group).map((bar) => {
    const { i, p0, p1 } = bar.__data__;
    const from = stacked?.[i] ?? base ?? 0;
    const [left, right, foot, top] = [to.x(p0), to.x(p1), to.y(from), to.y(from + y[i])];
    if (stacked) stacked[i] = from + y[i];
    one("path", bar).setAttribute("d", y[i] ? `M${left},${foot}V${top}H${right}V${foot}Z` : "M0,0Z");
    const label = one("text", bar);
    if (!label) return !text?.[i];
    const middle = `translate(${(left + right) / 2},${(foot + top) / 2 + parseFloat(label.style.fontSize) / 3})`;
    label.setAttribute("transform", label.getAttribute("transform").replace(/translate\([^)]*\)/, middle));
    if (label.firstChild) set(label.firstChild, { nodeValue: text[i] }); // a new node would restyle the whole chart
    return true;
  });
  return moved.every(Boolean);
}
