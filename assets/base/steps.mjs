// Picks one step from content that was made for many. layouts/steps.py is the other end.

/**
 * @param {string} json of one panel
 * @returns {(step: number) => Content} its content at a step. What the steps share is not copied.
 */
export function stepsOf(json) {
  const parsed = JSON.parse(json);
  const content = parsed.each ?? parsed;
  return picker(content, parsed.columns) ?? (() => content);
}

/** @type {(part: any, columns: any[][]) => ((step: number) => any) | null} null if it is the same at every step */
function picker(part, columns) {
  if (typeof part === "string" && part.includes("\f")) {
    const pieces = part.split("\f").map((piece, index) => (index % 2 ? piece.split("\t") : piece));
    return (step) => pieces.map((piece) => (typeof piece === "string" ? piece : piece[step])).join("");
  }
  if (part === null || typeof part !== "object") return null;
  if ("column" in part) return (step) => columns[part.column][step];
  const varying = Object.keys(part).flatMap((key) => {
    const at = picker(part[key], columns);
    return at ? [{ key, at }] : [];
  });
  if (!varying.length) return null;
  return (step) => {
    const copy = Array.isArray(part) ? [...part] : { ...part };
    for (const { key, at } of varying) copy[key] = at(step);
    return copy;
  };
}
