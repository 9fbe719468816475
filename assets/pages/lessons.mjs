// A lesson's step: judges a typed answer, and in presenter mode fits the step to the screen.
import { all, around, first, one, set } from "../base/dom.mjs";
import { readNumber } from "../base/numbers.mjs";
import { change, inForce, state, tidy } from "../base/state.mjs";

const SMALLEST_TYPE_PX = 12;
const WINDOW_EM = 30; // the window is at least so many times as high as a slide's type
let answerIsDue = false;
let [fitted, replied] = ["", ""];
let checked = ""; // the text in the reply's field that was last judged, or found unreadable

export const isSlide = () => state.page === "learn" && "lesson" in state.query && state.query.present === "on";
/** The step's element, unless it still shows an earlier state. */
export function currentStep() {
  const step = state.page === "learn" ? first("#lesson .step") : null;
  return step?.dataset.place === `${state.query.lesson} ${inForce("step")} ${state.query.guess ?? ""}` ? step : null;
}

export function pressInReply(/** @type {KeyboardEvent} */ event) {
  if (event.key === "Enter" && around(event, "#reply")) checkReply();
}

/** Whether a reply has been typed, and not yet checked. */
export function replyIsWaiting() {
  const text = first("input#reply")?.value ?? "";
  return text.trim() !== "" && text !== checked;
}

const judging = () => JSON.parse(one("#reply").dataset.judging ?? "");
/** @type {(step: HTMLElement, reply: string) => string} */
const replyAt = (step, reply) => `${step.dataset.place} ${reply}`;

export function checkReply() {
  const [{ value: text }, { takes }] = [one("input#reply"), judging()];
  const value = readNumber(text, takes);
  const isNumber = Math.abs(value) < 1e15;
  checked = text;
  if (!isNumber) {
    const fault = text.trim() ? `“${text}” is not understood. ` : "";
    one("#reply-message").textContent = `${fault}Give a number${takes.name && `, in ${takes.name}`}.`;
    // The judgement of the last reply goes, but the text stays to be mended.
    replied = replyAt(one("#lesson .step"), "");
    if ("reply" in state.query) change({ reply: null });
    return;
  }
  one("#reply-message").textContent = "";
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
  const explanation = answerIsDue && first(".reveal", step);
  if (explanation)
    for (const part of [one("#lesson-figure .plot"), explanation]) part.scrollIntoView({ block: "nearest" });
  answerIsDue = false;
}

function renderReply(/** @type {HTMLElement} */ step) {
  const [{ answer, tolerance }, { reply = "" }] = [judging(), state.query];
  const now = replyAt(step, reply);
  if (replied !== now) {
    one("input#reply").value = reply;
    one("#reply-message").textContent = "";
    checked = reply;
  }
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
