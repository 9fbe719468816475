// The scenario and the view: a page and a query, mirrored in the address bar.
(window.fdtwr ??= {}).state = (() => {
  // Browsers drop or refuse history updates that come faster than about ten a second.
  const WRITE_EVERY_MS = 100;
  const QUIET_MS = 160;
  let writeTimer = null;
  let lastChange = 0;

  const state = {
    settings: null,
    page: "",
    query: {},
    goodQuery: {}, // the last one that the server accepted
    version: 0,
    opened: false, // came from an address, and the server has not cleaned it yet
    held: false, // a slider is being dragged or played
  };

  const queryText = (query = state.query) => new URLSearchParams(query).toString();

  function address(page = state.page, query = state.query) {
    const text = queryText(query);
    return state.settings.prefix + page + (text ? `?${text}` : "");
  }

  function writeAddress() {
    if (writeTimer || address() === location.pathname + location.search) return;
    try {
      history.replaceState(null, "", address());
    } catch {
      // Safari's allowance is used up; the timer tries again.
    }
    writeTimer = setTimeout(() => {
      writeTimer = null;
      writeAddress();
    }, WRITE_EVERY_MS);
  }

  /** Go to a page and query. With `push`, Back returns to the present one. */
  function go(page, query, { push = false, opened = false } = {}) {
    if (push && address(page, query) !== address()) {
      history.replaceState(null, "", address());
      history.pushState(null, "", address(page, query));
    }
    Object.assign(state, { page, query, opened: opened || state.opened, version: state.version + 1 });
    lastChange = performance.now();
    writeAddress();
    fdtwr.main.render();
  }

  /** Change some keys; null removes one. A value that the key would have anyway is not kept. */
  function change(changes, options) {
    const query = { ...state.query };
    for (const [key, value] of Object.entries(changes)) {
      delete query[key];
      const usual = valueOf(key, query);
      const redundant = value === String(usual ?? null) && !generalKey(key);
      if (value !== null && !redundant && !(key === "name" && value === "")) query[key] = value;
    }
    go(state.page, query, options);
  }

  const generalKey = (key) => state.settings.generalKeys[key];

  /** One for each of the key's nodes or links. */
  function presetValues(key, query = state.query) {
    const { presets, defaults, parts } = state.settings;
    const preset = (presets[query.preset] ?? presets[defaults.preset]).values;
    return (parts[key] ?? [key]).map((leaf) => preset[leaf] ?? defaults[leaf]);
  }

  /** The value in force, or undefined for a general key whose parts differ. */
  function valueOf(key, query = state.query) {
    const usual = new Set(presetValues(key, query));
    return query[key] ?? query[generalKey(key)] ?? (usual.size === 1 ? [...usual][0] : undefined);
  }

  function split(query = state.query) {
    const pick = (wanted) =>
      Object.fromEntries(
        Object.entries(query).filter(([key]) => state.settings.scenarioKeys.includes(key) === wanted),
      );
    return { scenario: pick(true), view: pick(false) };
  }

  function readAddress() {
    const page = location.pathname.slice(state.settings.prefix.length).replace(/\/+$/, "");
    const query = Object.fromEntries(new URLSearchParams(location.search));
    go(page in state.settings.pages ? page : "", query, { opened: true });
  }

  /** The server's spelling of an opened link. It means the same, so nothing is asked for again. */
  function adopt(query) {
    Object.assign(state, { query, opened: false });
    writeAddress();
  }

  const restsIn = () => (state.held ? Infinity : Math.max(0, lastChange + QUIET_MS - performance.now()));

  return Object.assign(state, { queryText, address, go, change, valueOf, presetValues, split, readAddress, adopt, restsIn });
})();
