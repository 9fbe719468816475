// Hands the document's events to the controls. A served page and a page in one file both start this.
import { around, one } from "../base/dom.mjs";
import { refresh } from "../base/state.mjs";
import { observePanels } from "../base/visibility.mjs";
import { dark } from "../charts/theme.mjs";
import { redrawAll } from "../charts/turns.mjs";
import { edit } from "../controls/fields.mjs";
import { startFrames } from "../controls/frames.mjs";
import { stopPlaying } from "../controls/play.mjs";
import { slide } from "../controls/sliders.mjs";
import { click, press } from "./actions.mjs";
import { bringForward } from "./shell.mjs";

function input(/** @type {Event} */ event) {
  const field = around(event, "input, select");
  stopPlaying();
  if (field instanceof HTMLInputElement && field.type === "range") slide(field);
  else if (field) edit(field);
}

export function startEvents() {
  one("#trouble").hidden = !("lasts" in one("#trouble").dataset); // the page has started; see start-check.js
  observePanels();
  startFrames();
  document.addEventListener("click", click);
  document.addEventListener("input", input);
  document.addEventListener("keydown", press);
  document.addEventListener("visibilitychange", stopPlaying);
  document.addEventListener(
    "pointerdown",
    (event) => around(event, ".slider, [data-node], .plot") && stopPlaying(),
    true,
  );
  for (const name of ["pointerover", "pointerleave", "pointerdown", "focusin", "focusout"])
    document.body.addEventListener(name, bringForward);
  dark.addEventListener("change", () => {
    redrawAll();
    refresh();
  });
}
