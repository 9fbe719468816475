// The camera of a 3D chart: it stays where the reader put it, and its gestures leave scrolling to the page.
import { cameraOf } from "./records.mjs";

/** @import { Chart } from "./chart.mjs" */

const TURN_A_PIXEL = 0.01; // radians

/** Plotly notes the camera only after some gestures, so it is read from the scene. @type {(chart: Chart, scene: Scene) => void} */
export function keepCamera({ plot, view }, scene) {
  scene.uirevision = `camera ${view.resets}`;
  const unchanged = plot.layout?.scene?.uirevision === scene.uirevision;
  scene.camera = (unchanged ? cameraOf(plot) : view.camera) ?? scene.camera;
}

/** The wheel and an upright swipe scroll the page. Ctrl, ⌘ or a pinch zoom, and a sideways swipe turns the view. */
export function guardGestures(/** @type {Plot} */ plot) {
  const beforePlotly = { capture: true, passive: true }; // whose canvas would cancel these events
  /** @type {{x: number, gap: number, fingers: number} | undefined} */
  let last;
  const wheel = (/** @type {WheelEvent} */ event) => {
    if (plot.layout?.scene && !event.ctrlKey && !event.metaKey) event.stopPropagation();
  };
  const touch = (/** @type {TouchEvent} */ event) => {
    const camera = cameraOf(plot);
    if (!camera) return;
    const [first, second = first] = event.touches;
    const gap = first && Math.hypot(first.clientX - second.clientX, first.clientY - second.clientY);
    const now = first && { x: first.clientX, gap, fingers: event.touches.length };
    if (now && now.fingers === last?.fingers && event.type === "touchmove") {
      const eye = movedEye(camera, now.gap ? 0 : (last.x - now.x) * TURN_A_PIXEL, now.gap ? last.gap / now.gap : 1);
      void Plotly.relayout(plot, { "scene.camera": { ...camera, eye } });
    }
    last = now;
    if (event.target instanceof HTMLCanvasElement) event.stopPropagation();
  };
  plot.addEventListener("wheel", wheel, beforePlotly);
  for (const name of /** @type {const} */ (["touchstart", "touchmove", "touchend"]))
    plot.addEventListener(name, touch, beforePlotly);
}

/** @type {(camera: Camera, turn: number, farther: number) => Camera["eye"]} */
function movedEye({ eye, center }, turn, farther) {
  const [x, y, z] = [eye.x - center.x, eye.y - center.y, eye.z - center.z].map((length) => length * farther);
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  return { x: center.x + x * cos - y * sin, y: center.y + x * sin + y * cos, z: center.z + z };
}
