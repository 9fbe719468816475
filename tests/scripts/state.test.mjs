import assert from "node:assert/strict";
import { beforeEach, test } from "node:test";
import { wait } from "./page.mjs";

const { activate, activeControl, change, go, inForce, setDragging, state, strategies } = await import(
  "../../assets/base/state.mjs"
);
const { inPrefetchOrder } = await import("../../assets/controls/sliders.mjs");

beforeEach(() => go("", {}));

test("a value that the preset has anyway is not kept, unless it is one node's own", () => {
  change({ rate: "65", gain: "60", gain_a: "60" });
  assert.deepEqual(state.query, { gain_a: "60" });
  change({ gain_a: null, limit: "46" });
  assert.deepEqual(state.query, { limit: "46" });
});

test("a node's key wins over the general one, which has no value while the nodes differ", () => {
  change({ gain: "40", gain_b: "50" });
  const values = ["gain_a", "gain_b", "limit_b", "limit"].map((key) => inForce(key));
  assert.deepEqual(values, ["40", "50", 23, undefined]);
});

test("the chosen strategy is always in view", () => {
  assert.deepEqual(strategies({ strategy: "af" }), ["fd", "hd", "af"]);
  assert.deepEqual(strategies({ strategies: "all", strategy: "hd" }), ["fd", "hd", "af"]);
});

test("the state rests a moment after a change, but never during a drag", () => {
  change({ rate: "1" });
  assert.equal(state.resting, false);
  wait(200);
  assert.equal(state.resting, true);
  setDragging(true);
  change({ rate: "2" });
  wait(1000);
  assert.equal(state.resting, false);
  setDragging(false);
});

test("the end of a drag counts as a change only if the drag moved", () => {
  const versionsAddedByRelease = (move) => {
    setDragging(true);
    move();
    const before = state.version;
    setDragging(false);
    return state.version - before;
  };
  assert.deepEqual([() => {}, () => change({ rate: "3" })].map(versionsAddedByRelease), [0, 1]);
});

test("a control stays active while only its own keys change", () => {
  const control = { keys: ["rate"] };
  activate(control);
  change({ rate: "4" });
  assert.equal(activeControl(), control);
  change({ gain: "4" });
  assert.equal(activeControl(), null);
});

test("stops are prefetched nearest first, or spread so that no wide gap lasts", () => {
  assert.deepEqual(inPrefetchOrder(6, 4, false), [4, 3, 5, 2, 1, 0]);
  const first = inPrefetchOrder(200, 65, true).slice(0, 24);
  assert.equal(first[0], 65);
  const gaps = [...Array(200).keys()].map((stop) => Math.min(...first.map((each) => Math.abs(each - stop))));
  assert.ok(Math.max(...gaps.slice(0, 130)) <= 8);
});
