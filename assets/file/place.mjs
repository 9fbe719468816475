// Keeps the reader's place in the address's #fragment, as that is all that a file may change of its own address.
import { opened } from "../base/settings.mjs";
import { inForce, pick, queryText, without } from "../base/state.mjs";
import { nearest, sheetOf } from "./contents.mjs";

const CHOICES = ["guess", "reply", "strategy", "link", "show", "present"];
const file = location.href.split("#")[0];

/** Only what the reader can change. @type {(query: Query) => string} */
function fragmentOf(query) {
  const sliders = (sheetOf(query)?.sliders ?? []).map(([key]) => [key, String(inForce(key, query))]);
  const place = pick(query, (key) => ["lesson", "step", ...CHOICES].includes(key));
  return `#?${queryText({ ...place, ...Object.fromEntries(sliders) })}`;
}

/** Whatever the file cannot show is left out. @type {(fragment: string) => Query} */
function queryOf(fragment) {
  const given = Object.fromEntries(new URLSearchParams(fragment.slice(2)));
  const sheet = fragment.startsWith("#?") && sheetOf(given);
  if (!sheet) return opened.query;
  const variants = Object.values(sheet.panels).flat();
  const isOffered = (/** @type {string} */ key) =>
    ["present", "show", "reply"].includes(key) || variants.some(({ when }) => when[key] === given[key]);
  const query = { ...without(sheet.query, CHOICES), ...pick(given, (key) => CHOICES.includes(key) && isOffered(key)) };
  for (const [key, stops] of sheet.sliders)
    if (Number.isFinite(Number(given[key] || NaN))) query[key] = String(stops[nearest(stops, Number(given[key]))]);
  return query;
}

/** @type {import("../base/history.mjs").AddressBar} */
export const inTheFragment = {
  shown: () => location.href,
  urlOf: ({ query }) => (fragmentOf(query) === fragmentOf(opened.query) ? file : file + fragmentOf(query)),
  read: () => ({ page: opened.page, query: queryOf(location.hash) }),
};
