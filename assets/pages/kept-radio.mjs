// When a preset, a link or a file replaces a radio of the user's own, this says so, and offers to keep it.
import { all, element, one, tell } from "../base/dom.mjs";
import { settings } from "../base/settings.mjs";
import { go, inForce, pick, queryText, refresh, scenarioOf, state, viewOf, watch } from "../base/state.mjs";
import { post } from "../server/post.mjs";

let asking = 0;
/** The radio's keys as the replacement left them. The offer stands until the user changes those. @type {string | null} */
let offeredWith = null;

export const offering = () => asking > 0;
const radioNow = () => queryText(pick(state.query, (key) => settings.radioKeys.includes(key)));

/** Hands on the present scenario with the radio of `before`: null if that changes nothing, undefined if no server answers.
 * @type {(before: Query, use: (kept?: Query | null) => void) => Promise<void>} */
async function ask(before, use) {
  const scenario = queryText(scenarioOf());
  asking += 1;
  const kept = await post(`upload/kept-radio?${queryText({ before: queryText(scenarioOf(before)), scenario })}`, "")
    .then((response) => response.json())
    .catch(() => undefined);
  asking -= 1;
  if (scenario === queryText(scenarioOf())) use(kept);
  else await ask(before, use);
  refresh();
}

/** @type {(before: Query, cause: Element) => void} */
function offer(before, cause) {
  // A lesson's steps bring their own radios.
  if (inForce("pa_model", before) !== "fitted" || before.lesson) return;
  ask(before, (kept) => {
    if (kept === null) return;
    withdrawOffer();
    offeredWith = radioNow();
    const place = cause.closest(".field")?.querySelector(".offer") ?? one("#replaced");
    const keep = button("Keep my radio", () => ask(before, (now) => now && go(state.page, { ...now, ...viewOf() })));
    const remedy = kept ? keep : "Back returns to it.";
    tell(place, "Your radio was replaced. ", remedy, " ", button("Dismiss", withdrawOffer));
  });
}

/** @type {(text: string, onclick: () => unknown) => HTMLElement} */
const button = (text, onclick) => element("button", text, { type: "button", className: "chip", onclick });

function withdrawOffer() {
  offeredWith = null;
  for (const place of all(".offer")) place.replaceChildren();
}

export function startKeepingRadios() {
  state.onReplace = offer;
  watch(() => offeredWith !== null && offeredWith !== radioNow() && withdrawOffer());
}
