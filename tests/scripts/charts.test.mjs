// Units, axes, groups of bars and captions.
import assert from "node:assert/strict";
import { test } from "node:test";
import { THEME } from "./page.mjs";

const { setDragging } = await import("../../assets/base/state.mjs");
const { figureOf } = await import("../../assets/charts/axes.mjs");
const { captionOf, settingText } = await import("../../assets/charts/caption.mjs");
const { groupsFor, withGroups } = await import("../../assets/charts/groups.mjs");
const { inUnits, unitsFor } = await import("../../assets/charts/units.mjs");

const ROOM = { width: 240, height: 200, em: 12 };
const RATE = { label: "Rate", unit: "Mbps" };

const curve = (x, y, quantities, trace = {}) => ({
  data: [{ type: "scatter", x: [x], y: [y], ...trace }],
  layout: { xaxis: { range: [0, x] }, yaxis: { range: [0, 2 * y] }, meta: { quantities, extents: { yaxis: [0, y] } } },
});
const drawn = (figure) => inUnits(figure, unitsFor(figure, THEME));

test("an axis gets its title, its numbers and its hover labels in the unit that suits it", () => {
  const hovertemplate = "[x title]: %{x}<br>%{y} [y unit], %{x} [x unit]";
  const { data, layout } = drawn(curve(0.25, 0.125, { x: RATE, y: { label: "Split", unit: "" } }, { hovertemplate }));
  assert.deepEqual(layout.xaxis, { title: { text: "Rate (kbit/s)" }, range: [0, 250] });
  assert.deepEqual(layout.yaxis, { title: { text: "Split" }, range: [0, 0.25] });
  assert.deepEqual([data[0].x, data[0].y], [[250], [0.125]]);
  assert.equal(data[0].hovertemplate, "Rate (kbit/s): %{x}<br>%{y}, %{x} kbit/s");
});

test("a label that looks like a unit is not taken for one, and a user's name stays as it is", () => {
  const { data, layout } = drawn(curve(0.25, 1, { x: { label: "Share (ms)", unit: "" } }, { name: "[x title]" }));
  assert.deepEqual([layout.xaxis.title.text, data[0].x, data[0].name], ["Share (ms)", [0.25], "[x title]"]);
});

test("two axes of one kind share their unit", () => {
  const { layout } = drawn(curve(0.25, 2, { x: RATE, y: RATE }));
  assert.deepEqual([layout.xaxis.title.text, layout.yaxis.title.text], ["Rate (Mbps)", "Rate (Mbps)"]);
});

test("a logarithmic axis is read at its middle, and placed by exponents", () => {
  const figure = curve(0.01, 1, { x: RATE });
  figure.layout.xaxis = { type: "log", range: [-3, 1] };
  assert.deepEqual(drawn(figure).layout.xaxis.range, [0, 4]);
});

test("a drag keeps an axis and its unit for as long as the data fits, and its end frees them", () => {
  const chart = { marks: [], view: { ranges: {} } };
  const axisAt = (ms) => {
    const { yaxis } = figureOf(chart, curve(1, ms, { y: { label: "Time", unit: "ms" } }), ROOM).layout;
    return [yaxis.title.text, yaxis.range[1]];
  };
  assert.deepEqual(axisAt(4), ["Time (ms)", 8]);
  setDragging(true);
  assert.deepEqual([0.25, 7, 9].flatMap(axisAt), ["Time (ms)", 8, "Time (ms)", 8, "Time (ms)", 18]);
  setDragging(false);
  assert.deepEqual(axisAt(0.25), ["Time (µs)", 500]);
});

test("bars that do not all fit are the chosen strategy's and its nearest rivals'", () => {
  const efficiencies = { a: 10, b: 50, c: null, d: 30, e: 40, f: 20 };
  const groups = Object.entries(efficiencies).map(([id, ee], n) => ({ id, ee, from: n, to: n + 1 }));
  const figure = {
    data: [{ x: groups.map(({ from }) => from + 0.5), y: [1, 2, 3, 4, 5, 6] }],
    layout: { xaxis: {}, yaxis: {}, meta: { groups } },
  };
  assert.deepEqual(groupsFor(figure, ROOM), ["b", "d", "e"]);
  assert.deepEqual(groupsFor(figure, ROOM, "f"), ["a", "d", "f"]);
  assert.deepEqual(groupsFor(figure, ROOM, "c"), ["b", "c", "e"]);
  assert.equal(groupsFor(figure, { ...ROOM, width: 600 }), undefined);
  assert.deepEqual(withGroups(figure, ["a", "d", "f"]).data, [{ x: [0.5, 1.5, 2.5], y: [1, 4, 6] }]);
});

test("a setting reads with a unit of its size, unless it was typed with its own", () => {
  const texts = [settingText("rate", 0.02), settingText("gain", "-3"), settingText("rate", "250 kbps")];
  assert.deepEqual(texts, ["20 kbit/s", "−3 dB", "250 kbps"]);
});

test("a caption names the preset and what differs from it", () => {
  const caption = (scenario) => captionOf({ data: [], layout: { meta: { scenario } } });
  assert.deepEqual(caption({ rate: "65.0", gain: "45" }), ["Preset: The paper's. Changed: Gain 45 dB."]);
  assert.deepEqual([caption({}), caption(null)], [["Preset: The paper's, unchanged."], []]);
});
