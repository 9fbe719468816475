// Mirrors the state in the address bar. Safari throws after 100 changes in 30 seconds, so they are rationed.
import { settings } from "../base/settings.mjs";
import { address, go, refresh, state } from "../base/state.mjs";

const MOST_IN_A_BURST = 20;
const MS_FOR_ONE_MORE = 500;
const KEPT_FOR_BACK = 8; // a step that Back can undo may overdraw the allowance by this much
let allowance = MOST_IN_A_BURST;
let countedAt = 0;
let timer = 0;

const shown = () => location.pathname + location.search;

/** @type {(method: "pushState" | "replaceState", url: string) => void} */
function write(method, url) {
  allowance -= 1;
  try {
    history[method](null, "", url + (method === "replaceState" ? location.hash : ""));
  } catch {
    allowance = Math.min(allowance, 0); // the page goes on without its address, which is tried again
  }
}

export function writeAddress() {
  const now = performance.now();
  allowance = Math.min(allowance + (now - countedAt) / MS_FOR_ONE_MORE, MOST_IN_A_BURST);
  countedAt = now;
  if (state.left !== null && allowance >= 2 - KEPT_FOR_BACK) {
    if (shown() !== state.left) write("replaceState", state.left);
    write("pushState", address());
    state.left = null;
  }
  if (timer || !state.resting || shown() === address()) return;
  if (allowance >= 1) write("replaceState", address());
  if (shown() === address()) return;
  timer = setTimeout(
    () => {
      timer = 0;
      refresh();
    },
    MS_FOR_ONE_MORE * (1 - Math.min(allowance, 0.9)),
  );
}

export const addressPending = () => timer !== 0;

/** After Back or Forward. */
export function readAddress() {
  if (address() === shown()) return; // only the #fragment changed
  const page = location.pathname.slice(settings.prefix.length);
  state.left = null;
  go(page in settings.pages ? page : "", Object.fromEntries(new URLSearchParams(location.search)));
}
