// Starts Dash, and then the page: events change the state, and the watchers draw it.

import { around, first, one, set } from "./base/dom.mjs";
import { refresh, state, watch } from "./base/state.mjs";
import { observePanels } from "./base/visibility.mjs";
import { dark } from "./charts/theme.mjs";
import { chartsBusy, redrawAll, renderCharts } from "./charts/turns.mjs";
import { startClicks } from "./controls/clicks.mjs";
import { edit, renderControls } from "./controls/fields.mjs";
import { startFrames } from "./controls/frames.mjs";
import { stopPlaying } from "./controls/play.mjs";
import { renderScene, startScene } from "./controls/scene.mjs";
import { renderSliders, slide, startSliders } from "./controls/sliders.mjs";
import { click, press, showAnswer } from "./pages/actions.mjs";
import { startUploads } from "./pages/files.mjs";
import { startPrinting } from "./pages/print.mjs";
import { fitting, startRadios } from "./pages/radios.mjs";
import { bringForward, renderShell } from "./pages/shell.mjs";
import { updatePanels } from "./server/answers.mjs";
import { addressPending, readAddress, writeAddress } from "./server/history.mjs";
import { allFree, free, receive, resolved, startHeartbeat } from "./server/queues.mjs";

function renderProgress() {
  const answering = !state.resting || !free("live");
  set(one("#verdict"), { ariaBusy: String(answering) });
  set(document.body.dataset, {
    settled: String(!answering && allFree() && !chartsBusy() && !addressPending() && !fitting()),
  });
}

function input(/** @type {Event} */ event) {
  const field = around(event, "input, select");
  stopPlaying();
  if (field instanceof HTMLInputElement && field.type === "range") slide(field);
  else if (field) edit(field);
}

function start() {
  if (!first("input[type=range]")) return void requestAnimationFrame(start);
  startSliders();
  startScene();
  startFrames();
  startClicks();
  startUploads();
  startRadios();
  startHeartbeat();
  startPrinting();
  observePanels();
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
  addEventListener("popstate", () => {
    stopPlaying();
    readAddress();
  });
  dark.addEventListener("change", () => {
    redrawAll();
    refresh();
  });
  // Before the panels, the controls say which of them show; after, the panels have said what the controls offer.
  const watchers = [
    renderShell,
    renderControls,
    updatePanels,
    renderControls,
    renderSliders,
    renderScene,
    renderCharts,
  ];
  [...watchers, showAnswer, writeAddress, renderProgress].forEach(watch);
  refresh();
}

// Dash's clientside callbacks. They return nothing: each ends in a change of state.
Object.assign((window.dash_clientside ??= /** @type {never} */ ({})), {
  fdtwr: { start: () => void setTimeout(start), receive },
});
new DashRenderer({ callback_resolved: resolved });
