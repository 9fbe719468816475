// A preset's extra loss belongs to its own path-loss model: on top of another, it could flip the winner. So on the page,
// a link has that loss only while it has that model.
import { settings } from "../base/settings.mjs";
import { inForce, pick, state, tidy, withValue } from "../base/state.mjs";

const [MODEL, EXTRA] = ["path_loss_model", "extra_loss_db"];
export const WALL = "extra_loss_ab_db"; // set as what it adds to the inherited loss
const LINKS = settings.parts[MODEL].map((model, index) => ({ model, extra: settings.parts[EXTRA][index] }));

export const isModel = (key = "") => key.startsWith(MODEL);
const inPreset = (/** @type {string} */ key) =>
  inForce(
    key,
    pick(state.query, (each) => each === "preset"),
  );
/** @type {(model: string, query: Query) => boolean} */
const isOther = (model, query) => inForce(model, query) !== inPreset(model);

/** The extra losses that are 0 only because their links have another model. They are no changes of the user's own. */
export const clearedKeys = (query = state.query) =>
  LINKS.filter(({ model, extra }) => isOther(model, query) && query[extra] === "0").map(({ extra }) => extra);

/** A choice for all links overrides those for single ones. @type {(key: string, model: string) => Changes} */
export const modelChoice = (key, model) => ({
  ...(key === MODEL && Object.fromEntries(LINKS.map((link) => [link.model, null]))),
  [key]: model,
});

/** These changes, and those that follow for the extra losses. @type {(changes: Changes) => Changes} */
export function withExtraLosses(changes) {
  const after = Object.entries(changes).reduce(
    (query, [key, value]) => withValue(query, key, value ?? undefined),
    state.query,
  );
  const all = { ...changes };
  for (const { model, extra } of LINKS) {
    const inherited = Number(inPreset(extra));
    if (!inherited || EXTRA in after || ![MODEL, EXTRA, model, extra].some((key) => key in changes)) continue;
    const [was, is, own] = [isOther(model, state.query), isOther(model, after), after[extra]];
    if (is && own === undefined) all[extra] = "0";
    else if (was && !is && own === "0") all[extra] = null;
    else if (was !== is && extra === WALL && Number(own) > (is ? inherited : 0))
      all[extra] = tidy(Number(own) + (is ? -inherited : inherited));
  }
  return all;
}
