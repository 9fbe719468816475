// Asks the server through Dash's callbacks, with one request in flight for each queue.
// Left to itself, Dash sends every slider value and discards the answers that were overtaken,
// so that over a slow network nothing is painted until the drag ends.

import { settings } from "../base/settings.mjs";
import { queryText, refresh, state } from "../base/state.mjs";
import { connected } from "./notices.mjs";

/**
 * @typedef {object} Answer
 * @property {number} serial
 * @property {Problem[]} problems
 * @property {Record<string, [string, string]>} [panels] the digest and JSON of each that has changed
 * @property {Record<string, string | null>} [ahead] the queue, if any, on which each panel can be made ahead
 * @property {boolean} [busy]
 */
/** @typedef {{timer: number, flight?: {serial: number, take: (answer: Answer) => void}}} Queue */

const HEARTBEAT_MS = 5000;
/** @type {Record<string, Queue>} A queue's timer runs while it waits for an answer, or pauses after a failure. */
const queues = Object.fromEntries(Object.keys(settings.queues).map((name) => [name, { timer: 0 }]));
let serial = 0;
let failures = 0;

export const free = (/** @type {string} */ name) => !queues[name].timer;
export const allFree = () => Object.keys(queues).every(free);
export const inDoubt = () => failures > 0;

/**
 * @param {string} name of a queue that is free
 * @param {object} request beyond the present page and query
 * @param {(answer: Answer) => void} take not called if the request fails
 */
export function ask(name, request, take) {
  const queue = queues[name];
  queue.flight = { serial: ++serial, take };
  queue.timer = setTimeout(() => fail(queue), settings.queues[name] * 1000);
  dash_clientside.set_props(`${name}-request`, { data: { serial, page: state.page, query: queryText(), ...request } });
}

/** The same callback, without Dash's renderer, since printing cannot wait for a promise. @type {typeof ask} */
export function askAtOnce(name, request, take) {
  const [id, property] = [`${name}-answer`, "data"];
  const value = { serial: 0, page: state.page, query: queryText(), ...request };
  const inputs = [{ id: `${name}-request`, property, value }];
  const changedPropIds = [`${name}-request.${property}`];
  const call = new XMLHttpRequest();
  call.open("POST", `${settings.prefix}_dash-update-component`, false);
  call.setRequestHeader("Content-Type", "application/json");
  try {
    call.send(JSON.stringify({ output: `${id}.${property}`, outputs: { id, property }, inputs, changedPropIds }));
  } catch {
    return; // without a server, what is on the screen is printed
  }
  if (call.status === 200) take(JSON.parse(call.responseText).response[id][property]);
}

/** The clientside callback of every answer. */
export function receive(/** @type {Answer} */ answer) {
  const queue = Object.values(queues).find(({ flight }) => flight?.serial === answer.serial);
  if (!queue) return;
  failures = 0;
  connected(true);
  queue.flight?.take(answer);
  release(queue, answer.busy ? 1000 : 0);
}

/**
 * Dash's renderer calls this after every callback, and reports a failed request nowhere else.
 * @type {(callback: {output: unknown}, result: {error?: unknown, payload?: {inputs?: {value?: Answer}[]}}) => void}
 */
export function resolved(callback, result) {
  const queue = queues[String(callback.output).split("-answer")[0]];
  const sent = result.payload?.inputs?.[0]?.value?.serial;
  if (result.error && queue?.flight && (sent ?? queue.flight.serial) === queue.flight.serial) fail(queue);
}

/** @type {(queue: Queue, pauseMs: number) => void} */
function release(queue, pauseMs) {
  clearTimeout(queue.timer);
  queue.flight = undefined;
  queue.timer = pauseMs && setTimeout(() => release(queue, 0), pauseMs);
  refresh();
}

/** One lost request is retried without a word: a server process may just have been replaced. */
function fail(/** @type {Queue} */ queue) {
  failures += 1;
  connected(failures < 2);
  release(queue, Math.min(150 * failures ** 2, 1500));
}

async function heartbeat() {
  if (document.hidden || failures || !free("live")) return;
  const health = fetch(`${settings.prefix}alive`, { signal: AbortSignal.timeout(HEARTBEAT_MS) });
  const alive = await health.then((response) => (response.ok ? response.text() : "")).catch(() => "");
  if (!alive && free("live")) fail(queues.live);
}

export const startHeartbeat = () => void setInterval(heartbeat, HEARTBEAT_MS);
