// Fetches the solver's results for wherever the hand may go next, so that a drag need not wait for the network.
// A step is found by the whole address that it was made for, so it can never show under another value.
import { settings } from "../base/settings.mjs";
import { inForce, strategies } from "../base/state.mjs";
import { stepsOf } from "../base/steps.mjs";
import { leading, restOf } from "../controls/hand.mjs";
import { ask, free } from "./queues.mjs";

/** @typedef {{panels: Record<string, (index: number) => Content>, index: number}} Step */

const FIRST_STEPS = 40; // a short first answer comes sooner
const MOST_TRACKS = 6;
const MOST_STEPS = 1500; // of one track
/** @type {Map<string, Map<string, Step>>} by the track's name, then by its keys' values */
const fetched = new Map();
/** @type {object | null} where the hand was when nothing more was to be had */
let served = null;
/** @type {{step?: Step, contents: Record<string, Content>}} */
let picked = { contents: {} };

/** The contents of panels at the present state, if they were fetched. */
export function contentsNow() {
  const hand = leading();
  const step = hand && fetched.get(hand.name)?.get(hand.track.keys.map((key) => inForce(key)).join());
  if (step && step !== picked.step) {
    const contents = Object.entries(step.panels).map(([id, at]) => [id, at(step.index)]);
    picked = { step, contents: Object.fromEntries(contents) };
  }
  return step ? picked.contents : null;
}

/** Asks for the nearest steps that are still missing for these panels. */
export function fetchAhead(/** @type {string[]} */ ids) {
  const hand = leading();
  if (!hand || hand === served || !ids.length || !free("ahead")) return;
  const { track } = hand;
  const known = stepsAlong(hand.name);
  const lacks = (/** @type {string[]} */ step) => ids.some((id) => !known.get(step.join())?.panels[id]);
  const most = Math.min(known.size ? settings.ahead.steps : FIRST_STEPS, settings.ahead.optima / strategies().length);
  const missing = track.steps().filter(lacks).slice(0, most);
  served = hand;
  if (!missing.length) return;
  const steps = Object.fromEntries(track.keys.map((key, index) => [key, missing.map((step) => Number(step[index]))]));
  ask("ahead", { query: restOf(track), steps, panels: Object.fromEntries(ids.map((id) => [id, ""])) }, (answer) => {
    if (!answer.panels) return;
    const panels = Object.fromEntries(Object.entries(answer.panels).map(([id, [, json]]) => [id, stepsOf(json)]));
    for (const [index, values] of missing.entries()) known.set(values.join(), { panels, index });
    served = null;
  });
}

function stepsAlong(/** @type {string} */ name) {
  const steps = fetched.get(name) ?? new Map();
  fetched.delete(name);
  fetched.set(name, steps);
  for (const old of [...fetched.keys()].slice(0, -MOST_TRACKS)) fetched.delete(old);
  for (const old of [...steps.keys()].slice(0, -MOST_STEPS)) steps.delete(old);
  return steps;
}
