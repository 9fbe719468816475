// Small helpers for the document.

/**
 * A selector's tag gives the element's type, as `dialog#save` does.
 * @template {string} S
 * @typedef {import("typed-query-selector/parser").ParseSelector<S, HTMLElement>} Selected
 */

/** @type {<S extends string>(selector: S, within?: ParentNode) => Selected<S>[]} */
export const all = (selector, within = document) => /** @type {never} */ ([...within.querySelectorAll(selector)]);

/** @type {<S extends string>(selector: S, within?: ParentNode) => Selected<S> | null} */
export const first = (selector, within = document) => within.querySelector(selector);

/** `first`, for what must be there. @type {<S extends string>(selector: S, within?: ParentNode) => Selected<S>} */
export function one(selector, within) {
  const match = first(selector, within);
  if (!match) throw new Error(`the page has no ${selector}`);
  return match;
}

const found = new Map();

/** `all`, for the parts of the document that never change. @type {<S extends string>(selector: S) => Selected<S>[]} */
export const fixed = (selector) => found.get(selector) ?? found.set(selector, all(selector)).get(selector);

/** The nearest match around an event's target. @type {<S extends string>(event: Event, selector: S) => Selected<S> | null} */
export const around = ({ target }, selector) => (target instanceof Element ? target.closest(selector) : null);

/** @type {<N extends keyof HTMLElementTagNameMap>(name: N, text: string, properties?: Partial<HTMLElementTagNameMap[N]>) => HTMLElementTagNameMap[N]} */
export const element = (name, text, properties = {}) =>
  Object.assign(document.createElement(name), { textContent: text, ...properties });

/** Writes only what has changed, which spares the layout and screen readers. @type {<T extends object>(target: T, properties: Partial<T>) => void} */
export function set(target, properties) {
  for (const [name, value] of Object.entries(properties))
    if (Reflect.get(target, name) !== value) Reflect.set(target, name, value);
}

/** @typedef {(event: PointerEvent) => unknown} PointerListener */

/** Follows a pressed pointer until it is let go, or taken away. @type {(onRelease: PointerListener, onMove?: PointerListener) => void} */
export function untilRelease(onRelease, onMove = () => {}) {
  const ended = new AbortController();
  const until = { signal: ended.signal, capture: true };
  addEventListener("pointermove", onMove, until);
  for (const name of /** @type {const} */ (["pointerup", "pointercancel"]))
    for (const listener of [onRelease, () => ended.abort()]) addEventListener(name, listener, until);
}

/** Writes a message, and brings it into view. @type {(place: Element, ...parts: (string | Node)[]) => void} */
export function tell(place, ...parts) {
  place.replaceChildren(...parts);
  if (place.textContent) place.scrollIntoView({ block: "nearest" });
}

export function offer(/** @type {Blob} */ file, /** @type {string} */ name) {
  const href = URL.createObjectURL(file);
  element("a", "", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

const parser = document.createElement("template");
/** @type {((fragment: ParentNode) => void)[]} what all new HTML goes through */
export const edits = [];

/**
 * Gives an element new HTML by changing only what differs, so that focus, hover and a drag survive.
 * @param {HTMLElement} target
 * @param {string} html escaped by the server
 */
export function morph(target, html) {
  const focused = target.contains(document.activeElement);
  parser.innerHTML = html;
  for (const edit of edits) edit(parser.content);
  morphChildren(target, parser.content);
  if (focused && !target.contains(document.activeElement)) {
    target.tabIndex = -1;
    target.focus({ preventScroll: true });
  }
}

/** @type {(target: Node, source: Node) => void} */
function morphChildren(target, source) {
  const wanted = [...source.childNodes];
  while (target.childNodes.length > wanted.length) target.lastChild?.remove();
  wanted.forEach((node, index) => {
    const old = target.childNodes[index];
    if (!old) target.appendChild(node);
    else if (old.nodeName !== node.nodeName) old.replaceWith(node);
    else if (!(old instanceof Element && node instanceof Element)) set(old, { nodeValue: node.nodeValue });
    else if (!old.isEqualNode(node)) {
      for (const name of old.getAttributeNames()) if (!node.hasAttribute(name)) old.removeAttribute(name);
      for (const { name, value } of node.attributes)
        if (old.getAttribute(name) !== value) old.setAttribute(name, value);
      morphChildren(old, node);
    }
  });
}
