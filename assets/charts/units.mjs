// Draws numbers in a unit that suits their size, and titles the axes. The server sends the numbers in the units of
// links and files, and names those in `meta.quantities`. The report inlines this, so it imports nothing.

const WAYS = /** @type {const} */ (["x", "y", "z"]);
const ROUNDS_UP = 1.00005; // 999.96 kbit/J would read 1000

/**
 * The largest unit in which the value is at least 1. A test holds it to fdtwr_core/drawing/units.py.
 * @type {(value: number, unit: string, theme: Theme) => Unit}
 */
export function suited(value, unit, { units }) {
  if (!value || !Number.isFinite(value) || !Object.hasOwn(units, unit)) return [1, unit];
  const smallEnough = units[unit].filter(([size]) => Math.abs(value) >= size / ROUNDS_UP);
  return smallEnough.at(-1) ?? units[unit][0];
}

/** Small plots side by side have an axis each. @type {(layout: Layout, way: string) => Axis[]} */
const axesAlong = (layout, way) =>
  Object.entries(layout.scene ?? layout).flatMap(([name, axis]) =>
    name.startsWith(`${way}axis`) ? /** @type {Axis} */ (axis) : [],
  );

/** The size that an axis is read at: its end, or the middle of a logarithmic one. @type {(figure: Figure, way: string) => number} */
function reach({ data, layout }, way) {
  const [axis] = axesAlong(layout, way);
  if (axis) return axis.type === "log" ? 10 ** ((axis.range[0] + axis.range[1]) / 2) : Math.max(...axis.range);
  const heights = data.flatMap(({ z, customdata }) => (z ?? customdata ?? []).flat());
  return heights.reduce((/** @type {number} */ most, height) => Math.max(most, height ?? 0), 0);
}

/** Axes that measure in the same unit get the same one. @type {(figure: Figure, theme: Theme) => Units} */
export function unitsFor(figure, theme) {
  const sent = (/** @type {Way} */ way) => figure.layout.meta.quantities[way]?.unit ?? "";
  const [x, y, z] = WAYS.map(sent).map((unit) => {
    const alike = Object.hasOwn(theme.units, unit) ? WAYS.filter((way) => sent(way) === unit) : [];
    return suited(Math.max(0, ...alike.map((way) => reach(figure, way))), unit, theme);
  });
  return { x, y, z };
}

/** @type {(values: any, size: number) => any} of any depth, with gaps */
function divided(values, size) {
  if (size === 1) return values;
  return Array.isArray(values) ? values.map((each) => divided(each, size)) : values && values / size;
}

/**
 * The figure in these units, which `meta.units` then names. Its layout is changed in place.
 * @type {(figure: Figure, units: Units) => Figure}
 */
export function inUnits({ data, layout }, units) {
  const [x, y, z] = WAYS.map((way) => units[way][0]);
  const titleOf = (/** @type {Way} */ way) => {
    const [label, unit] = [layout.meta.quantities[way]?.label ?? "", units[way][1]];
    return unit ? `${label} (${unit})` : label;
  };
  /** With the words for placeholders such as `[x unit]` and `[z title]`. */
  const filled = (/** @type {string} */ text) =>
    text
      .replace(/( ?)\[([xyz]) unit\]/g, (_, space, /** @type {Way} */ way) => (space + units[way][1]).trimEnd())
      .replace(/\[([xyz]) title\]/g, (_, way) => titleOf(way));
  const retitled = (/** @type {Titled} */ part) => ({
    ...part,
    title: { ...part.title, text: filled(part.title?.text ?? "") },
  });
  const levelled = (/** @type {Levels} */ levels) =>
    Object.fromEntries(Object.entries(levels).map(([key, at]) => [key, typeof at === "number" ? at / z : at]));

  layout.meta.units = units;
  for (const way of WAYS) {
    const [axes, [size]] = [axesAlong(layout, way), units[way]];
    for (const axis of axes) axis.title ??= { text: titleOf(way) };
    // On a logarithmic axis, ranges and notes are placed by their exponents.
    const placed = (/** @type {number} */ at) => (axes[0].type === "log" ? at - Math.log10(size) : at / size);
    for (const axis of size === 1 ? [] : axes) axis.range = axis.range.map(placed);
    for (const name of size === 1 ? [] : (layout.scene?.annotations ?? [])) name[way] = placed(name[way]);
    if (size === 1 || way === "z") continue;
    for (const note of layout.annotations ?? []) if (note[`${way}ref`] === way) note[way] = placed(Number(note[way]));
  }
  if (layout.hovermode === "x unified") layout.xaxis.unifiedhovertitle = { text: filled("%{x:.4~r} [x unit]") };
  if (layout.coloraxis) layout.coloraxis.colorbar = retitled(layout.coloraxis.colorbar);
  const traces = data.map((trace) => {
    const { hovertemplate, customdata, contours, colorbar } = trace;
    return {
      ...trace,
      x: divided(trace.x, x),
      y: divided(trace.y, y),
      ...(trace.z && { z: divided(trace.z, z) }),
      ...(customdata && { customdata: divided(customdata, z) }),
      ...(hovertemplate && { hovertemplate: filled(hovertemplate) }),
      ...(contours && { contours: levelled(contours), name: filled(trace.name ?? "") }),
      ...(colorbar && { colorbar: retitled(colorbar) }),
    };
  });
  return { data: traces, layout };
}
