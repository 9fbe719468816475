// A file has answers only at its sliders' stops, so a typed value goes to the nearest one, and the field says so.
import { around, one } from "../base/dom.mjs";
import { readNumber } from "../base/numbers.mjs";
import { state, tidy } from "../base/state.mjs";
import { settingText } from "../charts/caption.mjs";
import { shownValue, stateOf } from "../controls/fields.mjs";
import { stopPlaying } from "../controls/play.mjs";
import { slideTo, stopsOf } from "../controls/sliders.mjs";
import { nearest } from "./contents.mjs";

/** @type {{place: HTMLElement, version: number} | null} it lasts until the next change */
let note = null;

function typed(/** @type {Event} */ event) {
  const field = around(event, "input.entry");
  if (!field) return;
  event.stopPropagation();
  stopPlaying();
  const { key } = field.dataset;
  const [{ takes }, text] = [stateOf(key), field.value.trim()];
  if (event.type !== "change" || !takes) return;
  const [stops, value] = [stopsOf(key), readNumber(text, takes)];
  const stop = Number.isFinite(value) && stops[nearest(stops.map(Number), value)];
  if (stop) slideTo(key, stop);
  field.value = String(shownValue(key));

  const [least, most, here] = [stops[0], stops[stops.length - 1], field.value].map((each) => settingText(key, each));
  const place = one(`[data-message="${key}"]`);
  place.classList.toggle("calm", Boolean(stop));
  if (!stop) place.textContent = text && `“${text}” is not understood. Give a number from ${least} to ${most}.`;
  else if (tidy(value, 9) === tidy(Number(stop), 9)) place.textContent = "";
  else place.textContent = `Moved to ${here}, the nearest value to ${text} that this file holds.`;
  note = { place, version: state.version };
}

export function renderTypingNote() {
  if (!note || note.version === state.version) return;
  note.place.textContent = "";
  note = null;
}

export function startTyping() {
  for (const name of ["input", "change"]) one("#controls").addEventListener(name, typed);
}
