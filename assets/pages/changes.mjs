// The line under the main sliders that lists all that differs from the preset, each item with its own reset.
import { all, element, one, set } from "../base/dom.mjs";
import { state } from "../base/state.mjs";
import { changedKeys, settingWithLabel } from "../charts/caption.mjs";
import { stateOf } from "../controls/fields.mjs";

const line = one("#changes");
const MAIN_KEYS = all(".sliders [data-slider]").map(({ dataset }) => dataset.slider);

/** Items come and go only at rest, so that nothing shifts during a drag. */
export function renderChanges() {
  const items = itemsNow();
  const shown = all("button", line);
  if (!state.dragging && String(shown.map(({ dataset }) => dataset.set)) !== String([...items.keys()])) {
    const hadFocus = line.contains(document.activeElement);
    const buttons = [...items.keys()].map((reset) => {
      const button = element("button", "", { type: "button", className: "chip" });
      button.dataset.set = reset;
      return button;
    });
    line.replaceChildren(...(buttons.length ? [element("span", "Changed:"), ...buttons] : []));
    if (hadFocus) (buttons[0] ?? one(".sliders .entry")).focus({ preventScroll: true });
  }
  for (const button of all("button", line)) {
    const text = items.get(button.dataset.set);
    if (text) set(button, { textContent: text, ariaLabel: `Reset ${text}`, title: "Reset to the preset" });
  }
}

/** Each item's words, by the changes that reset it. What has no main slider comes first. */
function itemsNow() {
  const { radio } = stateOf("preset");
  const keys = changedKeys(state.query);
  const ofTheRadio = keys.filter((key) => radio?.keys.includes(key));
  const others = keys.filter((key) => !ofTheRadio.includes(key));
  others.sort((a, b) => Number(MAIN_KEYS.includes(a)) - Number(MAIN_KEYS.includes(b)));
  const reset = (/** @type {string[]} */ some) => JSON.stringify(Object.fromEntries(some.map((key) => [key, null])));
  const items = others.map((key) => [reset([key]), settingWithLabel(key, state.query[key])]);
  if (radio && ofTheRadio.length) items.unshift([reset(radio.keys.filter((key) => key in state.query)), radio.label]);
  return new Map(/** @type {[string, string][]} */ (items));
}
