// What only 3D charts need: WebGL, a camera, and gestures that leave scrolling to the page.
import { one } from "./dom.mjs";

/** @import { Figure } from "./theme.mjs" */

const FADED = 0.15;
const FILLED = 0.55;
const TURN_A_PIXEL = 0.01; // radians
let hasWebGL = false;

/** Plotly has no public way to its live scene. */
export const sceneOf = (/** @type {any} */ plot) => plot._fullLayout?.scene?._scene;

/** A page without a 3D chart never asks, since a context is costly. A "no" is not kept: WebGL may come back. */
export function withoutWebGL() {
  if (hasWebGL || !one(".page:not([hidden]) .deep")) return false;
  const context = document.createElement("canvas").getContext("webgl");
  context?.getExtension("WEBGL_lose_context")?.loseContext();
  hasWebGL = Boolean(context);
  return !hasWebGL;
}

/**
 * An unseen trace across the whole scene. Plotly scales a scene by its data, and builds the axes anew whenever
 * that scale changes; and it drops a scene that has no trace.
 */
export function diagonal(/** @type {any} */ scene) {
  const ends = (/** @type {any} */ { range, type }) => (type === "log" ? [10 ** range[0], 10 ** range[1]] : range);
  const [x, y, z] = [scene.xaxis, scene.yaxis, scene.zaxis].map(ends);
  return { type: "scatter3d", mode: "none", uid: "diagonal", x, y, z, showlegend: false, hoverinfo: "skip" };
}

/** Without a graphics card, a blunt scene is drawn in half the time. @type {(plot: any, sharp: boolean) => void} */
export function setSharp(plot, sharp) {
  const glplot = sceneOf(plot)?.glplot;
  if (!glplot) return;
  glplot.pixelRatio = sharp ? 2 : 0.75;
  // After each frame Plotly reads back what lies under every pixel, and the page would wait for that.
  if (sharp) delete glplot.gl.readPixels;
  else glplot.gl.readPixels = () => {};
}

/** Styles cannot reach into WebGL, so here the traces themselves fade. @type {(figure: Figure, id?: string) => void} */
export function bringToFront({ data }, id) {
  for (const trace of data.some(({ legendgroup }) => id && legendgroup === id) ? data : []) {
    if (trace.legendgroup !== id) trace.opacity = (trace.opacity ?? 1) * FADED;
    else if (trace.type === "mesh3d") trace.opacity = Math.max(trace.opacity, FILLED);
  }
}

/**
 * Plotly's own recovery waits for a context that no browser gives back unasked.
 * @type {(plot: any, redraw: () => void) => void}
 */
export function onContextLost(plot, redraw) {
  const glplot = sceneOf(plot)?.glplot;
  if (!glplot?.oncontextloss) return;
  glplot.oncontextloss = null;
  glplot.canvas.addEventListener("webglcontextlost", () => {
    if (sceneOf(plot)?.glplot !== glplot) return;
    hasWebGL = false;
    redraw();
  });
}

/** The wheel and an upright swipe scroll the page. Ctrl, ⌘ or a pinch zoom, and a sideways swipe turns the view. */
export function guardGestures(/** @type {any} */ plot) {
  /** @type {{x: number, gap: number, fingers: number} | undefined} */
  let last;
  /** Plotly's canvas would cancel these, so they stop before it. @type {(name: string, take: (event: any) => unknown) => void} */
  const intercept = (name, take) =>
    plot.addEventListener(
      name,
      (/** @type {Event} */ event) => sceneOf(plot) && take(event) && event.stopPropagation(),
      {
        capture: true,
        passive: true,
      },
    );

  intercept("wheel", ({ ctrlKey, metaKey }) => !ctrlKey && !metaKey);
  for (const name of ["touchstart", "touchmove", "touchend"]) {
    intercept(name, (/** @type {TouchEvent} */ { touches, target }) => {
      const [first, second = first] = touches;
      const gap = first && Math.hypot(first.clientX - second.clientX, first.clientY - second.clientY);
      const now = first && { x: first.clientX, gap, fingers: touches.length };
      if (now && now.fingers === last?.fingers && name === "touchmove") {
        moveCamera(plot, now.gap ? 0 : (last.x - now.x) * TURN_A_PIXEL, now.gap ? last.gap / now.gap : 1);
      }
      last = now;
      return target instanceof HTMLCanvasElement;
    });
  }
}

/** @type {(plot: any, turn: number, farther: number) => void} */
function moveCamera(plot, turn, farther) {
  const camera = sceneOf(plot).getCamera();
  const { center } = camera;
  const [x, y, z] = ["x", "y", "z"].map((way) => (camera.eye[way] - center[way]) * farther);
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const eye = { x: center.x + x * cos - y * sin, y: center.y + x * sin + y * cos, z: center.z + z };
  void Plotly.relayout(plot, { "scene.camera": { ...camera, eye } });
}
