import assert from "node:assert/strict";
import { test } from "node:test";
import { wait } from "./page.mjs";

const { address, change, go, setDragging, state, watch } = await import("../../assets/base/state.mjs");
const { startHistory, writeAddress } = await import("../../assets/base/history.mjs");
const { accept, commit, preview, refuse, withdraw } = await import("../../assets/base/typing.mjs");

const writes = [];
const entries = ["/"];
let refusing = false;
for (const name of ["pushState", "replaceState"]) {
  const write = history[name].bind(history);
  history[name] = (...given) => {
    if (refusing) throw new DOMException("too many", "SecurityError");
    writes.push(Date.now());
    entries[entries.length - (name === "pushState" ? 0 : 1)] = given[2];
    write(...given);
  };
}
startHistory({ shown: () => location.pathname + location.search, urlOf: ({ page, query }) => address(page, query) });
watch(writeAddress);

/** The history that these actions leave, from a page with no keys. */
function entriesOf(actions) {
  go("", {});
  wait(15000);
  const before = entries.length;
  actions();
  wait(2000);
  return entries.slice(before - 1);
}

/** Letter by letter. The server answers each, and refuses a number above 100. */
function type(key, text) {
  for (let length = 1; length <= text.length; length++) {
    const typed = text.slice(0, length);
    preview(key, typed);
    const number = Number(typed.replace(",", "."));
    if (number > 100) refuse([{ keys: [key], message: "too much" }]);
    else accept({ [key]: number });
    wait(300);
  }
}

test("a drag is one entry, however long it pauses, and one that ends where it began is none", () => {
  const drag = (...rates) => {
    setDragging(true);
    for (const rate of rates) {
      change({ rate }, { control: "rate" });
      wait(1500);
    }
    setDragging(false);
  };
  const made = entriesOf(() => [drag("60", "50"), drag("40"), change({ gain: "5" }), drag("30", "40")]);
  assert.deepEqual(made, ["/", "/?rate=50", "/?rate=40", "/?rate=40&gain=5"]);
});

test("a burst of arrow keys is one entry, which a pause or another control ends", () => {
  const presses = (key, ...values) => {
    for (const value of values) {
      change({ [key]: value }, { control: key });
      wait(300);
    }
  };
  const made = entriesOf(() => [
    presses("rate", "1", "2", "3"),
    wait(1500),
    presses("rate", "4"),
    presses("gain", "5"),
  ]);
  assert.deepEqual(made, ["/", "/?rate=3", "/?rate=4", "/?rate=4&gain=5"]);
});

test("a typed value is one entry once it is committed, and stands there as it was understood", () => {
  assert.deepEqual(
    entriesOf(() => type("rate", "12,5")),
    ["/"],
  );
  assert.deepEqual(
    entriesOf(() => [type("rate", "12,5"), commit()]),
    ["/", "/?rate=12.5"],
  );
});

test("a field that a press on a slider commits is an entry apart from the drag", () => {
  const made = entriesOf(() => {
    type("gain", "7");
    setDragging(true);
    commit();
    for (const rate of ["1", "2"]) change({ rate }, { control: "rate" });
    setDragging(false);
  });
  assert.deepEqual(made, ["/", "/?gain=7", "/?gain=7&rate=2"]);
});

test("a refused value leaves the last committed scenario, and no beginning of itself", () => {
  for (const finish of [commit, withdraw, () => {}]) {
    const made = entriesOf(() => [change({ gain: "70" }), type("gain", "450"), finish()]);
    assert.deepEqual([made, state.query], [["/", "/?gain=70"], { gain: "70" }]);
  }
});

test("a value that is committed before the server has answered waits for the answer", () => {
  const typedQuickly = (answer) => entriesOf(() => [preview("rate", "7"), commit(), wait(1000), answer()]);
  assert.deepEqual(
    typedQuickly(() => accept({ rate: 7 })),
    ["/", "/?rate=7"],
  );
  assert.deepEqual(
    typedQuickly(() => refuse([{ keys: ["rate"], message: "no" }])),
    ["/"],
  );
});

test("a burst of clicks writes the address sparingly, and it ends on the last one", () => {
  writes.length = 0;
  for (let click = 1; click <= 200; click++) change({ rate: String(click) });
  assert.ok(writes.length <= 30, `${writes.length} writes`);
  wait(10000);
  assert.equal(location.search, "?rate=200");
});

test("Safari's limit of 100 writes in 30 seconds is never reached", () => {
  for (let click = 1; click <= 900; click++) {
    change({ rate: String(click) });
    wait(100);
  }
  const most = Math.max(...writes.map((from) => writes.filter((at) => from <= at && at < from + 30000).length));
  assert.ok(most > 50 && most < 100, `${most} writes`);
});

test("a browser that refuses the address does not stop the page", () => {
  refusing = true;
  go("optimum", { rate: "1" });
  wait(1000);
  assert.deepEqual([state.page, location.pathname], ["optimum", "/"]);
  refusing = false;
  wait(10000);
  assert.equal(location.pathname + location.search, "/optimum?rate=1");
});
