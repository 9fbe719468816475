// Shows the state in every control, and turns what the user does with one into a change of state.
(window.fdtwr ??= {}).controls = (() => {
  const all = (selector) => document.querySelectorAll(selector);
  const sliders = {}; // key -> the props last given to it
  const configured = {}; // key -> { span, value, unused }, from the server

  const valueOf = (key) => fdtwr.state.valueOf(key) ?? configured[key]?.value;
  const spanOf = (key) => configured[key]?.span ?? fdtwr.state.settings.spans[key];
  const tidy = (number) => String(Number(number.toPrecision(12)));

  /** Only to place a slider: it is the server that reads and checks a value. */
  function numberOf(value) {
    const text = String(value).replace(",", ".").replace("−", "-").trim();
    return text.endsWith("%") ? parseFloat(text) / 100 : parseFloat(text);
  }

  function renderSlider(key) {
    const [min, max, step] = spanOf(key);
    const number = numberOf(valueOf(key) ?? fdtwr.state.presetValues(key)[0]);
    const props = { min, max, step, ...(Number.isFinite(number) && { value: Math.min(Math.max(number, min), max) }) };
    const shown = (sliders[key] ??= {});
    const changed = Object.entries(props).filter(([name, value]) => shown[name] !== value);
    Object.assign(shown, props);
    if (changed.length) dash_clientside.set_props(`slider-${key}`, Object.fromEntries(changed));
  }

  function setText(target, text) {
    if (target.textContent !== text) target.textContent = text;
  }

  /** Where one slider stands for three nodes that do not all follow it. */
  function nodesApart(general) {
    const { query, settings } = fdtwr.state;
    const keys = settings.parts[general];
    if (valueOf(general) === undefined) return `${keys.map((key, index) => `${"ARB"[index]}: ${valueOf(key)}`).join(", ")}.`;
    const apart = keys.flatMap((key, index) => (key in query ? "ARB"[index] : []));
    return apart.length ? `Not for ${apart.join(", ")}: set separately below.` : "";
  }

  function render() {
    const { state } = fdtwr;
    const { query, settings } = state;
    for (const field of all("input[data-key], select[data-key]")) {
      const text = String(valueOf(field.dataset.key) ?? "");
      if (field.dataset.key in settings.parts) field.placeholder = valueOf(field.dataset.key) === undefined ? "varies" : "";
      if (field.value !== text && field.dataset.typed !== String(state.version)) field.value = text;
    }
    Object.keys({ ...settings.spans, ...configured }).filter(spanOf).forEach(renderSlider);
    for (const toggle of all(".toggles [data-set]")) {
      const changes = Object.entries(JSON.parse(toggle.dataset.set)).filter(([, value]) => value !== null);
      toggle.ariaPressed = changes.every(([key, value]) => valueOf(key) === value);
    }
    for (const reset of all("[data-resets]")) {
      const changed = reset.dataset.resets.split(" ").some((key) => key in query);
      reset.closest(".field").classList.toggle("changed", changed);
    }
    for (const part of all("[data-when]")) {
      const [key, value] = part.dataset.when.split("=");
      part.hidden = value === undefined ? !(key in query) : (valueOf(key) ?? "") !== value;
    }
    for (const field of all("[data-slot]")) field.hidden = configured[field.dataset.slot]?.unused ?? false;
    for (const note of all("[data-apart]")) setText(note, nodesApart(note.dataset.apart));
    const folded = all("#folded .field.changed").length;
    setText(document.getElementById("folded-count"), folded ? `${folded} changed` : "");
    setText(document.getElementById("preset-note"), settings.presets[valueOf("preset")]?.note ?? "");
  }

  function slide(value, id) {
    const key = id.slice("slider-".length);
    if (!sliders[key] || sliders[key].value === value) return; // an echo of `render`
    sliders[key].value = value;
    fdtwr.play.stop();
    fdtwr.state.change({ [key]: tidy(value) });
  }

  function edit({ target }) {
    const { state } = fdtwr;
    const key = target.dataset.key;
    if (!key) return;
    fdtwr.play.stop();
    if (key === "preset") return choosePreset(target.value);
    target.dataset.typed = state.version + 1;
    const other = { x: "y", y: "x" }[key];
    // Choosing the other axis's parameter swaps the two.
    const swap = other && valueOf(other) === target.value ? { [other]: valueOf(key) } : {};
    state.change({ [key]: target.value, ...swap }, { push: target.matches("select") });
  }

  function choosePreset(preset) {
    const cleared = Object.fromEntries(Object.keys(fdtwr.state.split().scenario).map((key) => [key, null]));
    fdtwr.state.change({ ...cleared, preset }, { push: true });
  }

  /** While a slider moves, the words above the charts keep their height, so the charts stay where they are. */
  function hold(held) {
    if (held === fdtwr.state.held) return;
    fdtwr.state.held = held;
    for (const box of all("#verdict, #cards")) box.style.height = held && box.offsetHeight ? `${box.getBoundingClientRect().height}px` : "";
    document.body.classList.toggle("held", held);
    fdtwr.requests.pump();
  }

  function start() {
    document.addEventListener("input", edit);
    // Without this the slider's own handler may act first, and the drag would begin unnoticed.
    const capture = { capture: true };
    document.addEventListener("pointerdown", ({ target }) => {
      if (!target.closest(".mantine-Slider-root")) return;
      fdtwr.play.stop();
      hold(true);
    }, capture);
    for (const event of ["pointerup", "pointercancel"]) {
      document.addEventListener(event, () => {
        if (!fdtwr.play.playing()) hold(false);
      }, capture);
    }
  }

  const configure = (controls) => Object.assign(configured, controls);
  return { start, render, hold, slide, configure, spanOf, numberOf, tidy };
})();
