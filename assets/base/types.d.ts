// What the server sends, and what the scripts of Dash and Plotly leave on the window.

type Query = Record<string, string>;
/** Null removes a key. */
type Changes = Record<string, string | null>;
type Problem = { keys: string[]; message: string };

/** How long a panel takes to build; see callbacks/panel.py. */
type Cost = "instant" | "quick" | "slow" | "long";

/** callbacks/request.py describes its fields. */
type PanelRequest = { query: string; panels: Record<string, string>; [other: string]: unknown };

interface Answer {
  serial: number;
  problems: Problem[];
  busy?: boolean;
  panels?: Record<string, Delivered>;
  /** Why each of the other panels could not be built. */
  failed?: Record<string, string>;
  costs?: Record<string, Cost>;
  /** Those of the query, as the server understood them. */
  numbers?: Record<string, number>;
}

/** A panel at one position or at many. */
interface Delivered {
  /** JSON, as callbacks/encoding.py describes it. Null if the browser has the content already. */
  encoded: string | null;
  /** Of the content at each position that was built. Without them, all positions were built. */
  keys?: string[] | null;
}

/** What the server says of one key's controls. */
interface ControlState {
  span?: [least: number, greatest: number, step: number];
  /** What its field shows and takes, where the key's own unit is far too large. */
  unit?: Unit;
  /** The values of a logarithmic slider. */
  stops?: number[];
  /** Its value as a plain number, however it was typed; the mean of nodes that differ. */
  at?: number;
  /** What it shows while the address does not set it, and the preset does not tell; null if its parts differ. */
  value?: number | null;
  /** Why it does nothing in the present mode. */
  inert?: string;
  /** Hides a slot that the strategy lacks. */
  unused?: boolean;
  /** It is the slider of the lesson's step. */
  own?: boolean;
  /** In a file, where no server reads what is typed. */
  takes?: TypedUnits;
  /** Of the preset: its description, and any radio of the user's own in place of its radios. */
  note?: string;
  radio?: string;
}

/** A field's unit, and the size in it of each unit that may be typed. A unit in decibels counts them above its size. */
type TypedUnits = { name: string; decibels: boolean; sizes: Record<string, [size: number, decibels: boolean]> };

/** How a key reads, and each of its options if it has words for values. */
type Wording = Record<string, { label: string; unit?: string; options?: Record<string, string> }>;

/** The winners along a slider: where each stretch ends, with its colour unless nothing is feasible; and the same in words. */
type Track = { stretches: [high: number, colour: string | null][]; html: string };

/** What fills a panel. */
type Content = { html: string } | ControlsContent | { marks: Trace[] } | ChartContent;
type ControlsContent = { controls: Record<string, ControlState> } | { tracks: Record<string, Track> };
type ChartContent = Figure & { title: string; summary: string };
type Figure = { data: Trace[]; layout: Layout };
type Theme = { templates: Record<string, Template>; dark: Record<string, string>; units: Record<string, Unit[]> };
type Template = {
  layout: { margin: Margin; paper_bgcolor: string; font: { size: number; family: string; color: string } };
};
type Size = { clientWidth: number; clientHeight: number };
/** A plot area and its type, in pixels. */
type Room = { width: number; height: number; em: number };
/** Its size is in the unit that it stands in for. */
type Unit = [size: number, name: string];
type Way = "x" | "y" | "z";
/** What an axis measures. */
type Quantity = { label: string; unit: string };
/** The unit to draw along each way. */
type Units = Record<Way, Unit>;
/** One strategy's stretch of an axis of bars, its efficiency, and the other axis as it would fit those bars alone. */
type Group = { id: string; from: number; to: number; ee: number | null; range?: number[]; extent?: Places };

/** Of Plotly's traces and layouts, only the parts that the scripts touch. */
type Trace = { type: string; x: Places; y: Places; line?: { width?: number; shape?: string }; text?: string[] } & {
  [name in "mode" | "legendgroup" | "yaxis" | "orientation" | "fill" | "textposition"]?: string;
} & { base?: number; opacity?: number; showlegend?: boolean; visible?: boolean | "legendonly" } & {
  name?: string;
  hovertemplate?: string;
  z?: Places | Places[];
  customdata?: Places;
  contours?: Levels;
  colorbar?: Titled;
  /** The strategies that have such a bar. */
  meta?: { only?: string[] };
};
type Levels = Partial<Record<"start" | "end" | "size", number>>;
type Titled = { title?: { text: string } };
type Places = (number | null)[];
type Axis = Titled & { range: number[]; type?: string; unifiedhovertitle?: { text: string } };
type Point = { x: number; y: number };
type Vector = Record<Way, number>;
type Scene = Record<"xaxis" | "yaxis" | "zaxis", Axis> & {
  camera: Record<"eye" | "center" | "up", Vector>;
  aspectratio: Vector;
  /** The strategies' names. */
  annotations: (Vector & { name: string; text: string; visible?: boolean })[];
};
type Margin = Record<"l" | "r" | "t" | "b", number>;
interface Layout {
  [other: string]: unknown;
  meta: { extents?: Record<string, Places>; clicks?: Clicks; draggable?: boolean } & {
    groups?: Group[];
    /** The axis of a 3D chart that runs from left to right. */
    across?: "x" | "y";
    /** A note for when bars run out at the top. */
    overflow?: string;
    quantities: Partial<Record<Way, Quantity>>;
    /** Those that are drawn. */
    units?: Units;
    /** For a caption, where the figure does not show the scenario in force. */
    scenario?: Query | null;
    remark?: string;
  };
  annotations?: Record<string, unknown>[];
  coloraxis?: { colorbar: Titled };
  uirevision: string;
  width?: number;
  height?: number;
  template?: Template;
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
  extends Record<"panel" | "slider" | "label" | "key" | "set" | "when" | "resets" | "inert", string>,
    Record<"apart" | "slot" | "includes" | "message" | "node" | "nav" | "sweeps" | "term", string> {}

declare var Plotly: Record<
  "react" | "newPlot" | "relayout" | "animate" | "purge" | "toImage",
  (plot: Plot | Figure, ...more: object[]) => Promise<unknown>
>;
declare var DashRenderer: new (hooks: object) => object;
declare var dash_clientside: { set_props(id: string, props: object): void; fdtwr: object };
