// Fetches the solver's results for wherever the hand may go next, so that a drag need not wait for the network.
// A frame is found by the whole address that it was made for, so it can never show under another value.
import { ask, free } from "./queues.mjs";
import { settings } from "./settings.mjs";
import { inForce, pick, queryText, refresh, state, strategies } from "./state.mjs";
import { stepsOf } from "./steps.mjs";

/**
 * @typedef {object} Track The way that a control can go.
 * @property {string[]} keys that it changes
 * @property {() => string[][]} steps values for those keys, nearest to the hand first
 */
/** @typedef {{panels: Record<string, (step: number) => any>, step: number}} Frame */

const FIRST_STEPS = 40; // a short first answer comes sooner
const MOST_TRACKS = 6;
const MOST_FRAMES = 1500; // of one track
/** @type {Map<string, Map<string, Frame>>} by all that a track leaves alone, then by its keys' values */
const fetched = new Map();
/** @type {{track: Track, rest: string, wanted: boolean} | null} */
let followed = null;
/** @type {{frame?: Frame, contents: Record<string, any>}} */
let picked = { contents: {} };

const restOf = (/** @type {Track} */ { keys }) => pick(state.query, (key) => !keys.includes(key));
const nameOf = (/** @type {Track} */ track) => `${track.keys} ${state.page}?${queryText(restOf(track))}`;

/** A hand is at this control, or about to be. */
export function follow(/** @type {Track} */ track) {
  followed = { track, rest: nameOf(track), wanted: true };
}

/** The same, where no change of state comes next. */
export function expect(/** @type {Track} */ track) {
  if (state.held) return;
  follow(track);
  refresh();
}

/** Whether nothing has changed since but the followed control's own keys. */
export const leading = () => followed !== null && followed.rest === nameOf(followed.track);

/** The contents of panels at the present state, if they were fetched. */
export function contentsNow() {
  const here = followed?.track.keys.map((key) => inForce(key)).join();
  const frame = followed && leading() ? fetched.get(followed.rest)?.get(here ?? "") : undefined;
  if (frame && frame !== picked.frame) {
    const contents = Object.entries(frame.panels).map(([id, at]) => [id, at(frame.step)]);
    picked = { frame, contents: Object.fromEntries(contents) };
  }
  return frame ? picked.contents : null;
}

/** Asks for the nearest steps that are still missing for these panels. */
export function fetchAhead(/** @type {string[]} */ ids) {
  if (!followed?.wanted || !ids.length || !free("ahead") || !leading()) return;
  const asking = followed;
  const { track, rest } = asking;
  const frames = framesOf(rest);
  const lacks = (/** @type {string[]} */ step) => ids.some((id) => !frames.get(step.join())?.panels[id]);
  const most = Math.min(frames.size ? settings.ahead.steps : FIRST_STEPS, settings.ahead.optima / strategies().length);
  const missing = track.steps().filter(lacks).slice(0, most);
  asking.wanted = false;
  if (!missing.length) return;
  const steps = Object.fromEntries(track.keys.map((key, index) => [key, missing.map((step) => Number(step[index]))]));
  const request = { query: queryText(restOf(track)), steps, panels: Object.fromEntries(ids.map((id) => [id, ""])) };
  ask("ahead", request, (answer) => {
    if (!answer.panels) return;
    const panels = Object.fromEntries(Object.entries(answer.panels).map(([id, [, json]]) => [id, stepsOf(json)]));
    for (const [step, values] of missing.entries()) frames.set(values.join(), { panels, step });
    asking.wanted = true;
  });
}

function framesOf(/** @type {string} */ rest) {
  const frames = fetched.get(rest) ?? new Map();
  fetched.delete(rest);
  fetched.set(rest, frames);
  for (const old of [...fetched.keys()].slice(0, -MOST_TRACKS)) fetched.delete(old);
  for (const old of [...frames.keys()].slice(0, -MOST_FRAMES)) frames.delete(old);
  return frames;
}
