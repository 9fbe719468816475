// Choosing a path-loss model. A preset's extra loss belongs to its own model: on top of another, it could flip the winner.
import { settings } from "../base/settings.mjs";
import { change, inForce, pick, state } from "../base/state.mjs";

const [MODEL, EXTRA] = ["path_loss_model", "extra_loss_db"];

export const isModel = (key = "") => key.startsWith(MODEL);

/** Clears the inherited extra loss in the same action; and with the preset's own model, brings it back. @type {(key: string, model: string) => void} */
export function chooseModel(key, model) {
  const preset = pick(state.query, (each) => each === "preset");
  const [models, extras] = [settings.parts[MODEL], settings.parts[EXTRA]];
  /** @type {Changes} */
  const changes = { ...(key === MODEL && Object.fromEntries(models.map((each) => [each, null]))), [key]: model };
  models.forEach((link, index) => {
    const extra = extras[index];
    if ((key !== MODEL && key !== link) || EXTRA in state.query || !inForce(extra, preset)) return;
    const usual = inForce(link, preset);
    if (model !== usual && !(extra in state.query)) changes[extra] = "0";
    if (model === usual && state.query[extra] === "0") changes[extra] = null;
  });
  change(changes);
}
