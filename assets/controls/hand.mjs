// Which control the hand is at, and where it may go from there.
import { first } from "../base/dom.mjs";
import { hold, pick, queryText, refresh, state, strategies } from "../base/state.mjs";

/**
 * @typedef {object} Track The way that a control can go.
 * @property {string[]} keys that it changes
 * @property {(sparse?: boolean) => string[][]} steps values for those keys, nearest to the hand first; or if
 *   `sparse`, in an order that soon leaves no wide gap
 */

/** @type {{track: Track, place: string, name: string} | null} */
let followed = null;

/** The query under a moving hand. With no strategy chosen the scene shows the winner, but must not switch in a drag. */
export function steadied() {
  const shown = !state.page && first("#scene .scene")?.dataset.shown;
  return shown && strategies().includes(shown) ? { strategy: shown, ...state.query } : state.query;
}

/** All that a track leaves alone. @type {(track: Track, query?: Query) => string} */
export const restOf = ({ keys }, query = steadied()) => queryText(pick(query, (key) => !keys.includes(key)));
/** @type {(track: Track, query?: Query) => string} */
const nameOf = (track, query) => `${track.keys} ${state.page}?${restOf(track, query)}`;

/** A hand is at this control, or about to be. */
export function follow(/** @type {Track} */ track) {
  followed = { track, place: nameOf(track, state.query), name: nameOf(track) };
}

/** The same, where no change of state comes next. */
export function expect(/** @type {Track} */ track) {
  if (state.held) return;
  follow(track);
  refresh();
}

/** The followed control, if nothing has changed since but its own keys. */
export function leading() {
  if (!followed || followed.place !== nameOf(followed.track, state.query)) return null;
  if (followed.name !== nameOf(followed.track)) follow(followed.track); // the scene has gone to a new winner
  return followed;
}

/** @typedef {(event: PointerEvent) => unknown} Pointed */

/** Follows a pressed pointer until it is let go, or taken away. @type {(release: Pointed, move?: Pointed) => void} */
export function untilRelease(release, move = () => {}) {
  const ended = new AbortController();
  const until = { signal: ended.signal, capture: true };
  addEventListener("pointermove", move, until);
  for (const name of /** @type {const} */ (["pointerup", "pointercancel"]))
    for (const listener of [release, () => ended.abort()]) addEventListener(name, listener, until);
}

/** For any drag: the state is held until the pointer lets go. */
export function holdUntilRelease(/** @type {Pointed | undefined} */ move = undefined) {
  untilRelease(() => state.held && hold(false), move);
  hold(true);
}
