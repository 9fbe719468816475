// The sliders: a range input in each place. They are Dash's on a served page, but for those that only lessons have.

import { all, around, element, first, fixed, one, set } from "../base/dom.mjs";
import { settings } from "../base/settings.mjs";
import { activate, approach, change, dragUntilRelease, state, tidy } from "../base/state.mjs";
import { settingText } from "../charts/caption.mjs";
import { shownValue, stateOf } from "./fields.mjs";

const STRIDES = [16, 8, 4, 2];
const NEAR_STOPS = 12; // nearer than this, a stop gains little by being nearer still
const HOVER_MS = 60; // a pointer that only crosses a slider prefetches nothing
/** @type {WeakMap<object, string[]>} */
const madeStops = new WeakMap();
/** @type {HTMLInputElement | null} the slider that was dragged, until it has been told where it came to rest */
let dragged = null;
let frameRequest = 0;
/** @type {(input: HTMLInputElement, properties: Record<string, string>) => void} */
let setOwnedRange = Object.assign;

/** Every value that a slider can take. */
export function stopsOf(/** @type {string} */ key) {
  const control = stateOf(key);
  const [min, max, step] = control.span ?? [0, 0, 1];
  const even = () =>
    Array.from({ length: Math.floor((max - min) / step + 1e-9) + 1 }, (_, index) => min + index * step);
  const stops = madeStops.get(control) ?? (control.stops ?? even()).map((value) => tidy(value));
  madeStops.set(control, stops);
  return stops;
}

/** The stop nearest to the key's value. Only the server reads a value with a unit, a comma or a %. */
export function stopAt(/** @type {string} */ key) {
  const plain = Number(shownValue(key) || NaN);
  const value = Number.isFinite(plain) ? plain : (stateOf(key).at ?? 0);
  const gaps = stopsOf(key).map((stop) => Math.abs(Number(stop) - value));
  return gaps.indexOf(Math.min(...gaps));
}

/** @type {(key: string) => import("../base/state.mjs").Control} */
function controlOf(key) {
  const positions = ({ spread } = { spread: false }) => {
    const [stops, here] = [stopsOf(key), stopAt(key)];
    return inPrefetchOrder(stops.length, here, spread).map((index) => [stops[index]]);
  };
  return { keys: [key], positions };
}

/**
 * The numbers of a slider's stops, nearest first. To `spread` them, every 16th counts as 16 times nearer, every 8th
 * as 8 times, and so on.
 * @type {(count: number, here: number, spread: boolean) => number[]}
 */
export function inPrefetchOrder(count, here, spread) {
  const stride = (/** @type {number} */ index) => STRIDES.find((each) => spread && index % each === 0) ?? 1;
  const distance = (/** @type {number} */ index) =>
    index === here ? 0 : (Math.abs(index - here) + NEAR_STOPS) / stride(index);
  return [...Array(count).keys()].sort((a, b) => distance(a) - distance(b));
}

/** @type {(key: string, value: string) => void} */
export function slideTo(key, value) {
  activate(controlOf(key));
  change({ [key]: value }, { control: key });
}

/** On a phone, what a slider changes most comes into view above the controls. In a lesson, that is its figure. */
export function reveal(/** @type {Element} */ control) {
  const id = control.closest("[data-changes]")?.getAttribute("data-changes");
  const isPhone = Boolean(one(".dock-handle").offsetParent);
  // At the top, the figure stays whole when the text above it grows.
  if (state.page === "learn") one("#lesson-figure").scrollIntoView({ block: isPhone ? "start" : "nearest" });
  else if (id && isPhone) one(`#${id}`).scrollIntoView({ block: "nearest" });
}

export function renderSliders() {
  for (const place of fixed("[data-slider]")) {
    const key = place.dataset.slider;
    const { span, stops } = stateOf(key);
    if (!span) continue;
    const input = one("input", place);
    const [values, here] = [stopsOf(key), stopAt(key)];
    // A range input is even, so a logarithmic one counts its stops.
    const [min, max, step] = (stops ? [0, stops.length - 1, 1] : span).map(String);
    const value = stops ? String(here) : values[here];
    const shown =
      input.min === min && input.max === max && input.step === step && Number(input.value) === Number(value);
    if (!(state.dragging && input === dragged) && (!shown || input === dragged)) {
      (input.parentElement === place ? Object.assign : setOwnedRange)(input, { min, max, step, value });
      if (input === dragged) dragged = null;
    }
    const text = settingText(key, shownValue(key) ?? "varies");
    set(input, { ariaValueText: text });
    spellOut(key, text);
    place.style.setProperty("--fill", String(here / (values.length - 1)));
  }
}

/** A field keeps its unit. Where another suits the value, that stands in place of the help. @type {(key: string, text: string) => void} */
function spellOut(key, text) {
  const [note] = fixed(`.slider-row:has([data-slider="${key}"]) + p.help`);
  const { unit = "" } = settings.wording[key];
  if (!note || !(unit in settings.theme.units)) return;
  note.title ||= note.textContent;
  const other = Number(shownValue(key)) > 0 && !text.endsWith(` ${stateOf(key).unit?.[1] ?? unit}`);
  // A small screen shows only what is kept, and must not shift under a drag.
  if (state.resting) note.classList.toggle("kept", other);
  set(note, { textContent: other || note.matches(".kept") ? `That is ${text}.` : note.title });
}

/** What an `input` event on a slider means. */
export function slide(/** @type {HTMLInputElement} */ input) {
  const key = input.closest("[data-slider]")?.getAttribute("data-slider") ?? "";
  slideTo(key, stateOf(key).stops ? stopsOf(key)[input.valueAsNumber] : tidy(input.valueAsNumber));
}

/** A mouse reports more often than a screen shows. So a drag is followed once a frame, and Dash hears of it at its end. */
function drag(/** @type {Event} */ event) {
  if (event.target !== dragged || !state.dragging) return;
  event.stopPropagation();
  frameRequest ||= requestAnimationFrame(catchUp);
}

function catchUp() {
  if (!frameRequest) return;
  cancelAnimationFrame(frameRequest);
  frameRequest = 0;
  if (dragged) slide(dragged);
}

/** A place that is still empty gets a plain input. @param tellOwner of the others, whose values are not ours to write */
export function startSliders(tellOwner = setOwnedRange) {
  setOwnedRange = tellOwner;
  one("#shell").addEventListener("input", drag);
  for (const name of ["pointerup", "pointercancel"]) addEventListener(name, catchUp, { capture: true });
  let hoverTimer = 0;
  for (const place of all("[data-slider]")) {
    const key = place.dataset.slider;
    const id = first(`#slider-${key}`) ? `slider-lesson-${key}` : `slider-${key}`;
    if (!place.firstChild) place.append(element("input", "", { type: "range", id }));
    one("input", place).setAttribute("aria-label", place.dataset.label);
    const prefetch = () => approach(controlOf(key));
    const row = place.closest(".slider-row") ?? place; // with its play button
    row.addEventListener("pointerenter", () => (hoverTimer = setTimeout(prefetch, HOVER_MS)));
    row.addEventListener("pointerleave", () => clearTimeout(hoverTimer));
    row.addEventListener("focusin", prefetch);
    place.addEventListener("pointerdown", (event) => {
      if (event.button || !around(event, "input")) return;
      reveal(place);
      prefetch();
      dragUntilRelease();
      dragged = one("input", place);
    });
  }
}
