// Picks one step from content that was made for many. layouts/base/vectorised.py is the other end.

/**
 * What the steps share is not copied, and a step is the same object for as long as it lasts.
 * @type {(body: {columns?: unknown[][], each?: Content}) => (step: number) => Content}
 */
export function stepsIn({ columns = [], ...whole }) {
  let last = { step: -1, content: whole.each ?? /** @type {Content} */ (whole) };
  const pick = picker(last.content, columns);
  return (step) => (pick && step !== last.step ? (last = { step, content: pick(step) }) : last).content;
}

/** @type {(part: any, columns: unknown[][]) => ((step: number) => any) | null} null if it is the same at every step */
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
