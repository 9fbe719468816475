// Starts Dash, and then the page: events change the state, and the watchers draw it.
import { click, press, showAnswer } from "./actions.mjs";
import { chartsBusy, redrawAll, renderCharts } from "./charts.mjs";
import { edit, renderControls } from "./controls.mjs";
import { around, one, set } from "./dom.mjs";
import { startUploads } from "./files.mjs";
import { bringForward, renderFrame } from "./frame.mjs";
import { addressPending, readAddress, writeAddress } from "./history.mjs";
import { updatePanels } from "./panels.mjs";
import { stopPlaying } from "./play.mjs";
import { startPrinting } from "./print.mjs";
import { allFree, free, receive, resolved, startHeartbeat } from "./queues.mjs";
import { fitting, startRadios } from "./radios.mjs";
import { renderScene, startScene } from "./scene.mjs";
import { renderSliders, slide, startSliders } from "./sliders.mjs";
import { refresh, state, watch } from "./state.mjs";
import { dark } from "./theme.mjs";
import { observePanels } from "./visibility.mjs";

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
  if (field?.type === "range") slide(field);
  else if (field) edit(field);
}

function start() {
  if (!one("input[type=range]")) return void requestAnimationFrame(start);
  startSliders();
  startScene();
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
    renderFrame,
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
Object.assign((window.dash_clientside ??= /** @type {any} */ ({})), {
  fdtwr: { start: () => void setTimeout(start), receive },
});
new DashRenderer({ callback_resolved: resolved });
