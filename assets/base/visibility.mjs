// Which panels are in view, known without asking for a layout in the middle of a drag.
import { all, first } from "./dom.mjs";
import { refresh } from "./state.mjs";

const USEFUL_SHARE = 0.4; // of a plot. Drawing a sliver would halve the pace of the charts that are looked at.
/** @type {Record<"visible" | "near", Set<Element | null>>} */
const panels = { visible: new Set(), near: new Set() };

/** @type {(found: Set<Element | null>, threshold: number, rootMargin?: string) => IntersectionObserver} */
const observer = (found, threshold, rootMargin) =>
  new IntersectionObserver(
    (entries) => {
      for (const { target, isIntersecting, intersectionRatio } of entries)
        found[isIntersecting && intersectionRatio >= threshold ? "add" : "delete"](target.closest("[data-panel]"));
      refresh();
    },
    { threshold, rootMargin },
  );

export function observePanels() {
  const [near, plots] = [observer(panels.near, 0, "120px 0px"), observer(panels.visible, USEFUL_SHARE)];
  const others = observer(panels.visible, 0);
  for (const panel of all("[data-panel]")) {
    const plot = first(":scope > .plot", panel);
    (plot ? plots : others).observe(plot ?? panel);
    near.observe(panel);
  }
}

export const inView = (/** @type {Element} */ panel) => panels.visible.has(panel);
export const nearView = (/** @type {Element} */ panel) => panels.near.has(panel);
