// Fetches the solver's results for wherever the hand may go next, so that a drag need not wait for the network.
// A step is found by the whole address that it was made for, so it never passes for another.
import { settings } from "../base/settings.mjs";
import { inForce, state, strategies } from "../base/state.mjs";
import { stepsIn } from "../base/steps.mjs";
import { withoutWebGL } from "../charts/depth.mjs";
import { leading, restOf } from "../controls/hand.mjs";
import { ask, free } from "./queues.mjs";

/** @typedef {{content: Content, digest?: string}} Made a panel at one step; it has a digest if it was built on its own */
/**
 * @typedef {object} Fetched What there is along one track.
 * @property {Map<string, Record<string, () => Made>>} steps by the keys' values, then by panel
 * @property {Record<string, Content>} contents by digest, so that equal contents are one object
 */

const FIRST_STEPS = 40; // a short first answer comes sooner
const STEPWISE_UNASKED = 24; // steps that are made one by one for a hand that may never press
const MOST_TRACKS = 6;
const MOST_STEPS = 1500; // of one track
/** @type {Map<string, Fetched>} by the track's name */
const fetched = new Map();
/** @type {Record<string, object | null>} by queue, where the hand was when nothing more was to be had */
const served = {};

/** A panel at the present state, if that was fetched; or failing that, if `near` will do, at the nearest step that was. */
export function stepNow(/** @type {string} */ id, near = false) {
  const hand = leading();
  const steps = hand && fetched.get(hand.name)?.steps;
  if (!steps) return undefined;
  const at = (/** @type {unknown[]} */ values) => steps.get(values.join())?.[id];
  const make = at(hand.track.keys.map((key) => inForce(key))) ?? (near ? at(hand.track.steps().find(at) ?? []) : null);
  return make?.();
}

/**
 * Asks for the next steps that are still missing for these panels.
 * @param {string} queue any but "ahead" answers with as many steps as it has time for, so those are spread over the track
 * @param {Record<string, Made | undefined>} panels with what each shows now, which need not be sent again
 */
export function fetchAhead(queue, panels) {
  const [hand, ids] = [leading(), Object.keys(panels)];
  if (!hand || hand === served[queue] || !ids.length || !free(queue)) return;
  const { track } = hand;
  const { steps: known, contents } = along(hand.name);
  const stepwise = queue !== "ahead";
  const wanted = track.steps(stepwise);
  const lacking = wanted.filter((step) => ids.some((id) => !known.get(step.join())?.[id]));
  const had = wanted.length - lacking.length;
  if (stepwise && state.resting && had >= STEPWISE_UNASKED) return;
  const most = Math.min(had ? settings.ahead.steps : FIRST_STEPS, settings.ahead.optima / strategies().length);
  const missing = lacking.slice(0, most);
  served[queue] = hand;
  if (!missing.length) return;
  for (const made of Object.values(panels)) if (made?.digest) contents[made.digest] = made.content;
  const request = {
    query: restOf(track),
    steps: Object.fromEntries(track.keys.map((key, index) => [key, missing.map((step) => Number(step[index]))])),
    panels: Object.fromEntries(ids.map((id) => [id, panels[id]?.digest ?? ""])),
    moving: true,
    patient: had > 0,
    flat: withoutWebGL(),
  };
  ask(queue, request, (answer) => {
    for (const [id, [, json]] of Object.entries(answer.panels ?? {})) {
      const { digests, contents: sent, ...body } = JSON.parse(json); // digests, from callbacks/stepwise.py
      for (const digest in sent) contents[digest] ??= sent[digest];
      const at = stepsIn(body);
      missing.slice(0, digests?.length).forEach((values, index) => {
        const make = () =>
          digests ? { digest: digests[index], content: contents[digests[index]] } : { content: at(index) };
        known.set(values.join(), { ...known.get(values.join()), [id]: make });
      });
      served[queue] = null;
    }
  });
}

function along(/** @type {string} */ name) {
  /** @type {Fetched} */
  const found = fetched.get(name) ?? { steps: new Map(), contents: {} };
  fetched.delete(name);
  fetched.set(name, found);
  for (const old of [...fetched.keys()].slice(0, -MOST_TRACKS)) fetched.delete(old);
  for (const old of [...found.steps.keys()].slice(0, -MOST_STEPS)) found.steps.delete(old);
  return found;
}
