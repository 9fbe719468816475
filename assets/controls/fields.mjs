// Shows the state in the fields, toggles and choosers, and turns what is typed or chosen into a change of state.
import { all, fixed, set } from "../base/dom.mjs";
import { opened, settings } from "../base/settings.mjs";
import { change, inForce, scenarioOf, state, strategies, tidy } from "../base/state.mjs";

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
export const shownValue = (/** @type {string} */ key) => inForce(key) ?? stateOf(key).value;

let rendered = { query: {}, states: {} };

export function renderControls() {
  if (rendered.query === state.query && rendered.states === states) return;
  rendered = { query: state.query, states };
  renderFields();
  for (const toggle of fixed(".toggles [data-set]:not(#ladder *)")) {
    const changes = Object.entries(JSON.parse(toggle.dataset.set)).filter(([, value]) => value !== null);
    set(toggle, { ariaPressed: String(changes.every(([key, value]) => inForce(key) === value)) });
  }
  for (const part of fixed("[data-when]")) {
    const [key, value] = part.dataset.when.split("=");
    set(part, { hidden: value === undefined ? !(key in state.query) : (inForce(key) ?? "") !== value });
  }
  renderStrategies();
  const folded = fixed("#folded .field").filter((field) => field.matches(".changed")).length;
  for (const count of fixed("#folded-count")) set(count, { textContent: folded ? `${folded} changed` : "" });
  for (const note of fixed("#preset-note"))
    set(note, { textContent: settings.presets[String(inForce("preset"))]?.note ?? "" });
}

function renderFields() {
  for (const field of fixed("input[data-key], select[data-key]")) {
    const { key, typed } = field.dataset;
    if (key in settings.parts) set(field, { placeholder: inForce(key) === undefined ? "varies" : "" });
    if (typed !== String(state.version)) set(field, { value: inFieldUnit(key) });
  }
  for (const label of fixed("[data-unit-of]")) {
    const key = label.getAttribute("data-unit-of") ?? "";
    const name = stateOf(key).unit?.[1] ?? label.getAttribute("data-unit") ?? "";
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
  for (const note of fixed("[data-apart]")) set(note, { textContent: nodesApart(note.dataset.apart) });
  for (const field of fixed("[data-slot]")) set(field, { hidden: stateOf(field.dataset.slot).unused ?? false });
}

function inFieldUnit(/** @type {string} */ key) {
  const [text, unit] = [String(shownValue(key) ?? ""), stateOf(key).unit];
  return unit && Number(text) ? tidy(Number(text) / unit[0], 6) : text;
}

/** The other way. What is no plain number goes to the server, with the field's unit unless it has its own. */
function inKeyUnit(/** @type {string} */ key, /** @type {string} */ text) {
  const { unit } = stateOf(key);
  if (!unit || !text.trim() || /[^\d\s.,/e+-]/i.test(text)) return text;
  return Number(text) ? tidy(Number(text) * unit[0]) : `${text} ${unit[1]}`;
}

/** Where one slider stands for three nodes that do not all follow it. */
function nodesApart(/** @type {string} */ general) {
  const keys = settings.parts[general];
  if (inForce(general) === undefined)
    return `${keys.map((key, index) => `${"ARB"[index]}: ${inForce(key)}`).join(", ")}.`;
  const apart = keys.flatMap((key, index) => (key in state.query ? "ARB"[index] : []));
  return apart.length ? `Not for ${apart.join(", ")}: set separately below.` : "";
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
  change({ ...(!kept && { strategy: null }), strategies: list }, { push: true });
}

/** What an `input` event on a field or a chooser means. */
export function edit(/** @type {HTMLInputElement | HTMLSelectElement} */ field) {
  const { key, includes } = field.dataset;
  if (field.id === "field-strategies") chooseStrategies(field.value);
  else if (includes && field instanceof HTMLInputElement) {
    const ids = settings.strategies.filter((id) => (id === includes ? field.checked : strategies().includes(id)));
    chooseStrategies(ids.length === settings.strategies.length ? "all" : ids.join());
  } else if (key === "preset") {
    const cleared = Object.fromEntries(Object.keys(scenarioOf()).map((each) => [each, null]));
    change({ ...cleared, preset: field.value }, { push: true });
  } else if (key) {
    field.dataset.typed = String(state.version + 1);
    // Choosing the other axis's parameter swaps the two.
    const other = key === "x" ? "y" : key === "y" ? "x" : null;
    const swap = other && inForce(other) === field.value ? { [other]: String(inForce(key)) } : {};
    change({ [key]: inKeyUnit(key, field.value), ...swap }, { push: field.matches("select") });
  }
}
