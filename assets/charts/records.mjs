// All that reads Plotly's private records. Another Plotly may lack any of them, so each answer may be undefined.
// The charts are then drawn whole by `Plotly.react`.

/**
 * @typedef {object} LiveScene
 * @property {{canvas: HTMLCanvasElement, gl: WebGLRenderingContext, pixelRatio: number, objects?: object[], redraw(): void, oncontextloss: unknown}} [glplot]
 */
/** @typedef {{i: number, x: number, y: number, tx: string, p0: number, p1: number}} Datum of a marker, label or bar */
/** @typedef {Record<"x" | "y", (value: number) => number>} Scales from data to pixels */

/** @type {(plot: any) => LiveScene | undefined} */
const sceneOf = (plot) => plot._fullLayout?.scene?._scene;

export const rendererOf = (/** @type {Plot} */ plot) => sceneOf(plot)?.glplot;

/** Changes with the place of the plot area. @type {(plot: any) => string | undefined} */
export const areaOf = (plot) => JSON.stringify(plot._fullLayout?._size);

/** None while Plotly itself is moving the points. @type {(plot: any) => Scales | undefined} */
export function scalesOf(plot) {
  const { xaxis, yaxis } = plot._fullLayout ?? {};
  if (!xaxis?.c2p || !yaxis?.c2p || !plot._transitionData || plot._transitionData._animationRaf) return undefined;
  return { x: (value) => xaxis.c2p(value), y: (value) => yaxis.c2p(value) };
}

/** What a group of shapes, or an entry of the legend, was drawn from. @type {(group: any) => {index: number, points: number} | undefined} */
export function traceOf({ __data__: points }) {
  const index = points?.[0]?.trace?.index;
  return index === undefined ? undefined : { index, points: points.length };
}

/** Undefined unless every shape has its record. @type {<E extends Element>(shapes: E[]) => [E, Datum][] | undefined} */
export function withData(shapes) {
  const data = shapes.map((/** @type {any} */ shape) => shape.__data__);
  return data.every((datum) => datum?.i !== undefined) ? shapes.map((shape, n) => [shape, data[n]]) : undefined;
}
