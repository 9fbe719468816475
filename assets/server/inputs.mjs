// On a served page the sliders are Dash's range inputs. Each moves into its place beside its label.
import { all, one } from "../base/dom.mjs";

export function adoptInputs() {
  // React hears only what happens inside its root, so the whole page moves in there first.
  const focused = document.activeElement;
  one("#react-entry-point").append(one("#shell"));
  for (const place of all("[data-slider]:not([data-for-lessons] *)")) {
    const input = one(`#slider-${place.dataset.slider}`);
    place.append(input.parentElement ?? input);
  }
  if (focused instanceof HTMLElement) focused.focus();
}

/** @type {(input: HTMLInputElement, properties: object) => void} */
export const tellDash = (input, properties) => dash_clientside.set_props(input.id, properties);
