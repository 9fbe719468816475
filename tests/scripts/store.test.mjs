import assert from "node:assert/strict";
import { test } from "node:test";
import { add, decode, find } from "../../assets/base/store.mjs";

const contents = (encoded, count) => decode({ encoded: JSON.stringify(encoded) }, count).map((each) => each.content());

test("a single position is its content", () => {
  assert.deepEqual(contents({ content: { html: "<p>52.7</p>" } }, 1), [{ html: "<p>52.7</p>" }]);
});

test("columns fill text and figures, in the order of the rows", () => {
  const content = { html: { $join: ["<p>", { $column: 0 }, "</p>"] }, data: [{ y: { $column: 1 } }] };
  const columns = [
    ["a", "b"],
    [[1], [null]],
  ];
  const [first, second] = [
    { html: "<p>a</p>", data: [{ y: [1] }] },
    { html: "<p>b</p>", data: [{ y: [null] }] },
  ];
  assert.deepEqual(contents({ content, columns }, 2), [first, second]);
  assert.deepEqual(contents({ content, columns, rows: [1, 1, 0] }, 3), [second, second, first]);
});

test("what the positions share is not copied", () => {
  const [one, other] = contents({ content: { x: [1, 2], y: { $column: 0 } }, columns: [[3, 4]] }, 2);
  assert.equal(one.x, other.x);
});

test("positions have equal keys exactly where they have the same row", () => {
  const keys = (encoded) => decode({ encoded: JSON.stringify(encoded) }, 3).map(({ key }) => key);
  const varying = { content: { $column: 0 }, columns: [[{}, {}]], rows: [0, 1, 0] };
  const [a, b, c] = keys(varying);
  assert.deepEqual([a === b, a === c, a === keys(varying)[0]], [false, true, false]);
  assert.equal(new Set(keys({ content: { html: "" } })).size, 1);
});

test("content that was not sent again is the known one, and only the positions that were built count", () => {
  const known = { key: "old", content: () => "kept" };
  const encoded = JSON.stringify({ content: { $column: 0 }, columns: [["new"]], rows: [null, 0] });
  const found = (panel) => decode(panel, 5, known).map((entry) => entry.content());
  assert.deepEqual(found({ encoded, keys: ["old", "other"] }), ["kept", "new"]);
  assert.deepEqual(found({ encoded: null, keys: ["old"] }), ["kept"]);
});

test("differences add up to numbers of five digits, across gaps and decades", () => {
  const differences = [
    [1, 4, null, 5],
    [1, 0, null, 1],
    [-3, -2],
  ];
  assert.deepEqual(contents({ content: { $column: 0 }, columns: [{ differences }] }, 3), [
    [1.0001, 1.0005, null, 1.001],
    [1.0002, 1.0006, null, 1.0012],
    [0.99999, 1.0001],
  ]);
});

test("the shelf that was filled longest ago is dropped first", () => {
  const fill = (shelf, position) => add(shelf, [position, "not built"], [{ key: shelf }]);
  for (const shelf of ["used again", "left"]) fill(shelf, "1");
  for (let count = 0; count < 100; count++) for (const shelf of [`other ${count}`, "used again"]) fill(shelf, "2");
  assert.deepEqual([find("used again", "1"), find("left", "1")], [{ key: "used again" }, undefined]);
  assert.equal(find("used again", "not built"), undefined);
});
