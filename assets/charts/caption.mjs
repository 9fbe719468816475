// Settings in words: what a slider is read out as, and what a saved image says of its scenario.
import { settings } from "../base/settings.mjs";
import { inForce, state, tidy } from "../base/state.mjs";
import { suited } from "./units.mjs";

const { wording } = settings;

/** As layouts/base/words.py writes it. What was typed with a unit of its own stays as typed. @type {(key: string, value: string | number) => string} */
export function settingText(key, value) {
  const { unit = "", options } = wording[key] ?? {};
  const number = Number(value === "" ? NaN : value);
  if (options || !Number.isFinite(number)) return options?.[value] ?? String(value);
  const [size, name] = suited(number, unit, settings.theme);
  return `${tidy(number / size, 10).replace(/^-/, "−")} ${name}`.trim();
}

/** The preset, and what differs from it. */
function described(/** @type {Query} */ query) {
  const { presets, parts, generalKeys, scenarioKeys, defaults } = settings;
  const preset = query.preset ?? defaults.preset;
  const { values } = presets[preset] ?? presets[defaults.preset];
  const differs = (/** @type {string} */ key) =>
    (parts[key] ?? [key]).some((leaf) => {
      const usual = query[generalKeys[key]] ?? values[leaf];
      return String(usual) !== query[key] && Number(usual) !== Number(query[key]);
    });
  const changes = scenarioKeys
    .filter((key) => key in query && key !== "preset" && key in wording && differs(key))
    .map((key) => `${wording[key].label} ${settingText(key, query[key])}`);
  return `Preset: ${settingText("preset", preset)}${changes.length ? `. Changed: ${changes.join("; ")}.` : ", unchanged."}`;
}

/** The paragraphs under a figure. It shows the scenario in force, unless it names its own or none. */
export function captionOf(/** @type {Figure} */ { data, layout }) {
  const { scenario = state.goodQuery, remark } = layout.meta;
  const pinned = scenario?.pin && data.some(({ legendgroup }) => legendgroup === "variant");
  return [
    scenario && described(scenario),
    scenario && inForce("pa_model", scenario) === "fitted" && settings.whatIf,
    pinned && `Faint curves are pinned. ${described(Object.fromEntries(new URLSearchParams(scenario.pin)))}`,
    remark,
  ].flatMap((paragraph) => paragraph || []);
}
