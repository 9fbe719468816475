// What the server sends, and what the scripts of Dash and Plotly leave on the window.

type Query = Record<string, string>;
/** Null removes a key. */
type Changes = Record<string, string | null>;
type Problem = { keys: string[]; message: string };

/** What the server says of one key's controls. */
interface ControlState {
  span?: [least: number, greatest: number, step: number];
  /** The values of a logarithmic slider. */
  stops?: number[];
  /** Its value as a plain number, however it was typed; the mean of nodes that differ. */
  at?: number;
  /** What it shows while the address does not set it. */
  value?: number;
  /** Why it does nothing in the present mode. */
  inert?: string;
  /** Hides a slot that the strategy lacks. */
  unused?: boolean;
}

/** What fills a panel. */
type Content = { html: string } | { controls: Record<string, ControlState> } | { marks: Trace[] } | ChartContent;
type ChartContent = Figure & { title: string; summary: string };
type Figure = { data: Trace[]; layout: Layout };
type Theme = { templates: Record<string, { layout: { margin: Margin } }>; dark: Record<string, string> };

/** Of Plotly's traces and layouts, only the parts that the scripts touch. */
type Trace = { type: string; x: Places; y: Places; line?: { width?: number; shape?: string }; text?: string[] } & {
  [name in "mode" | "legendgroup" | "yaxis" | "orientation" | "fill" | "textposition"]?: string;
} & { base?: number; opacity?: number; showlegend?: boolean };
type Places = (number | null)[];
type Axis = { range: number[]; type?: string };
type Point = { x: number; y: number };
type Camera = Record<"eye" | "center", Point & { z: number }>;
type Scene = Record<"xaxis" | "yaxis" | "zaxis", Axis> & { camera: Camera; uirevision?: string };
type Margin = Record<"l" | "r" | "t" | "b", number>;
interface Layout {
  [other: string]: unknown;
  meta: { extents?: Record<string, Places>; table?: object; clicks?: Clicks; draggable?: boolean };
  uirevision: string;
  xaxis: Axis;
  yaxis: Axis;
  yaxis2?: Axis;
  scene?: Scene;
  margin?: Margin;
  legend?: { x: number; xanchor?: string };
}

/** What a click on a chart sets. */
interface Clicks {
  x?: [key: string, stepOrZeroForTwoDigits: number, least: number, most: number];
  y?: Clicks["x"];
  /** A second key, which takes what the first leaves of this sum. */
  rest?: [key: string, sum: number];
  /** In place of those: the plot is the plane, with B this far from A. */
  relay?: number;
}

/** Plotly's element. It has the rest once it is drawn. */
interface Plot extends HTMLElement, Partial<Figure> {
  on?(event: string, handle: (detail: { points?: Point[] }) => void): void;
}

/** A script reads these only from elements that it has selected by them. */
interface DOMStringMap
  extends Record<"panel" | "queue" | "slider" | "label" | "key" | "set" | "when" | "resets" | "inert", string>,
    Record<"apart" | "slot" | "includes" | "message" | "node" | "nav" | "sweeps", string> {}

declare var Plotly: Record<
  "react" | "newPlot" | "relayout" | "animate" | "purge" | "downloadImage",
  (plot: Plot | Figure, ...more: object[]) => Promise<unknown>
>;
declare var DashRenderer: new (hooks: object) => object;
declare var dash_clientside: { set_props(id: string, props: object): void; fdtwr: object };
