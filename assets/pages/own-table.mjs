// The user's own datasheet, kept in the browser so that it survives a reload.

/**
 * @typedef {object} OwnTable
 * @property {string} text as it was pasted; or in base 64, if it is a file
 * @property {string} [file] the name of that
 * @property {Record<string, string>} fields the figures and the chosen columns, by name
 */

const NAME = "fdtwr datasheet";

/** @returns {OwnTable | null} */
export function loadTable() {
  try {
    const table = JSON.parse(localStorage.getItem(NAME) ?? "null");
    return typeof table?.text === "string" && table.fields ? table : null;
  } catch {
    return null; // a frame may forbid storage
  }
}

/** Tells whether it could be kept. */
export function storeTable(/** @type {OwnTable | null} */ table) {
  try {
    localStorage.removeItem(NAME);
    if (table) localStorage.setItem(NAME, JSON.stringify(table));
    return true;
  } catch {
    return false;
  }
}

export const inBase64 = (/** @type {ArrayBuffer} */ data) =>
  btoa(Array.from(new Uint8Array(data), (byte) => String.fromCharCode(byte)).join(""));

/** What is sent to the server. */
export const bodyOf = (/** @type {OwnTable} */ { text, file }) =>
  file ? Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)) : text;
