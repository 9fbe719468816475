// A lesson's step: judges a typed answer, and in presenter mode runs the steps as a slide show.
import { all, around, first, one, set } from "../base/dom.mjs";
import { readNumber } from "../base/numbers.mjs";
import { change, inForce, state, tidy } from "../base/state.mjs";

/** @type {Record<string, string>} */
const CLICKER = { ArrowRight: "forward", PageDown: "forward", ArrowLeft: "back", PageUp: "back" };
const SMALLEST_TYPE_PX = 12;
const WINDOW_EM = 30; // the window is at least so many times as high as a slide's type
/** @type {string[]} the selectors of controls that keys have asked for. Each waits until its step is on the page. */
const pressed = [];
let answerIsDue = false;
let [fitted, replied] = ["", ""];

export const isSlide = () => state.page === "learn" && "lesson" in state.query && state.query.present === "on";
/** The step's element, unless it still shows an earlier state. */
function currentStep() {
  const step = state.page === "learn" ? first("#lesson .step") : null;
  return step?.dataset.place === `${state.query.lesson} ${inForce("step")} ${state.query.guess ?? ""}` ? step : null;
}

export function pressInLesson(/** @type {KeyboardEvent} */ event) {
  const { key } = event;
  if (key === "Enter" && around(event, "#reply")) checkReply();
  if (!isSlide() || event.ctrlKey || event.metaKey || event.altKey || first("dialog[open]")) return;
  // A clicker's page keys always count. Other keys belong to the control that has the focus, if it uses them.
  const keepers = key in CLICKER ? ".entry, select, [type=range]" : ".entry, select";
  if (!key.startsWith("Page") && around(event, keepers)) return;
  if (/^[\d.,-]$/.test(key) && first("#reply")) return beginReply(one("input#reply"));
  if (key in CLICKER) pressed.push(`[data-clicker="${CLICKER[key]}"]`);
  else if (/^[1-9]$/.test(key)) pressed.push(`.choice:nth-child(${key})`);
  else return;
  event.preventDefault();
  followClicker();
}

/** The key that was pressed then types into the field. */
function beginReply(/** @type {HTMLElement & {select: () => void}} */ field) {
  field.focus();
  field.select();
}

function followClicker() {
  if (!isSlide()) pressed.length = 0;
  const step = currentStep();
  if (step && pressed.length) first(pressed.splice(0, 1)[0], step)?.click();
  if (step && step === currentStep() && pressed.length) followClicker();
}

const judging = () => JSON.parse(one("#reply").dataset.judging ?? "");

export function checkReply() {
  const [{ value: text }, { takes }] = [one("input#reply"), judging()];
  const value = readNumber(text, takes);
  const isNumber = Math.abs(value) < 1e15;
  const fault = text.trim() ? `“${text}” is not understood. ` : "";
  one("#reply-message").textContent = isNumber ? "" : `${fault}Give a number${takes.name && `, in ${takes.name}`}.`;
  if (!isNumber) return;
  if (isSlide()) one("#reply").blur(); // so that the arrow keys turn the slides again
  expectAnswer();
  change({ guess: "0", reply: tidy(value) });
}

export const expectAnswer = () => void (answerIsDue = true);

export function renderLesson() {
  const step = currentStep();
  if (!step) return;
  if (first("#reply", step)) renderReply(step);
  else replied = "";
  fitSlide(step);
  // On a small screen the figure is below the question. The explanation stays in view with it.
  const explanation = answerIsDue && !isSlide() && first(".reveal", step);
  if (explanation)
    for (const part of [one("#lesson-figure .plot"), explanation]) part.scrollIntoView({ block: "nearest" });
  answerIsDue = false;
  if (pressed.length) queueMicrotask(followClicker);
}

function renderReply(/** @type {HTMLElement} */ step) {
  const [{ answer, tolerance }, { reply = "" }] = [judging(), state.query];
  const now = `${step.dataset.place} ${reply}`;
  if (replied !== now) one("input#reply").value = reply;
  replied = now;
  const isRight = Math.abs(Number(reply) - answer) <= tolerance * (1 + 1e-9);
  for (const word of all("#judgement")) set(word, { textContent: reply && (isRight ? "Right. " : "Not so. ") });
}

/** Sets the step in the largest type at which all of it fits. */
function fitSlide(/** @type {HTMLElement} */ step) {
  const box = one("#lesson");
  const now = isSlide() ? `${step.dataset.place} ${innerWidth} ${innerHeight}` : "";
  if (fitted === now) return;
  fitted = now;
  for (let size = Math.floor(innerHeight / WINDOW_EM); now && size >= SMALLEST_TYPE_PX; size--) {
    box.style.setProperty("--type", `${size}px`);
    if (box.scrollHeight <= box.clientHeight) break;
  }
}
