// Shows the state in the fields, toggles and choosers, and turns what is typed or chosen into a change of state.
import { all, around, fixed, set } from "../base/dom.mjs";
import { opened, settings } from "../base/settings.mjs";
import { change, inForce, lastingView, replaceScenario, state, strategies, tidy } from "../base/state.mjs";
import { commit, outdatedRefusals, preview, withdraw } from "../base/typing.mjs";
import { readable } from "../charts/caption.mjs";

/** @type {Record<string, Record<string, ControlState>>} by the panel that sent them */
const sent = { "control-states": opened.controls };
let states = opened.controls;

/** @type {(panel: string, controls: Record<string, ControlState>) => void} */
export function configure(panel, controls) {
  sent[panel] = controls;
  states = Object.assign({}, ...Object.values(sent));
}

/** @type {(key: string) => ControlState} */
export const stateOf = (key) => states[key] ?? {};
export const shownValue = (/** @type {string} */ key) => inForce(key) ?? stateOf(key).value ?? undefined;

/** @type {Record<string, {field: HTMLElement & {value: string}, unit?: Unit}>} by key: where it was typed, for as long as the text stays there */
const typed = {};
let rendered = { version: -1, query: {}, states: {} };

export function renderControls() {
  if (rendered.version === state.version && rendered.query === state.query && rendered.states === states) return;
  rendered = { version: state.version, query: state.query, states };
  renderFields();
  for (const toggle of fixed(".toggles [data-set]:not(#ladder *)")) {
    const changes = Object.entries(JSON.parse(toggle.dataset.set)).filter(([, value]) => value !== null);
    set(toggle, { ariaPressed: String(changes.every(([key, value]) => inForce(key) === value)) });
  }
  for (const part of fixed("[data-when]")) {
    const [key, sign, value] = part.dataset.when.split(/(!?=)/); // `key` alone means that it is set
    const applies = sign ? ((inForce(key) ?? "") === value) === (sign === "=") : key in state.query;
    set(part, { hidden: !applies });
  }
  renderStrategies();
  for (const count of fixed(".folded > summary .badge")) {
    const changed = all(".field.changed", count.closest("details") ?? count).length;
    set(count, { textContent: changed ? `${changed} changed` : "" });
  }
  for (const note of fixed("#preset-note")) set(note, { textContent: stateOf("preset").note ?? "" });
}

function renderFields() {
  for (const key in typed) if (state.draft?.key !== key && !(key in state.refusals)) delete typed[key];
  for (const field of fixed("input[data-key], select[data-key]")) {
    const { key } = field.dataset;
    if (key in settings.parts) set(field, { placeholder: shownValue(key) === undefined ? "varies" : "" });
    if (typed[key]?.field !== field) set(field, { value: textOf(field) });
  }
  for (const label of fixed("[data-unit-of]")) {
    const key = label.getAttribute("data-unit-of") ?? "";
    const name = unitOf(key)?.[1] ?? label.getAttribute("data-unit") ?? "";
    if (label.textContent === name) continue;
    const box = label.previousElementSibling;
    if (box) box.ariaLabel = box.ariaLabel?.replace(`(${label.textContent})`, `(${name})`) ?? null;
    label.textContent = name;
  }
  for (const reset of fixed("[data-resets]")) {
    const changed = reset.dataset.resets.split(" ").some((key) => key in state.query);
    reset.closest(".field")?.classList.toggle("changed", changed);
  }
  for (const note of fixed("[data-inert]")) set(note, { textContent: stateOf(note.dataset.inert).inert ?? "" });
  for (const note of fixed("[data-apart]")) set(note, { textContent: partsApart(note.dataset.apart) });
  for (const field of fixed("[data-slot]")) {
    const { unused = false, own = false } = stateOf(field.dataset.slot);
    set(field, { hidden: unused });
    field.classList.toggle("own", own);
  }
}

/** A field keeps its unit for as long as it holds typed text. */
const unitOf = (/** @type {string} */ key) => (typed[key] ?? stateOf(key)).unit;

function textOf(/** @type {HTMLElement} */ field) {
  const { key } = field.dataset;
  const variesByLink = field.matches("select") && new Set(settings.parts[key]?.map((part) => inForce(part))).size > 1;
  const text = variesByLink ? "" : String(shownValue(key) ?? "");
  if (key === "name" || !text || Number.isNaN(Number(text))) return text;
  return readable(Number(text) / (unitOf(key)?.[0] ?? 1));
}

function type(/** @type {HTMLElement & {value: string}} */ field, finished = false) {
  const { key } = field.dataset;
  typed[key] = { field, unit: unitOf(key) };
  preview(key, field.value.trim() ? inKeyUnit(key, field.value) : null, finished);
}

/** Its message stays until the server has answered. */
const tryAgain = (/** @type {HTMLElement & {value: string}} */ field) => type(field, true);

/** What is no plain number goes to the server, with the field's unit unless it has its own. @type {(key: string, text: string) => string} */
function inKeyUnit(key, text) {
  const unit = unitOf(key);
  if (!unit || /[^\d\s.,/e+-]/i.test(text)) return text;
  return Number(text) ? tidy(Number(text) * unit[0]) : `${text} ${unit[1]}`;
}

/** Enter commits a field, and tries a refused value again. Escape and Ctrl+Z take the value back, but in a dialog Escape only closes that. */
export function pressInField(/** @type {KeyboardEvent} */ event) {
  const field = around(event, "input[data-key]");
  // The browser's own undo would bring back a half-typed value.
  const undoes = field && (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z";
  if (undoes) event.preventDefault();
  if (!field || typed[field.dataset.key]?.field !== field) return;
  if (event.key === "Escape" && field.closest("dialog")) return commit();
  if (event.key === "Escape" || undoes) withdraw();
  if (event.key !== "Enter") return;
  if (field.dataset.key in state.refusals) tryAgain(field);
  else commit();
}

/** After another change: a value that clashed with other keys is tried again, or forgotten if no field holds it. */
export function reconsiderRefusals() {
  for (const key of outdatedRefusals()) {
    if (state.draft) return; // one at a time, and not under the user's fingers
    const clashed = state.refusals[key].some(({ keys }) => keys.some((other) => other !== key));
    if (!(key in typed)) delete state.refusals[key];
    else if (clashed) tryAgain(typed[key].field);
  }
}

/** Where one slider stands for three nodes or links that do not all follow it. */
function partsApart(/** @type {string} */ general) {
  const keys = settings.parts[general];
  const nameOf = (/** @type {string} */ key) => settings.wording[key].label.split(" ").at(-1);
  if (shownValue(general) === undefined)
    return `${keys.map((key) => `${nameOf(key)}: ${shownValue(key)}`).join(", ")}.`;
  const apart = keys.filter((key) => key in state.query).map(nameOf);
  return apart.length ? `Not for ${apart.join(", ")}: set separately.` : "";
}

function renderStrategies() {
  const ids = strategies();
  const same = (/** @type {string} */ list) =>
    String([...strategies({ strategies: list })].sort()) === String([...ids].sort());
  for (const groups of fixed("select#field-strategies"))
    set(groups, { value: all("option", groups).find(({ value }) => same(value))?.value ?? "" });
  for (const box of fixed("input[data-includes]")) {
    const checked = ids.includes(box.dataset.includes);
    set(box, { checked, disabled: checked && ids.length === 1 });
  }
  for (const offer of fixed('.toggles [data-set*=\'"strategy"\'], [data-key="strategy"] option')) {
    set(offer, { hidden: !ids.includes(offer.getAttribute("value") || JSON.parse(offer.dataset.set).strategy) });
  }
}

function chooseStrategies(/** @type {string} */ list) {
  const kept = strategies({ strategies: list }).includes(state.query.strategy);
  change({ ...(!kept && { strategy: null }), strategies: list });
}

/** What an `input` event on a field or a chooser means. */
export function edit(/** @type {HTMLInputElement | HTMLSelectElement} */ field) {
  const { key, includes } = field.dataset;
  if (field.id === "field-strategies") chooseStrategies(field.value);
  else if (includes && field instanceof HTMLInputElement) {
    const ids = settings.strategies.filter((id) => (id === includes ? field.checked : strategies().includes(id)));
    chooseStrategies(ids.length === settings.strategies.length ? "all" : ids.join());
  } else if (key === "preset") {
    const preset = field.value === settings.defaults.preset ? {} : { preset: field.value };
    replaceScenario(state.page, { .../** @type {Query} */ (preset), ...lastingView() }, field);
  } else if (field instanceof HTMLSelectElement && key) {
    // A choice for all links replaces those for single ones.
    const parts = Object.fromEntries((settings.parts[key] ?? []).map((part) => [part, null]));
    // Choosing the other axis's parameter swaps the two.
    const other = { x: "y", y: "x" }[key];
    const swap = other && inForce(other) === field.value ? { [other]: String(inForce(key)) } : {};
    change({ ...parts, [key]: field.value, ...swap });
  } else if (key) type(field);
}
