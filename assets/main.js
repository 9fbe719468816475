// Starts the page, shows the state outside the controls, and routes clicks.
(window.fdtwr ??= {}).main = (() => {
  const all = (selector) => document.querySelectorAll(selector);
  const byId = (id) => document.getElementById(id);
  const frameOf = (button) => button.closest(".chart");
  let shownPage = null;
  let linked = {};
  let guessing = false; // a prediction has been made, and its answer is yet to come

  const actions = {
    pin() {
      const { state } = fdtwr;
      const scenario = { preset: state.settings.defaults.preset, ...state.split(state.goodQuery).scenario };
      const pin = "pin" in state.query ? null : state.queryText(scenario);
      state.change({ pin }, { push: true });
      if (pin) state.go("", state.query); // the comparison is on the overview
    },
    present: () => fdtwr.state.change({ present: fdtwr.state.query.present === "on" ? null : "on" }),
    share: () => fdtwr.files.share(),
    save() {
      byId("save-status").textContent = "";
      byId("save").showModal();
    },
    close: (button) => button.closest("dialog").close(),
    "copy-python": () => fdtwr.files.copyPython(),
    undo: () => fdtwr.state.go(fdtwr.state.page, fdtwr.state.goodQuery),
    dismiss: () => fdtwr.notices.leftOut([]),
    skip: () => byId("main").focus(),
    dock: (button) => dock(button.ariaExpanded !== "true"),
    play: (button) => fdtwr.play.toggle(button),
    image: (button) => fdtwr.charts.saveImage(frameOf(button)),
    "reset-view": (button) => fdtwr.charts.resetView(frameOf(button)),
    table(button) {
      const table = frameOf(button).querySelector(".data");
      table.hidden = !table.hidden;
      button.ariaExpanded = !table.hidden;
    },
  };

  function dock(open) {
    document.querySelector('[data-action="dock"]').ariaExpanded = open;
    document.body.classList.toggle("undocked", !open);
  }

  /** On a small screen the figure is below the question. The explanation stays in view with it. */
  function showAnswer() {
    const explanation = guessing && document.querySelector(".reveal");
    if (!explanation) return;
    guessing = false;
    for (const part of [byId("lesson-figure").querySelector(".plot"), explanation]) part.scrollIntoView({ block: "nearest" });
  }

  function click(event) {
    const { state } = fdtwr;
    if (event.target.matches("[data-download]")) renderLinks();
    if (event.target.matches("dialog")) {
      const { left, right, top, bottom } = event.target.getBoundingClientRect();
      const { clientX: x, clientY: y } = event;
      if (x < left || x > right || y < top || y > bottom) event.target.close();
    }
    const target = event.target.closest("[data-action], [data-set], [data-nav], [data-go], [data-batch-download]");
    if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const { action, set, nav, go, batchDownload } = target.dataset;
    if (action !== "play") fdtwr.play.stop();
    guessing = target.matches(".choice");
    if (action) actions[action](target);
    else if (batchDownload) fdtwr.files.downloadResults(target);
    else if (nav !== undefined) state.go(nav, state.query, { push: true });
    else if (set) {
      // A reset button vanishes, and must not take the keyboard's place with it.
      if (target.matches(".reset:focus-visible")) target.closest(".field").querySelector("input, select, .toggles button")?.focus();
      state.change(JSON.parse(set), { push: true });
    } else {
      const kept = state.query.present ? { present: state.query.present } : {};
      state.go(go, { ...Object.fromEntries(new URL(target.href).searchParams), ...kept }, { push: true });
      scrollTo(0, 0);
    }
    fdtwr.requests.pump();
  }

  function render() {
    const { state } = fdtwr;
    if (shownPage !== state.page) {
      if (shownPage !== null) scrollTo(0, 0);
      shownPage = document.body.dataset.shows = state.page;
      for (const page of all("[data-page]")) page.hidden = page.dataset.page !== state.page;
      for (const link of all("[data-nav]")) link.ariaCurrent = link.dataset.nav === state.page ? "page" : null;
      dock(!state.settings.readingPages.includes(state.page));
      byId("page-title").textContent = state.settings.pages[state.page];
      document.title = `${state.settings.pages[state.page]} · fdtwr`;
    }
    const presenting = state.query.present === "on";
    if (presenting !== document.documentElement.classList.contains("presenting")) {
      document.documentElement.classList.toggle("presenting", presenting);
      fdtwr.charts.redrawAll();
    }
    document.querySelector('[data-action="present"]').ariaPressed = presenting;
    document.querySelector('[data-action="pin"]').ariaPressed = "pin" in state.query;
    fdtwr.controls.render();
    showAnswer();
    fdtwr.requests.pump();
  }

  /** Nobody follows a link in the middle of a drag, so this waits for the sliders to rest. */
  function renderLinks() {
    const { state } = fdtwr;
    if (linked.query === state.query && linked.goodQuery === state.goodQuery) return;
    linked = { query: state.query, goodQuery: state.goodQuery };
    for (const link of all("[data-nav]")) link.href = state.address(link.dataset.nav);
    for (const link of all("[data-download]")) {
      link.href = state.address(`download/${link.dataset.download}`, state.goodQuery);
      link.download = "";
    }
  }

  function start(settings) {
    if (!byId("main")) return void requestAnimationFrame(() => start(settings));
    const { state } = fdtwr;
    state.settings = settings;
    for (const part of all("[data-html]")) {
      part.innerHTML = part.dataset.html; // see layouts/flatten.py
      delete part.dataset.html;
    }
    document.addEventListener("click", click);
    addEventListener("popstate", () => {
      if (state.address() === location.pathname + location.search) return; // only the #fragment changed
      fdtwr.play.stop();
      state.readAddress();
    });
    fdtwr.theme.dark.addEventListener("change", fdtwr.charts.redrawAll);
    fdtwr.controls.start();
    fdtwr.requests.start();
    state.readAddress();
  }

  // Dash's clientside callbacks. They return nothing: each ends in a change of state.
  (window.dash_clientside ??= {}).fdtwr = {
    start: (settings) => void setTimeout(start, 0, settings),
    slide: (value, id) => void fdtwr.controls.slide(value, id),
    receive: (answer) => void fdtwr.requests.receive(answer),
  };

  return { render, renderLinks };
})();
