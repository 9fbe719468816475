// Picks one step from content that was made for many. layouts/steps.py and callbacks/stepwise.py are the other end.

/** @typedef {{content: Content, digest?: string}} Made a panel at one step; it has a digest if it was built on its own */

/**
 * @param {string} json of one panel
 * @param {Map<string, Content>} known by digest. It learns the new ones, so that equal contents are one object.
 * @returns {{count: number, at: (step: number) => Made}} What the steps share is not copied.
 */
export function stepsOf(json, known = new Map()) {
  const { digests, contents, columns, ...whole } = JSON.parse(json);
  if (digests) {
    for (const digest in contents) if (!known.has(digest)) known.set(digest, contents[digest]);
    const made = digests.map((/** @type {string} */ digest) => ({ digest, content: known.get(digest) }));
    return { count: made.length, at: (step) => made[step] };
  }
  const content = whole.each ?? whole;
  const pick = picker(content, columns);
  return { count: Infinity, at: (step) => ({ content: pick ? pick(step) : content }) };
}

/** @type {(part: any, columns: any[][]) => ((step: number) => any) | null} null if it is the same at every step */
export function picker(part, columns) {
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
