// A click on a plot moves the controls there, and so does a drag on a map.
import { around } from "./dom.mjs";
import { relayAt } from "./scene.mjs";
import { holdUntilRelease } from "./sliders.mjs";
import { change, inForce, tidy } from "./state.mjs";

/**
 * @typedef {object} Clicks A figure's `meta.clicks`.
 * @property {[string, number, number, number]} [x] the key that the axis sets, its step (0 for two digits), and its limits
 * @property {[string, number, number, number]} [y]
 * @property {[string, number]} [rest] a second key, which takes what the first leaves of this sum
 * @property {number} [relay] in place of those: the plot is the plane, with B this far from A
 */
/** @typedef {{x: number, y: number}} Point */

const STILL_PX = 4; // further than this is a drag

/** In a flat plot any place counts, not only where there is data. @type {(layout: any, box: DOMRect, event: PointerEvent) => Point} */
function flatPoint({ xaxis, yaxis }, box, { clientX, clientY }) {
  /** @type {(axis: {range: number[], type: string}, share: number) => number} */
  const along = ({ range: [from, to], type }, share) => {
    const place = from + Math.min(Math.max(share, 0), 1) * (to - from);
    return type === "log" ? 10 ** place : place;
  };
  return { x: along(xaxis, (clientX - box.left) / box.width), y: along(yaxis, (box.bottom - clientY) / box.height) };
}

/** @type {(point: Point, clicks: Clicks) => void} */
function moveTo(point, { relay, rest, ...axes }) {
  /** @type {Record<string, string>} */
  const changes = {};
  for (const [axis, [key, step, least, most]] of Object.entries(axes)) {
    const value = point[/** @type {"x" | "y"} */ (axis)];
    const round = step ? Math.round(value / step) * step : Number(tidy(value, 2));
    changes[key] = tidy(Math.min(Math.max(round, least), most));
  }
  if (rest && axes.x) changes[rest[0]] = tidy(rest[1] - Number(changes[axes.x[0]]));
  if (relay !== undefined) Object.assign(changes, relayAt([point.x, Math.max(point.y, 0)], relay));
  if (Object.entries(changes).some(([key, value]) => value !== String(inForce(key)))) change(changes);
}

/** @type {(plot: any, down: PointerEvent) => void} */
function press(plot, down) {
  const { layout } = plot;
  const { clicks, draggable } = layout?.meta ?? {};
  const box = around(down, ".nsewdrag")?.getBoundingClientRect();
  if (down.button || !clicks || !(box || around(down, "canvas"))) return;
  const far = (/** @type {PointerEvent} */ { clientX, clientY }) =>
    Math.hypot(clientX - down.clientX, clientY - down.clientY) > STILL_PX;
  const ended = new AbortController();
  const until = { signal: ended.signal, capture: true };
  let dragging = false;

  const move = (/** @type {PointerEvent} */ event) => {
    if (!dragging && !far(event)) return;
    if (!dragging) holdUntilRelease();
    dragging = true;
    moveTo(flatPoint(layout, box, event), clicks);
  };
  const release = (/** @type {PointerEvent} */ up) => {
    ended.abort();
    if (dragging || far(up)) return;
    // A scene finds the point under the pointer only as it draws its next frame.
    if (box) moveTo(flatPoint(layout, box, up), clicks);
    else requestAnimationFrame(() => requestAnimationFrame(() => plot.under && moveTo(plot.under, clicks)));
  };
  if (draggable) addEventListener("pointermove", move, until);
  addEventListener("pointerup", release, until);
  addEventListener("pointercancel", () => ended.abort(), until);
}

export function listenForPresses(/** @type {any} */ plot) {
  plot.addEventListener("pointerdown", (/** @type {PointerEvent} */ down) => press(plot, down), { capture: true });
}

/** Keeps the point of a surface that the pointer is on. */
export function listenForHover(/** @type {any} */ plot) {
  for (const name of ["plotly_hover", "plotly_click", "plotly_unhover"]) {
    plot.on(name, (/** @type {any} */ event) => (plot.under = name === "plotly_unhover" ? null : event.points[0]));
  }
}
