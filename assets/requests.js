// Keeps the panels in view up to date, with one request in flight for each lane.
// Left to itself, Dash sends every slider value and discards the answers that were overtaken,
// so that over a slow network nothing is painted until the drag ends.
(window.fdtwr ??= {}).requests = (() => {
  const AHEAD_PX = 120;
  const STRIP_PX = 50;
  const HEARTBEAT_MS = 5000;
  const lanes = { live: { patienceMs: 8000 }, slow: { patienceMs: 90000 } };
  const panels = new Map(); // id -> { digest, version }
  let serial = 0;
  let refusedVersion = -1;
  let failures = 0;
  let restTimer = null;

  const idsOf = (element) => element.dataset.panel.split(" ");
  const outdated = (element) => idsOf(element).some((id) => panels.get(id)?.version !== fdtwr.state.version);

  /** A chart counts once a useful strip of its plot shows; a slow one is asked for a little ahead. */
  function inView(element) {
    const slow = element.dataset.queue === "slow";
    const plot = !slow && element.querySelector(":scope > .plot");
    const { top, bottom } = (plot || element).getBoundingClientRect();
    const reach = slow ? AHEAD_PX : plot ? -STRIP_PX : 0;
    return bottom >= -reach && top <= innerHeight + reach;
  }

  /** Under a moving slider, only what is in view. Slow panels always wait to be seen. */
  function wanted(name) {
    const shown = [...document.querySelectorAll(`[data-queue="${name}"]`)].filter(
      (element) => outdated(element) && !element.closest("[hidden], dialog:not([open])"),
    );
    if (name === "slow") {
      shown.forEach((element) => element.classList.add("waiting"));
      // The one that has waited longest, so that a drag does not starve the others.
      const age = (element) => panels.get(idsOf(element)[0])?.version ?? -1;
      return fdtwr.state.opened ? [] : shown.filter(inView).sort((a, b) => age(a) - age(b)).slice(0, 1);
    }
    return fdtwr.state.held ? shown.filter(inView) : shown;
  }

  function pump() {
    const { state } = fdtwr;
    for (const [name, lane] of Object.entries(lanes)) {
      if (lane.request || lane.timer || refusedVersion === state.version) continue;
      const elements = wanted(name);
      if (elements.length || (name === "live" && (lane.version !== state.version || failures))) send(name, elements);
    }
    clearTimeout(restTimer);
    const wait = state.restsIn();
    if (wait && wait < Infinity) restTimer = setTimeout(pump, wait + 1);
    if (!wait) {
      fdtwr.main.renderLinks();
      fdtwr.charts.rest();
    }
    const busy = Boolean(wait || lanes.live.request);
    document.getElementById("verdict").setAttribute("aria-busy", busy);
    const pending = busy || fdtwr.charts.busy() || Object.values(lanes).some((lane) => lane.request || lane.timer);
    document.body.dataset.settled = !pending;
  }

  function send(name, elements) {
    const { state } = fdtwr;
    const lane = lanes[name];
    const ids = elements.flatMap(idsOf);
    lane.request = { serial: ++serial, version: state.version, query: state.query, elements, ids };
    lane.timer = setTimeout(() => fail(lane), lane.patienceMs);
    const held = Object.fromEntries(ids.map((id) => [id, panels.get(id)?.digest ?? ""]));
    const data = { serial, query: state.queryText(), opened: state.opened, panels: held };
    dash_clientside.set_props(`${name}-request`, { data });
  }

  function release(lane, pauseMs) {
    clearTimeout(lane.timer);
    lane.request = null;
    const resume = () => {
      lane.timer = null;
      pump();
    };
    lane.timer = pauseMs ? setTimeout(resume, pauseMs) : null;
  }

  /** One lost request is retried without a word: a server process may just have been replaced. */
  function fail(lane) {
    failures += 1;
    fdtwr.notices.connected(failures < 2);
    if (lane) release(lane, Math.min(150 * failures ** 2, 1500));
    pump();
  }

  function receive(answer) {
    const { state, notices } = fdtwr;
    const lane = Object.values(lanes).find((each) => each.request?.serial === answer.serial);
    if (!lane) return;
    const { version, query, elements, ids } = lane.request;
    failures = 0;
    notices.connected(true);
    release(lane, answer.busy ? 1000 : 0);
    lane.version = version;

    if (answer.query && version === state.version) {
      state.adopt(answer.query);
      notices.leftOut(answer.problems);
    }
    const refused = !answer.query && answer.problems.length > 0;
    if (refused) refusedVersion = version;
    if (lane === lanes.live) {
      notices.refused(refused ? answer.problems : []);
      if (!refused) state.goodQuery = answer.query ?? query;
    }
    if (answer.panels) {
      for (const id of ids) panels.set(id, { digest: answer.panels[id]?.[0] ?? panels.get(id)?.digest, version });
      for (const element of elements) {
        element.classList.remove("waiting");
        for (const id of idsOf(element)) if (id in answer.panels) paint(element, JSON.parse(answer.panels[id][1]));
      }
    }
    fdtwr.main.render();
  }

  function paint(element, content) {
    if (content.controls) return fdtwr.controls.configure(content.controls);
    if (content.html === undefined) return fdtwr.charts.update(element, content);
    const focused = element.contains(document.activeElement) && document.activeElement;
    element.innerHTML = content.html; // escaped by the server
    if (!focused) return;
    // Keyboard focus stays on the same button, or else goes to the start of the new content.
    const same = [...element.querySelectorAll("[data-set]")].find((each) => each.dataset.set === focused.dataset.set);
    element.tabIndex = -1;
    (same ?? element).focus({ preventScroll: true });
  }

  /** Dash's renderer calls this after every callback. */
  function resolved(callback, result) {
    const lane = lanes[String(callback.output).split("-answer")[0]];
    const sent = result.payload?.inputs?.[0]?.value?.serial;
    if (result.error && lane?.request && (sent ?? lane.request.serial) === lane.request.serial) fail(lane);
  }

  async function heartbeat() {
    if (document.hidden || failures || lanes.live.request) return;
    const health = fetch(`${fdtwr.state.settings.prefix}healthz`, { signal: AbortSignal.timeout(HEARTBEAT_MS) });
    if (!(await health.then((response) => response.ok && response.text()).catch(() => false))) fail(null);
  }

  function start() {
    for (const event of ["scroll", "resize"]) addEventListener(event, pump, { capture: true, passive: true });
    setInterval(heartbeat, HEARTBEAT_MS);
  }

  return { start, pump, receive, resolved, inView };
})();
