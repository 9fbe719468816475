// Which panels are in view, known without asking for a layout in the middle of a drag.
import { all, one } from "./dom.mjs";
import { refresh } from "./state.mjs";

/** @type {Set<Element>} */
const visible = new Set();

const observer = (/** @type {string} */ rootMargin) =>
  new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting } of entries) visible[isIntersecting ? "add" : "delete"](target);
      refresh();
    },
    { rootMargin },
  );

/** A chart counts once a useful strip of it shows; a slow panel is asked for a little ahead. */
export function observePanels() {
  one("#trouble").hidden = !("lasts" in one("#trouble").dataset); // the page has started; see start-check.js
  const [slow, chart, other] = ["120px 0px", "-60px 0px", "0px"].map(observer);
  for (const panel of all("[data-panel]")) {
    (panel.dataset.queue === "slow" ? slow : panel.matches(".chart") ? chart : other).observe(panel);
  }
}

export const inView = (/** @type {Element} */ panel) => visible.has(panel);
