// Makes the page a handout for as long as it is printed. The browser does not wait, so all of this is synchronous.
import { wholeFigure } from "./charts.mjs";
import { sceneOf } from "./depth.mjs";
import { all, element, one } from "./dom.mjs";
import { completePanels } from "./panels.mjs";
import { settings } from "./settings.mjs";
import { dress, plotOptions } from "./theme.mjs";

const WIDTH_PX = 680; // of A4 or Letter within the margins
const HEIGHT_PX = { flat: 265, tall: 350, deep: 430 };

/** A copy at the paper's size and in the light theme, which leaves the chart on the screen as it is. */
function copyForPaper(/** @type {HTMLElement} */ frame) {
  const figure = wholeFigure(frame);
  if (!figure) return;
  const height = HEIGHT_PX[figure.layout.scene ? "deep" : frame.matches(".tall, .large, #plane") ? "tall" : "flat"];
  const copy = element("div", "", { className: "printed" });
  one(".plot", frame).after(copy);
  const dressed = dress(figure, { clientWidth: WIDTH_PX, clientHeight: height }, { ...settings.theme, dark: {} });
  void Plotly.newPlot(copy, { ...dressed, config: { ...plotOptions, plotGlPixelRatio: 2.5 } });
  const glplot = sceneOf(copy)?.glplot;
  if (!glplot) return;
  // A WebGL canvas keeps its picture only until the next frame.
  glplot.redraw();
  const { canvas } = glplot;
  const picture = Object.assign(document.createElement("canvas"), { width: canvas.width, height: canvas.height });
  picture.getContext("2d")?.drawImage(canvas, 0, 0);
  picture.style.cssText = canvas.style.cssText;
  canvas.before(picture);
  canvas.hidden = true;
}

function clear() {
  for (const copy of all(".printed")) {
    const context = sceneOf(copy)?.glplot.gl;
    Plotly.purge(copy);
    context?.getExtension("WEBGL_lose_context")?.loseContext();
    copy.remove();
  }
  one("#handout").hidden = true;
}

export function startPrinting() {
  addEventListener("beforeprint", () => {
    clear();
    one("#handout").hidden = false;
    completePanels();
    for (const frame of all(".chart")) if (!frame.closest("[hidden]")) copyForPaper(frame);
  });
  addEventListener("afterprint", clear);
}
