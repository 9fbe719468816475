// What a file carries in place of a server. `payload` in layouts/documents/live_page.py and callbacks/export/packing.py
// are the other end.
import { element, one } from "../base/dom.mjs";
import { stepsIn } from "../base/steps.mjs";

const A_DECADE = 90000; // numbers of five digits

/** The text that a script element holds, gzipped and in base 64. */
export function unpack(/** @type {string} */ id) {
  const holder = one(`#${id}`);
  const letters = atob(holder.textContent);
  holder.textContent = "";
  const bytes = new Uint8Array(letters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = letters.charCodeAt(index);
  return new Response(new Response(bytes).body?.pipeThrough(new DecompressionStream("gzip"))).text();
}

export async function loadPlotly() {
  document.body.append(element("script", await unpack("plotly")));
  one("#plotly").dispatchEvent(new Event("load"));
}

export function unpackSteps(/** @type {string} */ json) {
  const body = JSON.parse(json);
  body.columns &&= body.columns.map((/** @type {{differences?: Places[]}} */ column) =>
    column.differences ? summed(column.differences) : column,
  );
  return stepsIn(body);
}

/** @type {(rows: Places[]) => Places[]} */
function summed(rows) {
  /** @type {number[]} */
  let above = [];
  return rows.map((row) => {
    /** @type {number[]} */
    const rises = [];
    let count = 0;
    const values = row.map((change) => {
      if (change === null) return null;
      const rise = change + (above[rises.length] ?? 0);
      rises.push(rise);
      count += rise;
      const decade = Math.floor(count / A_DECADE);
      return Number(`${10000 + count - decade * A_DECADE}e${decade - 4}`);
    });
    above = rises;
    return values;
  });
}
