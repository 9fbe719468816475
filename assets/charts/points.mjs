// Moves the lines, markers and bars in a chart's SVG, on Plotly's own axes. Even `Plotly.animate` first checks the
// whole figure and measures every label, which is too slow for three charts in one frame.
import { all, first, set } from "../base/dom.mjs";
import { scalesOf, traceOf, withData } from "./records.mjs";

/** @import { Datum, Scales } from "./records.mjs" */

const FAR_PX = 1e4; // well outside the plot, where it is clipped
const POINTS = ["x", "y", "text"];

/** All of a flat figure but its points. Moving points alone would wipe a map or a surface from under them. */
export function looksOf(/** @type {Figure} */ figure) {
  if (figure.data.some(({ type }) => type !== "scatter" && type !== "bar")) return "";
  return JSON.stringify(figure, (key, value) => (POINTS.includes(key) && Array.isArray(value) ? null : value));
}

/** Straight lines, closed areas and upright bars, all on the first pair of axes. */
const plain = (/** @type {Trace} */ { yaxis, orientation, line, fill = "toself" }) =>
  !yaxis && !orientation && !line?.shape && fill === "toself";
const pointsOf = (/** @type {Trace} */ { x, y, text }) => String([x, y, text]);

/**
 * Plotly's records go out of date by this, so it must draw the chart again when the drag ends.
 * @param {Plot} plot
 * @param {Figure} figure the one that it has drawn, with other points
 * @returns {boolean} false if a trace is not plain, or a point has no shape yet, and Plotly must draw the chart now
 */
export function movePoints(plot, { data, layout }) {
  const exact = scalesOf(plot);
  const stays = (/** @type {Trace} */ trace, /** @type {number} */ n) =>
    plot.data && pointsOf(trace) === pointsOf(plot.data[n]);
  if (!exact || !data.every((trace, n) => plain(trace) || stays(trace, n))) return false;
  const near = (/** @type {number} */ pixel) => Math.round(Math.min(Math.max(pixel, -FAR_PX), FAR_PX) * 100) / 100;
  /** @type {Scales} */
  const to = { x: (value) => near(exact.x(value)), y: (value) => near(exact.y(value)) };
  /** @type {number[] | null} */
  const stacked = layout.barmode === "stack" ? [] : null;
  const groups = all(".cartesianlayer .trace", plot);
  const moved = groups.map((group) => {
    const drawn = traceOf(group);
    if (!drawn || !plot.data) return false;
    const trace = data[drawn.index];
    if (!plain(trace)) return true;
    Object.assign(plot.data[drawn.index], { x: trace.x, y: trace.y });
    return trace.type === "bar" ? moveBars(group, trace, to, stacked) : moveScatter(group, trace, to, drawn.points);
  });
  return groups.length > 0 && moved.every(Boolean);
}

/** @type {(group: Element, trace: Trace, to: Scales, pointsDrawn: number) => boolean} */
function moveScatter(group, { x, y, text, mode }, to, pointsDrawn) {
  const [labels, markers] = [".textpoint text", ".point"].map((kind) => withData(all(kind, group)));
  if (!labels || !markers) return false;
  // Empty at a gap.
  const places = x.map((across, n) => (across === null || y[n] === null ? "" : `${to.x(across)},${to.y(y[n])}`));
  const [line, ...otherPieces] = all(".js-line", group);
  const path = places.map((place, n) => place && (places[n - 1] ? "L" : "M") + place).join("");
  line?.setAttribute("d", path);
  for (const piece of otherPieces) piece.setAttribute("d", "");
  const area = first(".js-fill", group);
  area?.setAttribute("d", path);
  for (const [label, was] of labels) {
    label.setAttribute("transform", `translate(${places[was.i] ?? "0,0"}) translate(${-to.x(was.x)},${-to.y(was.y)})`);
  }
  if (text && mode?.includes("text") && !reworded(labels, text)) return false;
  if (mode === "text") return true;
  for (const [marker, { i }] of markers) {
    // The markers of a curve's two ends stay at its ends, however many points it has.
    marker.setAttribute("transform", `translate(${places.at(i === pointsDrawn - 1 ? -1 : i) || `${FAR_PX},0`})`);
  }
  if (!mode?.startsWith("markers")) return Boolean(mode === "none" ? area : line) || !path.includes("L");
  return places.every((place, n) => !place || markers.some(([, { i }]) => i === n));
}

/** Only a label of one line can take other words. @type {(labels: [Element, Datum][], texts: string[]) => boolean} */
function reworded(labels, texts) {
  const right = labels.map(([{ firstChild }, { i, tx }]) => {
    if (!(firstChild instanceof Text) || /[<&]/.test(texts[i] ?? "<")) return tx === texts[i];
    set(firstChild, { nodeValue: texts[i] });
    return true;
  });
  return labels.length === texts.length && right.every(Boolean);
}

/** @type {(group: Element, trace: Trace, to: Scales, stacked: number[] | null) => boolean} */
function moveBars(group, { y, text, base, textposition }, to, stacked) {
  const moved = withData(all(".point", group))?.map(([bar, { i, p0, p1 }]) => {
    const [from, height] = [stacked?.[i] ?? base ?? 0, y[i] ?? 0];
    const [left, right, foot, top] = [to.x(p0), to.x(p1), to.y(from), to.y(from + height)];
    if (stacked) stacked[i] = from + height;
    first("path", bar)?.setAttribute("d", height ? `M${left},${foot}V${top}H${right}V${foot}Z` : "M0,0Z");
    const label = first("text", bar);
    if (!label) return !text?.[i];
    const em = parseFloat(label.style.fontSize);
    const middle = `translate(${(left + right) / 2},${textposition === "outside" ? top - em / 2 : (foot + top) / 2 + em / 3})`;
    label.setAttribute("transform", String(label.getAttribute("transform")).replace(/translate\([^)]*\)/, middle));
    if (label.firstChild) set(label.firstChild, { nodeValue: text?.[i] }); // a new node would restyle the whole chart
    return true;
  });
  return moved?.every(Boolean) ?? false;
}
