// Dresses a figure for the system's colour scheme and for presenter mode. The report uses this too.
(window.fdtwr ??= {}).theme = (() => {
  const NARROW_PX = 380;
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const touch = matchMedia("(pointer: coarse)");
  const DATA_ARRAYS = new Set(["x", "y", "z", "text", "hovertext", "name"]);

  /** A copy, since Plotly writes into what it is given. Data arrays are shared, so it sees them unchanged. */
  function recolour(value, colours) {
    if (typeof value === "string") return Object.hasOwn(colours, value) ? colours[value] : value;
    if (Array.isArray(value)) return value.map((item) => recolour(item, colours));
    if (value === null || typeof value !== "object") return value;
    const entry = ([key, item]) => [key, DATA_ARRAYS.has(key) && (Array.isArray(item) || key === "name") ? item : recolour(item, colours)];
    return Object.fromEntries(Object.entries(value).map(entry));
  }

  /** The figure, fitted to the element that it is to be drawn in. */
  function dress({ data, layout }, { clientWidth: width, clientHeight: height }, theme, presenting = false) {
    const usual = theme.templates[presenting ? "presenter" : "normal"];
    const template = width < NARROW_PX ? { ...usual, layout: theme.templates.narrow.layout } : usual;
    const figure = recolour({ data, layout: { ...layout, template, width, height } }, dark.matches ? theme.dark : {});
    if (layout.scene) {
      const { eye } = figure.layout.scene.camera;
      for (const way of "xyz") eye[way] *= Math.max(1, (1.3 * height) / width);
    } else {
      // The legend may use the left margin too, which often saves it a second line.
      const { l: left, r: right } = template.layout.margin;
      figure.layout.legend = { ...figure.layout.legend, xanchor: "left", x: (12 - left) / (width - left - right) };
    }
    // A finger on a flat chart scrolls the page.
    if (touch.matches && !layout.scene) figure.layout.dragmode = false;
    for (const { line } of presenting ? figure.data : []) if (line?.width) line.width *= 2;
    return figure;
  }

  const plotOptions = { displayModeBar: false, showSendToCloud: false, showTips: false, scrollZoom: false };
  return { dark, dress, plotOptions };
})();
