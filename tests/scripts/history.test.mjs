import assert from "node:assert/strict";
import { test } from "node:test";
import { wait } from "./page.mjs";

const { change, go, state, watch } = await import("../../assets/base/state.mjs");
const { writeAddress } = await import("../../assets/server/history.mjs");

const writes = [];
let refusing = false;
for (const name of ["pushState", "replaceState"]) {
  const write = history[name].bind(history);
  history[name] = (...given) => {
    if (refusing) throw new DOMException("too many", "SecurityError");
    writes.push(Date.now());
    write(...given);
  };
}
watch(writeAddress);

test("a burst of clicks writes the address sparingly, and it ends on the last one", () => {
  for (let click = 1; click <= 200; click++) change({ rate: String(click) }, { push: true });
  assert.ok(writes.length <= 30, `${writes.length} writes`);
  wait(10000);
  assert.equal(location.search, "?rate=200");
});

test("Safari's limit of 100 writes in 30 seconds is never reached", () => {
  for (let click = 1; click <= 900; click++) {
    change({ rate: String(click) }, { push: true });
    wait(100);
  }
  const most = Math.max(...writes.map((from) => writes.filter((at) => from <= at && at < from + 30000).length));
  assert.ok(most > 50 && most < 100, `${most} writes`);
});

test("a browser that refuses the address does not stop the page", () => {
  refusing = true;
  go("optimum", { rate: "1" }, { push: true });
  wait(1000);
  assert.deepEqual([state.page, location.pathname], ["optimum", "/"]);
  refusing = false;
  wait(10000);
  assert.equal(location.pathname + location.search, "/optimum?rate=1");
});
