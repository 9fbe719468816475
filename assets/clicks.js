// A click on a plot moves the controls there. The figure's `meta.clicks` says which keys its axes are.
(window.fdtwr ??= {}).clicks = (() => {
  const STILL_PX = 4; // further than this is a zoom or a rotation

  /** In a flat plot any place counts, not only where there is data. */
  function flatPoint(plot, event) {
    const box = plot.querySelector(".nsewdrag").getBoundingClientRect();
    const across = (event.clientX - box.left) / box.width;
    const up = (box.bottom - event.clientY) / box.height;
    if (Math.min(across, up) < 0 || Math.max(across, up) > 1) return null;
    const along = ({ range: [from, to] }, share) => from + share * (to - from);
    return { x: along(plot.layout.xaxis, across), y: along(plot.layout.yaxis, up) };
  }

  function moveTo(point, { rest, ...axes }) {
    const { tidy } = fdtwr.controls;
    const changes = {};
    for (const [axis, [key, step, least, most]] of Object.entries(axes)) {
      changes[key] = tidy(Math.min(Math.max(Math.round(point[axis] / step) * step, least), most));
    }
    // `rest` is a second key that takes what the first leaves of a sum.
    if (rest) changes[rest[0]] = tidy(rest[1] - changes[axes.x[0]]);
    fdtwr.play.stop();
    fdtwr.state.change(changes);
  }

  function listen(plot) {
    let under = null; // the point of a surface that the pointer is on
    for (const event of ["plotly_hover", "plotly_click"]) plot.on(event, ({ points }) => (under = points[0]));
    plot.on("plotly_unhover", () => (under = null));
    plot.addEventListener("pointerdown", (down) => {
      if (down.button || down.target.closest(".legend")) return;
      const release = (up) => {
        const clicks = plot.layout.meta.clicks;
        if (!clicks || Math.hypot(up.clientX - down.clientX, up.clientY - down.clientY) > STILL_PX) return;
        // A scene finds the point under the pointer only as it draws its next frame.
        const act = (point) => point && moveTo(point, clicks);
        if (plot.layout.scene) requestAnimationFrame(() => requestAnimationFrame(() => act(under)));
        else act(flatPoint(plot, up));
      };
      addEventListener("pointerup", release, { once: true, capture: true });
    }, { capture: true });
  }

  return { listen };
})();
