// A click on a plot moves the controls there. The figure's `meta.clicks` says which keys its axes are.
import { around, one } from "./dom.mjs";
import { change, tidy } from "./state.mjs";

const STILL_PX = 4; // further than this is a zoom or a rotation

/** In a flat plot any place counts, not only where there is data. @type {(plot: any, event: PointerEvent) => any} */
function flatPoint(plot, event) {
  const box = one(".nsewdrag", plot).getBoundingClientRect();
  const across = (event.clientX - box.left) / box.width;
  const up = (box.bottom - event.clientY) / box.height;
  if (Math.min(across, up) < 0 || Math.max(across, up) > 1) return null;
  /** @type {(axis: {range: number[]}, share: number) => number} */
  const along = ({ range: [from, to] }, share) => from + share * (to - from);
  return { x: along(plot.layout.xaxis, across), y: along(plot.layout.yaxis, up) };
}

/** @type {(point: any, clicks: Record<string, any>) => void} */
function moveTo(point, { rest, ...axes }) {
  /** @type {Record<string, string>} */
  const changes = {};
  for (const [axis, [key, step, least, most]] of Object.entries(axes)) {
    changes[key] = tidy(Math.min(Math.max(Math.round(point[axis] / step) * step, least), most));
  }
  // `rest` is a second key that takes what the first leaves of a sum.
  if (rest) changes[rest[0]] = tidy(rest[1] - Number(changes[axes.x[0]]));
  change(changes);
}

export function listenForClicks(/** @type {any} */ plot) {
  /** @type {any} the point of a surface that the pointer is on */
  let under = null;
  for (const name of ["plotly_hover", "plotly_click"])
    plot.on(name, (/** @type {any} */ { points }) => (under = points[0]));
  plot.on("plotly_unhover", () => (under = null));
  plot.addEventListener(
    "pointerdown",
    (/** @type {PointerEvent} */ down) => {
      if (down.button || around(down, ".legend")) return;
      const release = (/** @type {PointerEvent} */ up) => {
        const clicks = plot.layout.meta.clicks;
        if (!clicks || Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > STILL_PX) return;
        // A scene finds the point under the pointer only as it draws its next frame.
        const act = (/** @type {any} */ point) => point && moveTo(point, clicks);
        if (plot.layout.scene) requestAnimationFrame(() => requestAnimationFrame(() => act(under)));
        else act(flatPoint(plot, up));
      };
      addEventListener("pointerup", release, { once: true, capture: true });
    },
    { capture: true },
  );
}
