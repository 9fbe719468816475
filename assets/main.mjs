// Starts Dash, and then the served page.

import { first } from "./base/dom.mjs";
import { startClicks } from "./controls/clicks.mjs";
import { stopPlaying } from "./controls/play.mjs";
import { renderScene, startScene } from "./controls/scene.mjs";
import { startSliders } from "./controls/sliders.mjs";
import { actions } from "./pages/actions.mjs";
import { startUploads } from "./pages/files.mjs";
import { startPrinting } from "./pages/print.mjs";
import { fitting, startRadios } from "./pages/radios.mjs";
import { servedActions } from "./pages/served.mjs";
import { showProgress } from "./pages/shell.mjs";
import { startPage } from "./pages/start.mjs";
import { addressPending, readAddress, writeAddress } from "./server/history.mjs";
import { adoptInputs, tellDash } from "./server/inputs.mjs";
import { COSTS, isFree, receive, resolved, startHeartbeat } from "./server/queues.mjs";
import { completePanels, updatePanels } from "./server/updates.mjs";

const renderProgress = () => showProgress(isFree("instant"), COSTS.every(isFree) && !addressPending() && !fitting());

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
  for (const listener of [stopPlaying, readAddress]) addEventListener("popstate", listener);
  startPage(updatePanels, renderScene, writeAddress, renderProgress);
}

// Dash's clientside callbacks. They return nothing: each ends in a change of state.
Object.assign((window.dash_clientside ??= /** @type {never} */ ({})), {
  fdtwr: { start: () => void setTimeout(start), receive },
});
new DashRenderer({ callback_resolved: resolved });
