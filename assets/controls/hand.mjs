// Which control the hand is at, and where it may go from there.
import { hold, pick, queryText, refresh, state } from "../base/state.mjs";

/**
 * @typedef {object} Track The way that a control can go.
 * @property {string[]} keys that it changes
 * @property {() => string[][]} steps values for those keys, nearest to the hand first
 */

/** @type {{track: Track, name: string} | null} */
let followed = null;

/** All that a track leaves alone. */
export const restOf = (/** @type {Track} */ { keys }) => queryText(pick(state.query, (key) => !keys.includes(key)));
const nameOf = (/** @type {Track} */ track) => `${track.keys} ${state.page}?${restOf(track)}`;

/** A hand is at this control, or about to be. */
export function follow(/** @type {Track} */ track) {
  followed = { track, name: nameOf(track) };
}

/** The same, where no change of state comes next. */
export function expect(/** @type {Track} */ track) {
  if (state.held) return;
  follow(track);
  refresh();
}

/** The followed control, if nothing has changed since but its own keys. */
export const leading = () => (followed && followed.name === nameOf(followed.track) ? followed : null);

/** For any drag: the state is held until the pointer lets go. */
export function holdUntilRelease() {
  const released = new AbortController();
  const release = () => {
    released.abort();
    if (state.held) hold(false);
  };
  for (const name of ["pointerup", "pointercancel"])
    addEventListener(name, release, { signal: released.signal, capture: true });
  hold(true);
}
