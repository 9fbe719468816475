// A click on a plot moves the controls there, and so does a drag on a map.
import { around, untilRelease } from "../base/dom.mjs";
import { change, dragUntilRelease, inForce, tidy } from "../base/state.mjs";
import { charts } from "../charts/chart.mjs";
import { relayAt } from "./scene.mjs";

/** @import { Chart } from "../charts/chart.mjs" */

const STILL_PX = 4; // further than this is a drag

/** In a flat plot any place counts, not only where there is data. @type {(layout: Layout, box: DOMRect, event: PointerEvent) => Point} */
function flatPoint({ xaxis, yaxis }, box, { clientX, clientY }) {
  /** @type {(axis: Axis, share: number) => number} */
  const along = ({ range: [from, to], type }, share) => {
    const place = from + Math.min(Math.max(share, 0), 1) * (to - from);
    return type === "log" ? 10 ** place : place;
  };
  return { x: along(xaxis, (clientX - box.left) / box.width), y: along(yaxis, (box.bottom - clientY) / box.height) };
}

/** @type {(drawn: Point, meta: Layout["meta"]) => void} */
function moveTo(drawn, { clicks: { relay, rest, ...axes } = {}, units }) {
  const point = { x: drawn.x * (units?.x[0] ?? 1), y: drawn.y * (units?.y[0] ?? 1) };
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

/** @type {(chart: Chart, down: PointerEvent) => void} */
function press(chart, down) {
  const { layout } = chart.plot;
  const { clicks, draggable } = layout?.meta ?? {};
  const box = around(down, ".nsewdrag")?.getBoundingClientRect();
  if (down.button || !layout || !clicks || !(box || around(down, "canvas"))) return;
  const far = (/** @type {PointerEvent} */ { clientX, clientY }) =>
    Math.hypot(clientX - down.clientX, clientY - down.clientY) > STILL_PX;
  let dragging = false;

  const move = (/** @type {PointerEvent} */ event) => {
    if (!box || !draggable || (!dragging && !far(event))) return;
    if (!dragging) dragUntilRelease();
    dragging = true;
    moveTo(flatPoint(layout, box, event), layout.meta);
  };
  const release = (/** @type {PointerEvent} */ up) => {
    if (dragging || far(up) || up.type === "pointercancel") return;
    // A scene finds the point under the pointer only as it draws its next frame.
    if (box) moveTo(flatPoint(layout, box, up), layout.meta);
    else requestAnimationFrame(() => requestAnimationFrame(() => chart.pointed && moveTo(chart.pointed, layout.meta)));
  };
  untilRelease(release, move);
}

export function startClicks() {
  for (const chart of charts)
    chart.plot.addEventListener("pointerdown", (down) => press(chart, down), { capture: true });
}
