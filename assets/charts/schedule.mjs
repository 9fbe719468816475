// When each chart is drawn. Points move at once, in the same frame as the pointer's event.
// Whole charts are drawn one after another, with pauses in which the browser can handle input.
import { morph, one, set } from "../base/dom.mjs";
import { go, refresh, state } from "../base/state.mjs";
import { inView } from "../base/visibility.mjs";
import { forgetView, noteHidden, noteZoom } from "./axes.mjs";
import { startGestures } from "./camera.mjs";
import { chartOf, charts } from "./chart.mjs";
import { onContextLost, withoutWebGL } from "./depth.mjs";
import { draw, moveOnly } from "./draw.mjs";

/** @import { Chart } from "./chart.mjs" */

const COSTLY_MS = 20; // a chart that takes longer than a frame then leaves as much time to all else
const plotlyLoaded = new Promise((done) => ("Plotly" in window ? done(null) : (one("#plotly").onload = done)));
/** @type {Set<Chart>} */
const due = new Set();
let drawing = false;
let chosen = state.query.strategy;

const resizes = new ResizeObserver((entries) => {
  for (const chart of entries.map(({ target }) => chartOf(target))) {
    const { clientWidth, clientHeight, layout } = chart.plot;
    chart.size = { clientWidth, clientHeight };
    if (clientWidth && (layout?.width !== clientWidth || layout?.height !== clientHeight)) redraw(chart);
    else if (clientWidth) due.add(chart);
  }
  refresh();
});
for (const chart of charts) {
  resizes.observe(chart.plot);
  if (chart.box.matches(".deep")) startGestures(chart);
}
new MutationObserver(() => {
  for (const chart of charts) if (chart.content?.layout.scene && inView(chart.box)) due.add(chart);
  refresh();
}).observe(document.body, { attributeFilter: ["data-forward"] });

export const chartsBusy = () => drawing || due.size > 0;
export const redrawAll = () => charts.forEach(redraw);

function redraw(/** @type {Chart} */ chart) {
  chart.picture = { state: "stale" };
  due.add(chart);
}

/** @type {(box: HTMLElement, content: ChartContent | {marks: Trace[]}) => void} */
export function showChart(box, content) {
  const chart = chartOf(box);
  due.add(chart);
  if ("marks" in content) return void (chart.marks = content.marks);
  if (chart.content?.layout.uirevision !== content.layout.uirevision) forgetView(chart);
  chart.content = content;
  set(one("h2", box), { textContent: content.title });
  // A prefetched chart may have no summary. The last one keeps its room, out of sight.
  const summary = one(".summary", box);
  summary.classList.toggle("past", !content.summary);
  if (content.summary) morph(summary, content.summary);
  set(one('[data-action="image"]', box), { textContent: content.layout.scene ? "PNG" : "SVG" });
}

export function resetView(/** @type {Chart} */ chart) {
  forgetView(chart);
  chart.view.resets += 1;
  redraw(chart);
  refresh();
}

export function renderCharts() {
  // Bars show the chosen strategy, though the server sends the same ones for any.
  if (chosen !== state.query.strategy) charts.filter(({ content }) => content?.layout.meta.groups).forEach(redraw);
  chosen = state.query.strategy;
  for (const chart of charts) if (chart.picture.state === "provisional" && state.resting) redraw(chart);
  for (const chart of due) {
    if (!chart.content || !chart.size.clientWidth || (ready(chart) && moveOnly(chart, chart.content)))
      due.delete(chart);
  }
  if (!drawing && [...due].some(ready)) void drawInTurn();
}

function ready(/** @type {Chart} */ chart) {
  // A 3D scene is coarse during a drag, and only then quick enough to draw before the state rests.
  const light = state.playing || (chart.content?.layout.scene ? state.dragging : !chart.pausing);
  return state.resting || (light && inView(chart.box));
}

async function drawInTurn() {
  const pause = () => new Promise((resume) => setTimeout(resume));
  drawing = true;
  await plotlyLoaded;
  for (let chart; (chart = [...due].find(ready)); ) {
    // The request for a scene's next positions leaves first, so that the server works while this one is drawn.
    if (state.dragging && chart.content?.layout.scene) await pause();
    await chart.sliding;
    if (!due.delete(chart) || !chart.content || !chart.size.clientWidth) continue;
    const [began, first] = [performance.now(), !chart.plot.layout];
    await draw(chart, chart.content).catch(reportError); // the others go on
    if (!state.resting) giveWay(chart, performance.now() - began);
    listen(chart, first);
    if (state.resting) await pause();
  }
  drawing = false;
  refresh();
}

/** @type {(chart: Chart, costMs: number) => void} */
function giveWay(chart, costMs) {
  if (costMs < COSTLY_MS) return;
  chart.pausing = true;
  setTimeout(() => {
    chart.pausing = false;
    refresh();
  }, costMs);
}

/** @type {(chart: Chart, first: boolean) => void} */
function listen(chart, first) {
  const { plot } = chart;
  onContextLost(plot, () => {
    chart.picture = { state: "stale" };
    Plotly.purge(plot);
    if (!withoutWebGL()) due.add(chart);
    go(state.page, state.query, { continues: true }); // asks again, for contours if WebGL is gone
  });
  if (!first) return;
  plot.on?.("plotly_relayout", (changes) => noteZoom(chart, changes));
  plot.on?.("plotly_restyle", () => {
    noteHidden(chart);
    if (!plot.layout?.scene) return;
    redraw(chart); // for the names on the surfaces
    refresh();
  });
  plot.on?.("plotly_doubleclick", () => resetView(chart));
  for (const name of ["plotly_hover", "plotly_click"]) plot.on?.(name, ({ points }) => (chart.pointed = points?.[0]));
  plot.on?.("plotly_unhover", () => (chart.pointed = undefined));
}
