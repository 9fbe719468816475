// Shows numbers in a unit that suits their size. The server sends them in the units of links and files, and names
// each axis's unit at the end of its title. The report inlines this, so it imports nothing.

const WAYS = /** @type {const} */ (["x", "y", "z"]);

/** The largest in which the value is at least 1. @type {(value: number, unit: string, theme: Theme) => Unit} */
export function suited(value, unit, { units }) {
  const ladder = value && Number.isFinite(value) && Object.hasOwn(units, unit) ? units[unit] : undefined;
  return ladder ? (ladder.filter(([size]) => Math.abs(value) >= size).at(-1) ?? ladder[0]) : [1, unit];
}

/** Small plots side by side have an axis each. @type {(layout: Layout, way: string) => Axis[]} */
const axesAlong = (layout, way) =>
  Object.entries(layout.scene ?? layout).flatMap(([name, axis]) =>
    name.startsWith(`${way}axis`) ? /** @type {Axis} */ (axis) : [],
  );

/** @type {(layout: Layout, way: string) => string} */
function unitAlong(layout, way) {
  const titles = [...axesAlong(layout, way).map(({ title }) => title?.text), way === "z" && layout.meta.z];
  return (titles.find(Boolean) || "").match(/\(([^()]+)\)$/)?.[1] ?? "";
}

/** The size that an axis is read at: its end, or the middle of a logarithmic one. @type {(figure: Figure, way: string) => number} */
function reach({ data, layout }, way) {
  const [axis] = axesAlong(layout, way);
  if (axis) return axis.type === "log" ? 10 ** ((axis.range[0] + axis.range[1]) / 2) : axis.range[1];
  const heights = data.flatMap(({ z, customdata }) => (z ?? customdata ?? []).flat());
  return heights.reduce((/** @type {number} */ most, height) => Math.max(most, height ?? 0), 0);
}

/** What to show in place of each of the figure's units. Axes of one kind share theirs. @type {(figure: Figure, theme: Theme) => Units} */
export function unitsFor(figure, theme) {
  /** @type {Record<string, number>} */
  const reaches = {};
  for (const way of WAYS) {
    const unit = unitAlong(figure.layout, way);
    if (Object.hasOwn(theme.units, unit)) reaches[unit] = Math.max(reaches[unit] ?? 0, reach(figure, way));
  }
  return Object.fromEntries(Object.entries(reaches).map(([unit, most]) => [unit, suited(most, unit, theme)]));
}

/** @type {(values: any, size: number) => any} of any depth, with gaps */
function divided(values, size) {
  if (size === 1) return values;
  return Array.isArray(values) ? values.map((each) => divided(each, size)) : values && values / size;
}

/**
 * The figure in these units, with `meta.sizes` to turn a place on it back. Its layout is changed in place.
 * @type {(figure: Figure, units: Units) => Figure}
 */
export function inUnits({ data, layout }, units) {
  const own = { x: unitAlong(layout, "x"), y: unitAlong(layout, "y"), z: unitAlong(layout, "z") };
  const [x, y, z] = WAYS.map((way) => units[own[way]]?.[0] ?? 1);
  const renamed = (/** @type {string} */ text) =>
    text.replace(/(\(|\} )([\w/]+)/g, (all, lead, unit) => (Object.hasOwn(units, unit) ? lead + units[unit][1] : all));
  /** A reading names its unit, and has no exponent. */
  const reading = (/** @type {string} */ template) =>
    renamed(
      template.replace(/%\{([xy]):[^}]*\}(?=,|$)/g, (all, /** @type {"x" | "y"} */ way) => `${all} ${own[way]}`.trim()),
    ).replaceAll("~g}", "~r}");
  const retitled = (/** @type {Titled} */ part) => ({
    ...part,
    title: { ...part.title, text: renamed(part.title?.text ?? "") },
  });
  const levelled = (/** @type {Levels} */ levels) =>
    Object.fromEntries(Object.entries(levels).map(([key, at]) => [key, typeof at === "number" ? at / z : at]));

  layout.meta.sizes = { x, y };
  for (const [way, size] of Object.entries({ x, y, z })) {
    const axes = axesAlong(layout, way);
    // On a logarithmic axis, ranges and notes are placed by their exponents.
    const placed = (/** @type {number} */ at) => (axes[0].type === "log" ? at - Math.log10(size) : at / size);
    for (const axis of size === 1 ? [] : axes) Object.assign(axis, retitled(axis), { range: axis.range.map(placed) });
    if (size === 1 || way === "z") continue;
    for (const note of layout.annotations ?? []) if (note[`${way}ref`] === way) note[way] = placed(Number(note[way]));
    for (const shape of layout.shapes ?? []) {
      for (const end of shape[`${way}ref`] === "paper" ? [] : [`${way}0`, `${way}1`])
        shape[end] = divided(shape[end], size);
    }
  }
  if (layout.hovermode === "x unified") layout.xaxis.unifiedhovertitle = { text: reading("%{x:.4~g}") };
  if (layout.coloraxis) layout.coloraxis.colorbar = retitled(layout.coloraxis.colorbar);
  const traces = data.map((trace) => {
    const { hovertemplate, customdata, contours, colorbar } = trace;
    return {
      ...trace,
      x: divided(trace.x, x),
      y: divided(trace.y, y),
      ...(trace.z && { z: divided(trace.z, z) }),
      ...(customdata && { customdata: divided(customdata, z) }),
      ...(hovertemplate && { hovertemplate: reading(hovertemplate) }),
      ...(contours && { contours: levelled(contours), name: renamed(trace.name ?? "") }),
      ...(colorbar && { colorbar: retitled(colorbar) }),
    };
  });
  return { data: traces, layout };
}
