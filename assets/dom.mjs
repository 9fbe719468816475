// Small helpers for the document.

/** @type {(selector: string, within?: ParentNode) => any[]} */
export const all = (selector, within = document) => [...within.querySelectorAll(selector)];

/** @type {(selector: string, within?: ParentNode) => any} */
export const one = (selector, within = document) => within.querySelector(selector);

/** @type {Map<string, any[]>} */
const found = new Map();

/** `all`, for the parts of the document that never change. @type {(selector: string) => any[]} */
export function fixed(selector) {
  const parts = found.get(selector) ?? all(selector);
  found.set(selector, parts);
  return parts;
}

/** The nearest match around an event's target. @type {(event: Event, selector: string) => any} */
export const around = ({ target }, selector) => (target instanceof Element ? target.closest(selector) : null);

/** @type {(name: string, text: string, properties?: object) => HTMLElement} */
export const element = (name, text, properties = {}) =>
  Object.assign(document.createElement(name), { textContent: text, ...properties });

/** Writes only what has changed, which spares the layout and screen readers. @type {(target: any, properties: object) => void} */
export function set(target, properties) {
  for (const [name, value] of Object.entries(properties)) if (target[name] !== value) target[name] = value;
}

const parser = document.createElement("template");

/**
 * Gives an element new HTML by changing only what differs, so that focus, hover and a drag survive.
 * @param {HTMLElement} target
 * @param {string} html escaped by the server
 */
export function morph(target, html) {
  const focused = target.contains(document.activeElement);
  parser.innerHTML = html;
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
