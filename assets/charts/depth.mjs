// What only 3D charts need: WebGL, and what stands in for styles there.
import { first } from "../base/dom.mjs";
import { rendererOf } from "./records.mjs";

const FADED = 0.15;
const FILLED = 0.55;
let hasWebGL = false;

/** A page without a 3D chart never asks, since a context is costly. A "no" is not kept: WebGL may come back. */
export function withoutWebGL() {
  if (hasWebGL || !first(".page:not([hidden]) .deep")) return false;
  const context = document.createElement("canvas").getContext("webgl");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  hasWebGL = Boolean(context);
  return !hasWebGL;
}

/**
 * An unseen trace across the whole scene. Plotly scales a scene by its data, and builds the axes anew whenever
 * that scale changes; and it drops a scene that has no trace.
 */
export function diagonal(/** @type {Scene} */ scene) {
  const ends = (/** @type {Axis} */ { range, type }) => (type === "log" ? [10 ** range[0], 10 ** range[1]] : range);
  const [x, y, z] = [scene.xaxis, scene.yaxis, scene.zaxis].map(ends);
  return { type: "scatter3d", mode: "none", uid: "diagonal", x, y, z, showlegend: false, hoverinfo: "skip" };
}

/** Without a graphics card, a blurred scene is drawn in half the time. @type {(plot: Plot, sharp: boolean) => void} */
export function setSharp(plot, sharp) {
  const renderer = rendererOf(plot);
  if (!renderer) return;
  renderer.pixelRatio = sharp ? 2 : 0.75;
  // For the pointer's sake Plotly draws each frame a second time, and the page waits while that is read back.
  const mute = sharp ? Reflect.deleteProperty : Reflect.set;
  mute(renderer.gl, "readPixels", () => {});
  for (const trace of renderer.objects ?? []) mute(trace, "drawPick", () => {});
}

/** Styles cannot reach into WebGL, so here the traces themselves fade. @type {(data: Trace[], id?: string) => void} */
export function bringToFront(data, id) {
  for (const trace of data.some(({ legendgroup }) => id && legendgroup === id) ? data : []) {
    if (trace.legendgroup !== id) trace.opacity = (trace.opacity ?? 1) * FADED;
    else if (trace.type === "mesh3d") trace.opacity = Math.max(trace.opacity ?? 1, FILLED);
  }
}

/**
 * Plotly's own recovery waits for a context that no browser gives back unasked.
 * @type {(plot: Plot, redraw: () => void) => void}
 */
export function onContextLost(plot, redraw) {
  const renderer = rendererOf(plot);
  if (!renderer?.oncontextloss) return;
  renderer.oncontextloss = null;
  renderer.canvas.addEventListener("webglcontextlost", () => {
    if (rendererOf(plot) !== renderer) return;
    hasWebGL = false;
    redraw();
  });
}
