// Brings one chart's picture up to its content: by moving its points where that is enough, or else whole.
import { all } from "../base/dom.mjs";
import { settings } from "../base/settings.mjs";
import { state } from "../base/state.mjs";
import { figureOf, keepHidden, keepZoom } from "./axes.mjs";
import { placeCamera } from "./camera.mjs";
import { bringToFront, setSharp } from "./depth.mjs";
import { looksOf, movePoints } from "./points.mjs";
import { areaOf, traceOf } from "./records.mjs";
import { dress, dropLegend, plotOptions, roomIn } from "./theme.mjs";

/** @import { Chart } from "./chart.mjs" */

const HIGH_PLOT_EM = 24;
const AT_ONCE = { mode: "immediate", transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
const presenting = () => state.query.present === "on";
const roomOf = (/** @type {Chart} */ { size }) => roomIn(size, settings.theme, presenting());

/** If nothing else has changed: any points during a drag, and otherwise only the marks. @type {(chart: Chart, content: ChartContent) => boolean} */
export function moveOnly(chart, content) {
  const { picture, marks, plot } = chart;
  if (picture.state === "stale" || !picture.looks) return false;
  const { frozen, ...figure } = figureOf(chart, content, roomOf(chart));
  if (looksOf(figure) !== picture.looks) return false;
  if (!state.resting && (state.dragging || !content.summary)) {
    picture.state = "provisional";
    return movePoints(plot, figure);
  }
  if (frozen || picture.state === "provisional" || picture.content !== content) return false;
  const traces = marks.map((_, n) => figure.data.length - marks.length + n);
  const moved = { data: traces.map((n) => ({ x: figure.data[n].x, y: figure.data[n].y })), traces };
  if (marks.length) chart.sliding = Plotly.animate(plot, moved, AT_ONCE).catch(() => {});
  return true;
}

/** Beside the overview's ranked table, only a high plot can spare the lines of a long legend. */
function tableIsLegend(/** @type {Chart} */ chart) {
  const { height, em } = roomOf(chart);
  const beside = ".instrument:has(.ranking) > :is(#ee-rate, .presenting #ee-parameter)";
  return height < HIGH_PLOT_EM * em && chart.plot.matches(`${beside} > .plot`);
}

/** @type {(chart: Chart, content: ChartContent) => Promise<void>} */
export async function draw(chart, content) {
  const { plot } = chart;
  const { frozen, ...plain } = figureOf(chart, content, roomOf(chart));
  const { data, layout } = dress(plain, chart.size, settings.theme, presenting());
  if (tableIsLegend(chart)) dropLegend({ data, layout });
  keepZoom(chart, layout);
  keepHidden(chart.view, { data, layout });
  placeCamera(layout, chart.view);
  if (layout.scene) bringToFront(data, document.body.dataset.forward);
  layout.datarevision = performance.now(); // points may have been moved behind its back
  const provisional = frozen || (layout.scene && state.dragging);
  chart.picture = { state: provisional ? "provisional" : "exact", content, looks: looksOf(plain) };
  setSharp(plot, !state.dragging);
  const areaBefore = areaOf(plot);
  await Plotly.react(plot, { data, layout, config: { ...plotOptions, doubleClick: false } });
  // Plotly leaves the legend where it stood over the old plot area.
  if (areaBefore && !layout.scene && areaOf(plot) !== areaBefore)
    await Plotly.relayout(plot, { "legend.x": layout.legend?.x });
  for (const entry of all(".legend .traces", plot)) {
    const id = data[traceOf(entry)?.index ?? -1]?.legendgroup ?? "";
    if (settings.strategies.includes(id)) entry.dataset.strategy = id;
    else delete entry.dataset.strategy;
  }
}
