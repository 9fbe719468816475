// Starts Dash, and then the page: events change the state, and the watchers draw it.

import { first, one, set } from "./base/dom.mjs";
import { refresh, state, watch } from "./base/state.mjs";
import { chartsBusy, renderCharts } from "./charts/turns.mjs";
import { startClicks } from "./controls/clicks.mjs";
import { renderControls } from "./controls/fields.mjs";
import { stopPlaying } from "./controls/play.mjs";
import { renderScene, startScene } from "./controls/scene.mjs";
import { renderSliders, startSliders } from "./controls/sliders.mjs";
import { actions, showAnswer } from "./pages/actions.mjs";
import { startEvents } from "./pages/events.mjs";
import { startUploads } from "./pages/files.mjs";
import { startPrinting } from "./pages/print.mjs";
import { fitting, startRadios } from "./pages/radios.mjs";
import { servedActions } from "./pages/served.mjs";
import { renderShell } from "./pages/shell.mjs";
import { completePanels, updatePanels } from "./server/answers.mjs";
import { addressPending, readAddress, writeAddress } from "./server/history.mjs";
import { adoptInputs, tellDash } from "./server/inputs.mjs";
import { allFree, free, receive, resolved, startHeartbeat } from "./server/queues.mjs";

function renderProgress() {
  const answering = !state.resting || !free("live");
  set(one("#verdict"), { ariaBusy: String(answering) });
  set(document.body.dataset, {
    settled: String(!answering && allFree() && !chartsBusy() && !addressPending() && !fitting()),
  });
}

function start() {
  if (!first("input[type=range]")) return void requestAnimationFrame(start);
  Object.assign(actions, servedActions);
  adoptInputs();
  startSliders(tellDash);
  startScene();
  startClicks();
  startUploads();
  startRadios();
  startHeartbeat();
  startPrinting(completePanels);
  startEvents();
  addEventListener("popstate", () => {
    stopPlaying();
    readAddress();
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
