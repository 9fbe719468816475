// Sweeps one slider to and fro until it is stopped.

import { setDragging } from "../base/state.mjs";
import { reveal, slideTo, stopAt, stopsOf } from "./sliders.mjs";

const SWEEP_MS = 6000;
const CALM = { everyMs: 1500, strides: 8 }; // for those who asked for reduced motion
/** @type {{button: HTMLElement, timer: number} | null} */
let running = null;

export function stopPlaying() {
  if (!running) return;
  clearInterval(running.timer);
  running.button.ariaPressed = "false";
  running = null;
  setDragging(false);
}

export function togglePlay(/** @type {HTMLElement} */ button) {
  const again = running?.button === button;
  stopPlaying();
  if (again) return;
  const key = button.dataset.sweeps;
  const stops = stopsOf(key);
  const last = stops.length - 1;
  const calm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  let place = stopAt(key);
  let direction = 1;
  const advance = () => {
    if (place === 0 || place === last) direction = place ? -1 : 1;
    place = Math.min(Math.max(place + direction * (calm ? Math.round(last / CALM.strides) : 1), 0), last);
    slideTo(key, stops[place]);
  };
  running = { button, timer: setInterval(advance, calm ? CALM.everyMs : SWEEP_MS / last) };
  button.ariaPressed = "true";
  reveal(button);
  setDragging(true, true);
  advance();
}
