// Keeps the panels up to date: from the frames fetched ahead while the hand moves, and from the server at rest.
import { contentsNow, fetchAhead, leading } from "./ahead.mjs";
import { showChart } from "./charts.mjs";
import { configure } from "./controls.mjs";
import { withoutWebGL } from "./depth.mjs";
import { all, morph } from "./dom.mjs";
import { refused } from "./notices.mjs";
import { ask, askAtOnce, free, inDoubt } from "./queues.mjs";
import { settings } from "./settings.mjs";
import { moving, state } from "./state.mjs";
import { inView } from "./visibility.mjs";

/** @typedef {{element: HTMLElement, ids: string[], queue: string, stepped: boolean, paintedAt: number}} Place */

const PATIENCE_MS = 400; // for which a panel that is not made ahead may lag without saying so
/** @type {Place[]} */
const places = all("[data-panel]").map((element) => {
  const ids = element.dataset.panel.split(" ");
  return { element, ids, queue: element.dataset.queue, stepped: settings.ahead.panels.includes(ids[0]), paintedAt: 0 };
});
/** @type {Map<string, {digest: string, content: any, version: number}>} the server's last answer for each id */
const answered = new Map();
/** @type {Map<string, any>} */
const painted = new Map();
let refusedVersion = -1;

const current = (/** @type {string} */ id) => answered.get(id)?.version === state.version;
const showing = (/** @type {Place} */ { element }) => !element.closest("[hidden], dialog:not([open])");
const seen = (/** @type {Place} */ { element }) => inView(element);

export function updatePanels() {
  const frame = contentsNow();
  const shown = places.filter(showing);
  for (const place of shown) paint(place, frame);
  if (refusedVersion === state.version) return;
  fetchAhead(shown.filter((place) => place.stepped && seen(place)).flatMap(({ ids }) => ids));

  const outdated = shown.filter(({ ids }) => !ids.every(current));
  // Under a moving hand: only what is in view, and not what the frames will bring.
  const led = !state.resting && leading() && (state.held || frame !== null);
  const urgent = (/** @type {Place} */ place) =>
    seen(place) && !(place.stepped && led) && !("lazy" in place.element.dataset);
  const live = outdated.filter((place) => place.queue === "live" && (!(led || state.held) || urgent(place)));
  if (free("live") && (live.length || inDoubt())) request("live", live);
  // The slow one that has waited longest, so that a drag does not starve the others.
  const age = (/** @type {Place} */ { ids }) => answered.get(ids[0])?.version ?? -1;
  const slow = outdated.filter((place) => place.queue === "slow" && seen(place)).sort((a, b) => age(a) - age(b));
  if (free("slow") && slow.length) request("slow", slow.slice(0, 1));
}

/**
 * A panel that can be made ahead shows only what belongs to the present state, or else fades.
 * The others show an overtaken answer too, since otherwise they would stand still through a drag.
 * @type {(place: Place, frame: Record<string, any> | null) => void}
 */
function paint(place, frame) {
  const { element, ids, stepped } = place;
  const lastGood = refusedVersion === state.version;
  const contents = ids.map((id) => (current(id) || lastGood || !stepped ? answered.get(id)?.content : frame?.[id]));
  ids.forEach((id, index) => {
    const content = contents[index];
    if (!content || content === painted.get(id)) return;
    painted.set(id, content);
    place.paintedAt = performance.now();
    if (content.controls) configure(id, content.controls);
    else if (content.html === undefined) showChart(element, content);
    else morph(element, content.html);
  });
  const lagging =
    place.queue === "slow" || (state.version > 0 && (stepped || performance.now() - place.paintedAt > PATIENCE_MS));
  const right = lastGood || ids.every(current) || (stepped && contents.every(Boolean));
  element.classList.toggle("waiting", lagging && !right);
}

/** For print: brings every panel of the page up to date before it returns, in view or not. */
export function completePanels() {
  for (const place of places.filter(showing)) {
    if (!place.ids.every(current)) request(place.queue, [place], askAtOnce);
    paint(place, null);
  }
}

/** @type {(queue: string, wanted: Place[], send?: typeof ask) => void} */
function request(queue, wanted, send = ask) {
  const { version, query } = state;
  const ids = wanted.flatMap((place) => place.ids);
  const panels = Object.fromEntries(ids.map((id) => [id, answered.get(id)?.digest ?? ""]));
  send(queue, { panels, moving: moving(), flat: withoutWebGL() }, (answer) => {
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
