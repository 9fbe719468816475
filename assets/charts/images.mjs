// Copies of a chart that leave the screen: a saved image, and one for paper.
import { element } from "../base/dom.mjs";
import { settings } from "../base/settings.mjs";
import { state } from "../base/state.mjs";
import { figureOf } from "./axes.mjs";
import { cameraOf, rendererOf } from "./records.mjs";
import { dress, plotOptions, roomIn } from "./theme.mjs";

/** @import { Chart } from "./chart.mjs" */

const PAPER_WIDTH_PX = 680; // of A4 or Letter within the margins
const PAPER_HEIGHT_PX = { flat: 265, tall: 350, deep: 430 };

/** Saves the figure as it stands, under its title and the scenario's name. */
export function saveImage(/** @type {Chart} */ { box, plot, content }) {
  if (!content || !plot.layout || !plot.data) return;
  const { name } = state.goodQuery;
  const plain = (name ? `${name}: ` : "") + content.title;
  const text = plain.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
  const layout = structuredClone(plot.layout);
  Object.assign(layout, { title: { text, x: 0.01, y: 0.98, yanchor: "top" }, margin: { ...layout.margin, t: 90 } });
  Object.assign(layout, { legend: { ...layout.legend, x: 0 }, showlegend: content.layout.showlegend });
  if (layout.scene) layout.scene.camera = cameraOf(plot) ?? layout.scene.camera;
  const options = { filename: `fdtwr-${box.id}`, width: 900, height: 600 };
  const format = layout.scene ? { format: "png", scale: 2 } : { format: "svg" };
  void Plotly.downloadImage({ data: structuredClone(plot.data), layout }, { ...options, ...format });
}

/** At the paper's size and in the light theme. It is not zoomed, but seen from where the camera stands. */
export function copyForPaper(/** @type {Chart} */ chart) {
  const { box, plot, content } = chart;
  if (!content) return;
  const clientHeight =
    PAPER_HEIGHT_PX[content.layout.scene ? "deep" : box.matches(".tall, .large, #plane") ? "tall" : "flat"];
  const size = { clientWidth: PAPER_WIDTH_PX, clientHeight };
  const figure = figureOf({ ...chart, view: structuredClone(chart.view) }, content, roomIn(size, settings.theme));
  const { scene } = figure.layout;
  if (scene && box.matches(".zoomed")) scene.camera = cameraOf(plot) ?? scene.camera;
  const copy = element("div", "", { className: "printed" });
  plot.after(copy);
  const dressed = dress(figure, size, { ...settings.theme, dark: {} });
  void Plotly.newPlot(copy, { ...dressed, config: { ...plotOptions, plotGlPixelRatio: 2.5 } });
  const renderer = rendererOf(copy);
  if (!renderer) return;
  // A WebGL canvas keeps its picture only until the next frame.
  renderer.redraw();
  const { canvas } = renderer;
  const picture = element("canvas", "", { width: canvas.width, height: canvas.height });
  picture.getContext("2d")?.drawImage(canvas, 0, 0);
  picture.style.cssText = canvas.style.cssText;
  canvas.before(picture);
  canvas.hidden = true;
}

export function discard(/** @type {Plot} */ copy) {
  const context = rendererOf(copy)?.gl;
  Plotly.purge(copy);
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  copy.remove();
}
