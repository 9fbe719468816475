// Draws charts, with axes, zoom and camera held still. Where only points have moved, it moves them and leaves the rest.
import { listenForHover, listenForPresses } from "./clicks.mjs";
import { bringToFront, diagonal, guardGestures, onContextLost, sceneOf, setSharp, withoutWebGL } from "./depth.mjs";
import { all, one, set } from "./dom.mjs";
import { playing } from "./play.mjs";
import { movePoints } from "./points.mjs";
import { settings } from "./settings.mjs";
import { go, refresh, state } from "./state.mjs";
import { dress, plotOptions } from "./theme.mjs";
import { inView } from "./visibility.mjs";

/** @import { Figure } from "./theme.mjs" */
/**
 * @typedef {object} Chart
 * @property {HTMLElement} frame
 * @property {any} plot Plotly's element
 * @property {{clientWidth: number, clientHeight: number}} size
 * @property {Figure & {title: string, summary: string}} [content]
 * @property {any[]} marks traces on top of the content
 * @property {{content?: Figure, looks: string}} [drawn] what is on the screen, unless it must be drawn anew
 * @property {Record<string, number[]>} ranges of the axes that are held
 * @property {boolean} [provisional] as it stands it is not what a fresh page would draw
 * @property {Promise<unknown>} [sliding]
 * @property {number} costMs of drawing it whole
 * @property {number} resets
 * @property {boolean} [zoomed]
 * @property {boolean} [homing] the camera goes back to its first place
 * @property {object} [camera] where it stood when the scene was lost
 */

const COSTLY_MS = 200; // a chart that takes this long is not redrawn under a moving slider
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
const POINTS = ["x", "y", "text"];
const plotlyLoaded = new Promise((done) =>
  "Plotly" in window ? done(null) : one("#plotly").addEventListener("load", done),
);
/** @type {Map<Element, Chart>} by frame */
const charts = new Map();
/** @type {Set<Chart>} */
const due = new Set();
let drawing = false;

const resizes = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    const chart = chartOf(/** @type {Element} */ (target.parentElement));
    const { clientWidth, clientHeight } = target;
    const drawnSize = chart.plot.layout?.width === clientWidth && chart.plot.layout?.height === clientHeight;
    chart.size = { clientWidth, clientHeight };
    if (clientWidth && !drawnSize) chart.drawn = undefined;
    if (clientWidth && chart.content) due.add(chart);
  }
  refresh();
});
for (const frame of all(".chart")) {
  const plot = one(".plot", frame);
  charts.set(frame, {
    frame,
    plot,
    size: { clientWidth: 0, clientHeight: 0 },
    marks: [],
    ranges: {},
    costMs: 0,
    resets: 0,
  });
  resizes.observe(plot);
  listenForPresses(plot);
  if (frame.matches(".deep")) guardGestures(plot);
}
new MutationObserver(() => {
  for (const chart of charts.values()) if (chart.content?.layout.scene && inView(chart.frame)) due.add(chart);
  refresh();
}).observe(document.body, { attributeFilter: ["data-forward"] });

const chartOf = (/** @type {Element} */ frame) => /** @type {Chart} */ (charts.get(frame));
export const chartsBusy = () => drawing || due.size > 0;

/** @type {(frame: HTMLElement, content: any) => void} a chart's content, or its marks */
export function showChart(frame, content) {
  const chart = chartOf(frame);
  if (content.marks) chart.marks = content.marks;
  else {
    if (chart.content?.layout.uirevision !== content.layout.uirevision) forgetView(chart);
    chart.content = content;
    set(one("h2", frame), { textContent: content.title });
    // A frame of a drag has no summary. The last one keeps its room, out of sight.
    const summary = one(".summary", frame);
    summary.classList.toggle("past", !content.summary);
    if (content.summary) set(summary, { innerHTML: content.summary }); // escaped by the server
    set(one('[data-action="image"]', frame), { textContent: content.layout.scene ? "PNG" : "SVG" });
  }
  due.add(chart);
}

function forgetView(/** @type {Chart} */ chart) {
  Object.assign(chart, { ranges: {}, zoomed: false });
  chart.frame.classList.remove("zoomed");
}

export function resetView(/** @type {Element} */ frame) {
  const chart = chartOf(frame);
  forgetView(chart);
  due.add(Object.assign(chart, { resets: chart.resets + 1, homing: true, drawn: undefined }));
  refresh();
}

export function redrawAll() {
  for (const chart of charts.values()) if (chart.content) due.add(Object.assign(chart, { drawn: undefined }));
}

/** Points move at once, in the frame of the hand's own event. Whole charts take turns, so that input gets its own. */
export function renderCharts() {
  for (const chart of charts.values()) {
    if (chart.provisional && state.resting) due.add(Object.assign(chart, { provisional: false, drawn: undefined }));
  }
  for (const chart of due) {
    if (!chart.content || !chart.size.clientWidth || (ready(chart) && slide(chart))) due.delete(chart);
  }
  if (!drawing && [...due].some(ready)) void drawInTurn();
}

function ready(/** @type {Chart} */ chart) {
  // A scene comes coarse while something is held, and is worth its cost then.
  const light = playing() || (chart.content?.layout.scene ? state.held : chart.costMs < COSTLY_MS);
  return state.resting || (light && inView(chart.frame));
}

async function drawInTurn() {
  drawing = true;
  await plotlyLoaded;
  for (let chart; (chart = [...due].find(ready)); ) {
    // The request for a scene's next frame leaves first, so that the server works while this one is drawn.
    if (state.held && chart.content?.layout.scene) await new Promise((resume) => setTimeout(resume));
    await chart.sliding; // or it would put older points on the newer figure
    if (!due.delete(chart) || !chart.size.clientWidth) continue;
    const [began, first] = [performance.now(), !chart.plot.layout];
    await draw(chart).catch(reportError); // the others go on
    chart.costMs = first ? 0 : performance.now() - began;
    if (state.resting) await new Promise((resume) => setTimeout(resume));
  }
  drawing = false;
  refresh();
}

/** The figure as it should stand. While the hand moves, an axis keeps its range for as long as the data fits. */
function figureOf(/** @type {Chart} */ chart) {
  const content = /** @type {Figure} */ (chart.content);
  const { meta, ...layout } = structuredClone(content.layout);
  const { extents, table: _, ...steady } = meta;
  for (const [path, [low, high]] of Object.entries(extents)) {
    const axis = path.split(".").reduce((part, name) => part[name], layout);
    const [from, to] = (!state.resting && chart.ranges[path]) || axis.range;
    const held = [low !== null && low < from ? axis.range[0] : from, high !== null && high > to ? axis.range[1] : to];
    chart.provisional ||= String(held) !== String(axis.range);
    axis.range = chart.ranges[path] = held;
  }
  const frame = layout.scene ? [diagonal(layout.scene)] : [];
  return { data: [...content.data, ...chart.marks, ...frame], layout: { ...layout, meta: steady } };
}

/** All of a flat figure but its points. Moving points alone would wipe a map or a surface from under them. */
function looksOf(/** @type {Figure} */ figure) {
  if (figure.data.some(({ type }) => type !== "scatter" && type !== "bar")) return "";
  return JSON.stringify(figure, (key, value) => (POINTS.includes(key) && Array.isArray(value) ? null : value));
}

/** Moves the points, if nothing else has changed: any of them under the hand, and otherwise only the marks. */
function slide(/** @type {Chart} */ chart) {
  const { drawn, marks } = chart;
  if (!drawn?.looks) return false;
  const figure = figureOf(chart);
  if (looksOf(figure) !== drawn.looks) return false;
  if (!state.resting && (state.held || !chart.content?.summary)) {
    chart.provisional = true;
    return !chart.plot._transitionData?._animationRaf && movePoints(chart.plot, figure.data);
  }
  const first = figure.data.length - marks.length;
  if (chart.provisional || drawn.content !== chart.content) return false;
  const frame = { data: marks.map(({ x, y }) => ({ x, y })), traces: marks.map((_, index) => first + index) };
  if (marks.length) chart.sliding = Plotly.animate(chart.plot, frame, AT_ONCE).catch(() => {});
  return true;
}

async function draw(/** @type {Chart} */ chart) {
  const { plot } = chart;
  const plain = figureOf(chart);
  const { data, layout } = dress(plain, chart.size, settings.theme, state.query.present === "on");
  for (const name of chart.zoomed ? ["xaxis", "yaxis", "yaxis2"] : []) {
    if (layout[name] && plot.layout[name]?.range) layout[name].range = [...plot.layout[name].range];
  }
  // Plotly records the camera only after some gestures, so it is read from the scene itself.
  const camera = !chart.homing && (cameraOf(plot) ?? chart.camera);
  if (layout.scene) {
    chart.provisional ||= state.held;
    Object.assign(layout.scene, { uirevision: `camera ${chart.resets}` }, camera && { camera });
    bringToFront({ data, layout }, document.body.dataset.forward);
  }
  layout.uirevision += ` ${chart.resets}`;
  layout.datarevision = performance.now(); // points may have been moved behind its back
  const first = !plot.layout;
  Object.assign(chart, { homing: false, drawn: { content: chart.content, looks: looksOf(plain) } });
  const area = () => JSON.stringify(plot._fullLayout?._size);
  const areaBefore = area();
  await Plotly.react(plot, { data, layout, config: { ...plotOptions, doubleClick: false, scrollZoom: "gl3d" } });
  // Plotly leaves the legend where it stood over the old plot area.
  if (!first && !layout.scene && area() !== areaBefore) await Plotly.relayout(plot, { "legend.x": layout.legend.x });
  if (first) listen(chart);
  for (const entry of all(".legend .traces", plot)) {
    const { legendgroup } = entry.__data__[0].trace;
    if (settings.strategies.includes(legendgroup)) entry.dataset.strategy = legendgroup;
    else delete entry.dataset.strategy;
  }
  setSharp(plot, !state.held);
  onContextLost(plot, () => {
    Object.assign(chart, { camera: cameraOf(plot), drawn: undefined });
    Plotly.purge(plot);
    if (!withoutWebGL()) due.add(chart);
    go(state.page, state.query); // asks again, for contours if WebGL is gone
  });
}

const cameraOf = (/** @type {any} */ plot) => sceneOf(plot)?.getCamera();

/** Not zoomed, but from where the camera stands. @type {(frame: Element) => Figure | undefined} */
export function wholeFigure(frame) {
  const chart = chartOf(frame);
  const figure = chart.content && figureOf(chart);
  if (figure?.layout.scene && frame.matches(".zoomed")) figure.layout.scene.camera = cameraOf(chart.plot);
  return figure;
}

function listen(/** @type {Chart} */ chart) {
  chart.plot.on("plotly_relayout", (/** @type {object} */ changes) => {
    const keys = Object.keys(changes).join();
    chart.zoomed ||= keys.includes("axis.range");
    chart.frame.classList.toggle("zoomed", chart.zoomed || keys.includes("camera"));
  });
  chart.plot.on("plotly_doubleclick", () => resetView(chart.frame));
  listenForHover(chart.plot);
}

/** Saves the figure as it stands, under its title and the scenario's name. */
export function saveImage(/** @type {HTMLElement} */ frame) {
  const { plot, content } = chartOf(frame);
  if (!content || !plot.layout) return;
  const { name } = state.goodQuery;
  const plain = (name ? `${name}: ` : "") + content.title;
  const text = plain.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  const layout = structuredClone(plot.layout);
  Object.assign(layout, { title: { text, x: 0.01, y: 0.98, yanchor: "top" }, margin: { ...layout.margin, t: 90 } });
  Object.assign(layout, { legend: { ...layout.legend, x: 0 }, showlegend: content.layout.showlegend });
  const camera = cameraOf(plot);
  if (camera) layout.scene.camera = camera;
  const options = { filename: `fdtwr-${frame.id}`, width: 900, height: 600 };
  const format = camera ? { format: "png", scale: 2 } : { format: "svg" };
  void Plotly.downloadImage({ data: structuredClone(plot.data), layout }, { ...options, ...format });
}
