// Draws charts: one at a time so that input gets its turn, and with axes, zoom and camera held still.
(window.fdtwr ??= {}).charts = (() => {
  const COSTLY_MS = 200; // a chart that takes this long is not redrawn under a moving slider
  const PAUSE_MS = 250; // unless the slider pauses for this long
  const LEAST_FILL = 0.3; // of a held axis, before it is fitted anew at rest
  const AT_ONCE = { transition: { duration: 0 }, frame: { duration: 0, redraw: false } };
  const charts = new Map(); // frame element -> chart
  const queue = new Set();
  let drawing = false;
  let pauseTimer = null;

  const resizes = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      const chart = charts.get(target.parentElement);
      if (target.clientWidth && chart.size && chart.size !== sizeOf(target)) schedule(chart);
    }
  });
  const sizeOf = (plot) => `${plot.clientWidth}x${plot.clientHeight}`;
  const looks = (marks) => JSON.stringify(marks.map(({ x, y, ...rest }) => rest));
  const axisOf = (layout, path) => path.split(".").reduce((part, name) => part[name], layout);

  function chartOf(frame) {
    if (!charts.has(frame)) {
      const chart = { frame, plot: frame.querySelector(".plot"), marks: [], ranges: {}, resets: 0, costMs: 0 };
      charts.set(frame, chart);
      resizes.observe(chart.plot);
    }
    return charts.get(frame);
  }

  function update(frame, content) {
    const chart = chartOf(frame);
    const moved = Boolean(content.marks) && looks(content.marks) === looks(chart.marks);
    if (content.marks) chart.marks = content.marks;
    else {
      if (chart.content?.layout.uirevision !== content.layout.uirevision) forgetView(chart);
      chart.content = content;
    }
    schedule(chart, moved);
  }

  function forgetView(chart) {
    Object.assign(chart, { ranges: {}, zoomed: false });
    chart.frame.classList.remove("zoomed");
  }

  function resetView(frame) {
    const chart = chartOf(frame);
    forgetView(chart);
    Object.assign(chart, { resets: chart.resets + 1, homing: true });
    schedule(chart);
  }

  function schedule(chart, onlyMarksMoved = false) {
    chart.stale ||= !onlyMarksMoved;
    queue.add(chart);
    clearTimeout(pauseTimer);
    pauseTimer = setTimeout(() => drain(true), PAUSE_MS);
    queueMicrotask(drain);
  }

  async function drain(paused = false) {
    if (drawing) return;
    drawing = true;
    const { version } = fdtwr.state;
    const still = () => paused && version === fdtwr.state.version;
    const moving = () => fdtwr.state.restsIn() > 0 && !still();
    const seen = (chart) => fdtwr.requests.inView(chart.frame);
    const light = (chart) => fdtwr.play.playing() || (chart.costMs < COSTLY_MS && !chart.content?.layout.scene);
    const ready = (chart) => !moving() || (light(chart) && seen(chart));
    let drawn = false;
    try {
      for (let chart; (chart = [...queue].find(ready)); ) {
        queue.delete(chart);
        const began = performance.now();
        const first = !chart.size;
        if (chart.content && chart.plot.clientWidth) await refresh(chart).catch(reportError); // the others go on
        else Object.assign(chart, { size: "hidden", stale: true });
        chart.costMs = first ? 0 : performance.now() - began;
        drawn = true;
        if ([...queue].some(ready)) await new Promise(yieldToInput);
      }
    } finally {
      drawing = false;
    }
    if (drawn) fdtwr.requests.pump();
  }

  function yieldToInput(resume) {
    const channel = new MessageChannel();
    channel.port1.onmessage = resume;
    channel.port2.postMessage(null);
  }

  /** An axis keeps its range while the data fits. Only at rest may it shrink. */
  function holdAxes(chart, layout) {
    chart.loose = false;
    for (const [path, [low, high]] of Object.entries(layout.meta.extents)) {
      const axis = axisOf(layout, path);
      const [from, to] = chart.ranges[path] ?? axis.range;
      const loose = high > low && high - low < LEAST_FILL * (to - from) && to - from > 1.3 * (axis.range[1] - axis.range[0]);
      const keep = from <= low && high <= to && (!loose || fdtwr.state.restsIn() > 0);
      if (keep) axis.range = [from, to];
      chart.loose ||= keep && loose;
      chart.ranges[path] = [...axis.range];
    }
  }

  function dressed(chart) {
    const { state, theme } = fdtwr;
    const { data, layout } = chart.content;
    const figure = { data: [...data, ...chart.marks], layout };
    return theme.dress(figure, chart.plot, state.settings.theme, state.query.present === "on");
  }

  async function refresh(chart) {
    await chart.moving; // or it would put older marks on the newer figure
    // Moving marks alone would wipe a map or a surface from under them.
    if (chart.stale || chart.content.data.some(({ type }) => type !== "scatter")) await draw(chart);
    else chart.moving = moveMarks(chart);
  }

  /** With the next frame, leaving the axes, the legend and the curves as they are. */
  function moveMarks({ plot, content, marks }) {
    const data = marks.map(({ x, y }) => ({ x, y }));
    return Plotly.animate(plot, { data, traces: marks.map((_, index) => content.data.length + index) }, AT_ONCE);
  }

  async function draw(chart) {
    const { frame, plot, content } = chart;
    const figure = dressed(chart);
    const { layout } = figure;
    holdAxes(chart, layout);
    for (const name of chart.zoomed ? ["xaxis", "yaxis", "yaxis2"] : []) {
      if (layout[name] && plot.layout[name]?.range) layout[name].range = [...plot.layout[name].range];
    }
    // Plotly records the camera only after some gestures, so it is read from the scene itself.
    const camera = !chart.homing && layout.scene && plot._fullLayout?.scene?._scene?.getCamera();
    if (camera) layout.scene.camera = camera;
    if (layout.scene) layout.scene.uirevision = `camera ${chart.resets}`;
    layout.uirevision += ` ${chart.resets}`;

    if (chart.described !== content) {
      frame.querySelector("h2").textContent = content.title;
      frame.querySelector(".summary").innerHTML = content.summary; // escaped by the server
      frame.querySelector('[data-action="image"]').textContent = layout.scene ? "PNG" : "SVG";
    }
    Object.assign(chart, { described: content, size: sizeOf(plot), homing: false, stale: false });
    await Plotly.react(plot, { ...figure, config: { ...fdtwr.theme.plotOptions, doubleClick: false, scrollZoom: "gl3d" } });
    if (!chart.listening) listen(chart);
  }

  function listen(chart) {
    chart.listening = true;
    chart.plot.on("plotly_relayout", (changes) => {
      const keys = Object.keys(changes).join();
      chart.zoomed ||= keys.includes("axis.range");
      chart.frame.classList.toggle("zoomed", chart.zoomed || keys.includes("camera"));
    });
    chart.plot.on("plotly_doubleclick", () => resetView(chart.frame));
    fdtwr.clicks.listen(chart.plot);
  }

  /** Saves the figure as it stands, under its title and the scenario's name. */
  function saveImage(frame) {
    const { plot, content } = chartOf(frame);
    if (!content) return;
    const name = fdtwr.state.goodQuery.name;
    const plain = (name ? `${name}: ` : "") + content.title;
    const text = plain.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
    const layout = structuredClone(plot.layout);
    Object.assign(layout, { title: { text, x: 0.01, y: 0.98, yanchor: "top" }, margin: { ...layout.margin, t: 90 } });
    layout.legend = { ...layout.legend, x: 0 };
    const camera = plot._fullLayout.scene?._scene?.getCamera();
    if (camera) layout.scene.camera = camera;
    const options = { filename: `fdtwr-${frame.id}`, width: 900, height: 600 };
    const format = camera ? { format: "png", scale: 2 } : { format: "svg" };
    return Plotly.downloadImage({ data: structuredClone(plot.data), layout }, { ...options, ...format });
  }

  function rest() {
    for (const chart of charts.values()) if (chart.loose) queue.add(Object.assign(chart, { loose: false, stale: true }));
    if (queue.size) queueMicrotask(drain);
  }

  const redrawAll = () => charts.forEach((chart) => schedule(chart));
  return { update, resetView, saveImage, rest, redrawAll, busy: () => drawing || queue.size > 0 };
})();
