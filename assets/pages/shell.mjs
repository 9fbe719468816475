// Shows the state outside the controls and the panels: the page, presenter mode, links, and the strategy brought forward.

import { all, first, fixed, one, set } from "../base/dom.mjs";
import { settings } from "../base/settings.mjs";
import { address, committedQuery, inForce, state } from "../base/state.mjs";
import { chartsBusy, redrawAll } from "../charts/schedule.mjs";
import { isSlide } from "./lessons.mjs";

const root = document.documentElement;
const hovers = matchMedia("(hover: hover)");
/** @type {string | null} */
let shownPage = null;
let linked = "?";

export function dock(/** @type {boolean} */ open) {
  one('[data-action="dock"]').ariaExpanded = String(open);
  document.body.classList.toggle("undocked", !open);
}

export function renderShell() {
  const slideChanged = isSlide() !== root.classList.contains("slide");
  if (shownPage !== state.page || slideChanged) dock(isSlide() || !settings.readingPages.includes(state.page));
  if (shownPage !== state.page) showPage();
  const presenting = state.query.present === "on";
  if (presenting !== root.classList.contains("presenting")) {
    root.classList.toggle("presenting", presenting);
    redrawAll();
  }
  root.classList.toggle("slide", isSlide());
  set(root.dataset, { show: String(inForce("show")) });
  set(document, { title: [state.query.name, settings.pages[state.page], "fdtwr"].filter(Boolean).join(" · ") });
  set(fixed('[data-action="present"]')[0], { ariaPressed: String(presenting) });
  for (const pin of fixed('[data-action="pin"]')) set(pin, { ariaPressed: String("pin" in state.query) });
  if (state.resting) renderLinks(); // nobody follows a link in the middle of a drag
}

function showPage() {
  if (shownPage !== null) scrollTo(0, 0);
  shownPage = document.body.dataset.shows = state.page;
  for (const page of all("[data-page]")) page.hidden = page.dataset.page !== state.page;
  for (const link of all("[data-nav]")) link.ariaCurrent = link.dataset.nav === state.page ? "page" : null;
  one("#page-title").textContent = settings.pages[state.page];
}

export function renderLinks() {
  const query = committedQuery();
  if (linked === address("", query)) return;
  linked = address("", query);
  for (const link of all("a[data-nav]")) link.href = address(link.dataset.nav, query);
  for (const link of all("[data-download]")) {
    Object.assign(link, { href: address(`download/${link.dataset.download}`, query), download: "" });
  }
}

/** Tells screen readers and scripts whether the verdict, and then all else, has caught up with the controls. */
export function showProgress(answered = true, idle = true) {
  set(one("#verdict"), { ariaBusy: String(!(state.resting && answered)) });
  set(document.body.dataset, { settled: String(state.resting && answered && idle && !chartsBusy()) });
}

/** A strategy under the pointer or the keyboard's focus stands out in every chart; layouts/base/theme.py has the styles. */
export function bringForward() {
  const pointed = hovers.matches && first("[data-strategy]:hover");
  const id = (pointed || first("[data-strategy]:has(:focus-visible)"))?.dataset.strategy;
  if (id && !state.dragging) set(document.body.dataset, { forward: id });
  else delete document.body.dataset.forward;
}
