// Gives each finished action an entry in the browser's history. Safari throws after 100 changes of the address in
// 30 seconds, so they are rationed: actions that come faster than that share an entry.
import { committedQuery, go, refresh, state } from "./state.mjs";

/** @import { Location } from "./state.mjs" */
/**
 * @typedef {object} AddressBar How a page and a query stand in it.
 * @property {() => string} shown
 * @property {(location: Location) => string} urlOf
 * @property {() => Location} read
 * @property {() => string} [anchor] a #fragment that is no part of the state, and stays when an entry is rewritten
 */

const MOST_IN_A_BURST = 28;
const MS_FOR_ONE_MORE = 450;
let allowance = MOST_IN_A_BURST;
let countedAt = 0;
let timer = 0;
/** @type {AddressBar} */
let bar;

export const addressPending = () => timer !== 0;
const now = () => bar.urlOf({ page: state.page, query: committedQuery() });

/** @type {(method: "pushState" | "replaceState", url: string) => void} */
function write(method, url) {
  allowance -= 1;
  try {
    history[method](null, "", method === "replaceState" ? url + (bar.anchor?.() ?? "") : url);
  } catch {
    allowance = Math.min(allowance, 0); // the page goes on without its address, which is tried again
  }
}

export function writeAddress() {
  const time = performance.now();
  allowance = Math.min(allowance + (time - countedAt) / MS_FOR_ONE_MORE, MOST_IN_A_BURST);
  countedAt = time;
  const { left } = state;
  while (left.length > (state.dragging ? 1 : 0) && allowance >= 2) {
    const [from, to = now()] = left.slice(0, 2).map(bar.urlOf);
    left.shift();
    if (from === to) continue;
    if (bar.shown() !== from) write("replaceState", from);
    write("pushState", to);
  }
  left.splice(1);
  if (timer || !state.resting || (!left.length && bar.shown() === now())) return;
  if (!left.length && allowance >= 1) write("replaceState", now());
  if (!left.length && bar.shown() === now()) return;
  timer = setTimeout(() => {
    timer = 0;
    refresh();
  }, MS_FOR_ONE_MORE);
}

/** After Back or Forward. */
function readAddress() {
  if (now() === bar.shown()) return; // only an anchor changed
  const { page, query } = bar.read();
  Object.assign(state, { left: [], draft: null, refusals: {}, burst: null });
  go(page, query, { continues: true });
}

export function startHistory(/** @type {AddressBar} */ addressBar) {
  bar = addressBar;
  addEventListener("popstate", readAddress);
}
