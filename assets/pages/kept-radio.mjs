// When a preset, a link or a file replaces a radio of the user's own, this says so, and offers to keep it.
import { all, element, one, tell } from "../base/dom.mjs";
import { go, inForce, queryText, refresh, scenarioOf, state, viewOf, watch } from "../base/state.mjs";
import { post } from "../server/post.mjs";

let asking = 0;
/** The scenario that the offer is for. */
let offeredFor = "";

export const offering = () => asking > 0;

/** @type {(before: Query, cause: Element) => Promise<void>} */
async function offer(before, cause) {
  // A lesson's steps bring their own radios.
  if (inForce("pa_model", before) !== "fitted" || before.lesson) return;
  const scenario = queryText(scenarioOf());
  asking += 1;
  const kept = await post(`upload/kept-radio?${queryText({ before: queryText(scenarioOf(before)), scenario })}`, "")
    .then((response) => response.json())
    .catch(() => undefined); // without a server there is nothing to offer, but the radio is gone all the same
  asking -= 1;
  if (kept !== null && scenario === queryText(scenarioOf())) {
    const place = cause.closest(".field")?.querySelector(".offer") ?? one("#replaced");
    const button = element("button", "Keep my radio", { type: "button", className: "chip" });
    button.onclick = () => go(state.page, { ...kept, ...viewOf() });
    offeredFor = scenario;
    tell(place, "Your radio was replaced. ", kept ? button : "Back returns to it.");
  }
  refresh();
}

export function startKeepingRadios() {
  state.onReplace = offer;
  watch(() => {
    if (!offeredFor || offeredFor === queryText(scenarioOf())) return;
    offeredFor = "";
    for (const place of all(".offer")) place.replaceChildren();
  });
}
