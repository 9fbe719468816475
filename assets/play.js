// Sweeps one slider to and fro until it is stopped.
(window.fdtwr ??= {}).play = (() => {
  const SMOOTH = { everyMs: 80, steps: 125 };
  const CALM = { everyMs: 1500, steps: 8 }; // for those who asked for reduced motion
  let running = null;

  function stop() {
    if (!running) return;
    clearInterval(running.timer);
    running.button.ariaPressed = false;
    running = null;
    fdtwr.controls.hold(false);
  }

  function toggle(button) {
    const again = running?.button === button;
    stop();
    if (again) return;
    const { state, controls } = fdtwr;
    const key = button.dataset.sweeps;
    const [min, max, step] = controls.spanOf(key);
    const pace = matchMedia("(prefers-reduced-motion: reduce)").matches ? CALM : SMOOTH;
    let place = Math.min(Math.max(controls.numberOf(state.valueOf(key)) || min, min), max);
    let direction = 1;
    let left = false;
    const before = state.address();
    const advance = () => {
      if (place >= max || place <= min) direction = place >= max ? -1 : 1;
      place = Math.min(Math.max(place + (direction * (max - min)) / pace.steps, min), max);
      const value = controls.tidy(min + Math.round((place - min) / step) * step);
      // Back returns to where the sweep began.
      state.change({ [key]: value }, { push: !left });
      left ||= state.address() !== before;
    };
    running = { button, timer: setInterval(advance, pace.everyMs) };
    button.ariaPressed = true;
    controls.hold(true);
    advance();
  }

  addEventListener("keydown", ({ key }) => key === "Escape" && stop());
  document.addEventListener("visibilitychange", stop);
  return { toggle, stop, playing: () => running !== null };
})();
