// What a file carries in place of a server. `payload` in layouts/documents/live_page.py writes it.
import { element, one } from "../base/dom.mjs";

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
