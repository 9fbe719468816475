// Keeps the panels up to date: from the steps fetched ahead while the hand moves, and from the server at rest.
import { settings } from "../base/settings.mjs";
import { moving, queryText, state } from "../base/state.mjs";
import { inView, nearView } from "../base/visibility.mjs";
import { withoutWebGL } from "../charts/depth.mjs";
import { leading, steadied } from "../controls/hand.mjs";
import { paint, shownPlaces } from "../panels.mjs";
import { fetchAhead, stepNow } from "./ahead.mjs";
import { refused } from "./notices.mjs";
import { ask, askAtOnce, free, inDoubt } from "./queues.mjs";

/** @import { Place } from "../panels.mjs" */

const PATIENCE_MS = 400; // for which a panel that is not made in one call may lag without saying so
/** @type {Map<string, {digest: string, content: Content, version: number, ahead?: string | null}>} the latest of each id */
const answered = new Map();
let refusedVersion = -1;

const current = (/** @type {string} */ id) => answered.get(id)?.version === state.version;
/** Nothing newer will come: after a refusal the last good result stays. */
const final = (/** @type {string} */ id) => current(id) || refusedVersion === state.version;
const seen = (/** @type {Place} */ { element }) => inView(element);
const queueOf = (/** @type {Place} */ { element }) => element.dataset.queue;
/** The queue on which it is made ahead, if it is. */
const aheadOf = (/** @type {Place} */ { ids }) => answered.get(ids[0])?.ahead;

export function updatePanels() {
  const shown = shownPlaces();
  shown.forEach(show);
  if (refusedVersion === state.version) return;
  for (const queue of Object.keys(settings.queues)) {
    const ids = shown.filter((place) => aheadOf(place) === queue && seen(place)).flatMap(({ ids }) => ids);
    fetchAhead(queue, Object.fromEntries(ids.map((id) => [id, answered.get(id)])));
  }

  // Under a moving hand: only what is in view, and not what the steps will bring.
  const led = !state.resting && leading() && (state.held || shown.some(({ ids }) => stepNow(ids[0])));
  const brought = (/** @type {Place} */ place) => led && aheadOf(place) && (state.held || stepNow(place.ids[0]));
  const outdated = shown.filter((place) => !place.ids.every(current) && !brought(place));
  const urgent = (/** @type {Place} */ place) => seen(place) && !("lazy" in place.element.dataset);
  const live = outdated.filter((place) => queueOf(place) === "live" && (!(led || state.held) || urgent(place)));
  if (free("live") && (live.length || inDoubt())) request("live", live);
  // The slow one that has waited longest, so that a drag does not starve the others.
  const age = (/** @type {Place} */ { ids }) => answered.get(ids[0])?.version ?? -1;
  const wanted = (/** @type {Place} */ place) => (state.held ? seen(place) : nearView(place.element));
  const slow = outdated.filter((place) => queueOf(place) === "slow" && wanted(place)).sort((a, b) => age(a) - age(b));
  if (free("slow") && slow.length) request("slow", slow.slice(0, 1));
}

/**
 * A panel that is made ahead in one call shows only what belongs to the present state, or else fades. The others show
 * the nearest step or an overtaken answer too, since otherwise they would stand still through a drag.
 */
function show(/** @type {Place} */ place) {
  const { element, ids } = place;
  const strict = aheadOf(place) === "ahead";
  const contents = ids.map((id) => {
    if (final(id)) return answered.get(id)?.content;
    const step = stepNow(id, state.held && !strict);
    if (step?.digest)
      answered.set(id, { ...answered.get(id), content: step.content, digest: step.digest, version: -1 });
    return (strict ? step : (step ?? answered.get(id)))?.content;
  });
  paint(place, contents);
  element.classList.toggle("waiting", fadesIfBehind(place, strict) && !ids.every((id) => final(id) || stepNow(id)));
}

/** @type {(place: Place, strict: boolean) => boolean} */
function fadesIfBehind(place, strict) {
  if (queueOf(place) === "slow" && !state.held) return true;
  return state.version > 0 && (strict || performance.now() - place.paintedAt > PATIENCE_MS);
}

/** For print: brings every panel of the page up to date before it returns, in view or not. */
export function completePanels() {
  for (const place of shownPlaces()) {
    if (!place.ids.every(current)) request(queueOf(place), [place], askAtOnce);
    show(place);
  }
}

/** @type {(queue: string, wanted: Place[], send?: typeof ask) => void} */
function request(queue, wanted, send = ask) {
  const { version, query } = state;
  const ids = wanted.flatMap((place) => place.ids);
  const held = Object.fromEntries(ids.map((id) => [id, answered.get(id)]));
  const panels = Object.fromEntries(ids.map((id) => [id, held[id]?.digest ?? ""]));
  const asked = queryText(moving() ? steadied() : query);
  send(queue, { query: asked, panels, moving: moving(), flat: withoutWebGL() }, (answer) => {
    if (answer.problems.length) refusedVersion = version;
    if (queue === "live") {
      refused(answer.problems);
      if (!answer.problems.length) state.goodQuery = query;
    }
    for (const id of answer.panels ? ids : []) {
      const [digest, json] = answer.panels?.[id] ?? [panels[id]];
      const content = json ? JSON.parse(json) : held[id]?.content;
      answered.set(id, { digest, version, content, ahead: answer.ahead?.[id] });
    }
  });
}
