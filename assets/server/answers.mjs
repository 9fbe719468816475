// Keeps the panels up to date: from the steps fetched ahead while the hand moves, and from the server at rest.
import { settings } from "../base/settings.mjs";
import { moving, queryText, state } from "../base/state.mjs";
import { inView } from "../base/visibility.mjs";
import { withoutWebGL } from "../charts/depth.mjs";
import { leading, steadied } from "../controls/hand.mjs";
import { paint, shownPlaces } from "../panels.mjs";
import { contentsNow, fetchAhead } from "./ahead.mjs";
import { refused } from "./notices.mjs";
import { ask, askAtOnce, free, inDoubt } from "./queues.mjs";

/** @import { Place } from "../panels.mjs" */

const PATIENCE_MS = 400; // for which a panel that is not made ahead may lag without saying so
/** @type {Map<string, {digest: string, content?: Content, version: number}>} the server's last answer for each id */
const answered = new Map();
let refusedVersion = -1;

const current = (/** @type {string} */ id) => answered.get(id)?.version === state.version;
const seen = (/** @type {Place} */ { element }) => inView(element);
const queueOf = (/** @type {Place} */ { element }) => element.dataset.queue;
const stepped = (/** @type {Place} */ { ids }) => settings.ahead.panels.includes(ids[0]);

export function updatePanels() {
  const step = contentsNow();
  const shown = shownPlaces();
  for (const place of shown) show(place, step);
  if (refusedVersion === state.version) return;
  fetchAhead(shown.filter((place) => stepped(place) && seen(place)).flatMap(({ ids }) => ids));

  const outdated = shown.filter(({ ids }) => !ids.every(current));
  // Under a moving hand: only what is in view, and not what the steps will bring.
  const led = !state.resting && leading() && (state.held || step !== null);
  const urgent = (/** @type {Place} */ place) =>
    seen(place) && !(stepped(place) && led) && !("lazy" in place.element.dataset);
  const live = outdated.filter((place) => queueOf(place) === "live" && (!(led || state.held) || urgent(place)));
  if (free("live") && (live.length || inDoubt())) request("live", live);
  // The slow one that has waited longest, so that a drag does not starve the others.
  const age = (/** @type {Place} */ { ids }) => answered.get(ids[0])?.version ?? -1;
  const slow = outdated.filter((place) => queueOf(place) === "slow" && seen(place)).sort((a, b) => age(a) - age(b));
  if (free("slow") && slow.length) request("slow", slow.slice(0, 1));
}

/**
 * A panel that can be made ahead shows only what belongs to the present state, or else fades.
 * The others show an overtaken answer too, since otherwise they would stand still through a drag.
 * @type {(place: Place, step: Record<string, Content> | null) => void}
 */
function show(place, step) {
  const { element, ids } = place;
  const [lastGood, ahead] = [refusedVersion === state.version, stepped(place)];
  const contents = ids.map((id) => (current(id) || lastGood || !ahead ? answered.get(id)?.content : step?.[id]));
  paint(place, contents);
  const lagging =
    queueOf(place) === "slow" || (state.version > 0 && (ahead || performance.now() - place.paintedAt > PATIENCE_MS));
  const right = lastGood || ids.every(current) || (ahead && contents.every(Boolean));
  element.classList.toggle("waiting", lagging && !right);
}

/** For print: brings every panel of the page up to date before it returns, in view or not. */
export function completePanels() {
  for (const place of shownPlaces()) {
    if (!place.ids.every(current)) request(queueOf(place), [place], askAtOnce);
    show(place, null);
  }
}

/** @type {(queue: string, wanted: Place[], send?: typeof ask) => void} */
function request(queue, wanted, send = ask) {
  const { version, query } = state;
  const ids = wanted.flatMap((place) => place.ids);
  const panels = Object.fromEntries(ids.map((id) => [id, answered.get(id)?.digest ?? ""]));
  const asked = queryText(moving() ? steadied() : query);
  send(queue, { query: asked, panels, moving: moving(), flat: withoutWebGL() }, (answer) => {
    if (answer.problems.length) refusedVersion = version;
    if (queue === "live") {
      refused(answer.problems);
      if (!answer.problems.length) state.goodQuery = query;
    }
    for (const id of answer.panels ? ids : []) {
      const [digest, json] = answer.panels?.[id] ?? [panels[id]];
      answered.set(id, { digest, version, content: json ? JSON.parse(json) : answered.get(id)?.content });
    }
  });
}
