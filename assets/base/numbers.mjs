// Reads a typed number where no server does: in a file, and in a lesson's answer. fdtwr_core/inputs/values.py is the
// served page's reader, and the tests hold the two together.
import { settings } from "./settings.mjs";

const NUMBER_AND_UNIT = /^((?:[\d\s.,:/+-]|(?<=[\d.])e(?=[+-]?\d))*)(.*)$/is;
const GROUPED = /^[+-]?[1-9]\d{0,2}([,\s])\d{3}(\1\d{3})*(\.\d*)?$/;
const MAY_BE_EITHER = /^[+-]?[1-9]\d{0,2},\d{3}$/; // thousands, or a decimal comma
const OTHER_PREFIX = ["MW", "Mm", "Ms", "mHz"]; // in lower case they would pass for mW, mm, ms and MHz

/** In the field's own unit; NaN if it is not understood. @type {(text: string, takes: TypedUnits) => number} */
export function readNumber(text, { name, decibels, sizes }) {
  const [, digits = "", unit = ""] = NUMBER_AND_UNIT.exec(text.trim().replace(/[−‐‑‒–—]/g, "-")) ?? [];
  const number = fraction(digits, "%" in sizes);
  if (["", name.toLowerCase()].includes(unit.toLowerCase())) return number;
  const spelling = settings.unitSpellings.reduce(
    (sofar, [pattern, plainer]) => sofar.replace(new RegExp(pattern, "g"), plainer),
    unit.replace(/B(?=\/s|ps)/, "byte").toLowerCase(),
  );
  if (OTHER_PREFIX.includes(unit) || !Object.hasOwn(sizes, spelling)) return NaN;
  const [size, inDecibels] = sizes[spelling];
  if (inDecibels) return decibels ? number + 10 * Math.log10(size) : 10 ** (number / 10) * size;
  return decibels ? 10 * Math.log10(number * size) : number * size;
}

/** `1/3`; or for a share, `30:70` too. @type {(digits: string, isShare: boolean) => number} */
function fraction(digits, isShare) {
  const [above, below = 1, ...more] = digits.split(/[/:]/).map(decimal);
  if (more.length) return NaN;
  if (digits.includes(":")) return isShare ? above / (above + below) : NaN;
  return above / below;
}

function decimal(/** @type {string} */ text) {
  const digits = text.trim();
  if (!digits || MAY_BE_EITHER.test(digits)) return NaN;
  return Number(GROUPED.test(digits) ? digits.replace(/[,\s]/g, "") : digits.replace(",", "."));
}
