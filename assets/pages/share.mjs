// The link with its QR code, and copying.
import { element, one, tell } from "../base/dom.mjs";
import { opened } from "../base/settings.mjs";
import { address, committedQuery, state } from "../base/state.mjs";
import { causeOf, post } from "../server/post.mjs";

const LOCAL = /^(localhost|.*\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;
let shared = "";

/** Plain HTTP has no clipboard API, but the old command still copies a selection. @type {(source: HTMLElement, status: Element, what: string) => Promise<void>} */
export async function copy(source, status, what) {
  let copied = await navigator.clipboard
    ?.writeText(source instanceof HTMLTextAreaElement ? source.value : source.textContent)
    .then(
      () => true,
      () => false,
    );
  if (!copied) {
    if (source instanceof HTMLTextAreaElement) {
      source.focus();
      source.select();
    } else getSelection()?.selectAllChildren(source);
    copied = document.execCommand("copy");
  }
  tell(status, copied ? `${what} copied.` : `${what} selected: press Ctrl+C or ⌘C to copy it.`);
}

export function share() {
  const hosts = one("select#share-host");
  if (!hosts.length) hosts.append(...opened.hosts.map((host) => element("option", host)));
  hosts.onchange = showLink;
  one("#share-hosts").hidden = !opened.hosts.length;
  one("#share-local").hidden = opened.hosts.length > 0 || !LOCAL.test(location.hostname);
  one("dialog#share").showModal();
  void showLink();
}

/** A value that was typed just before may be put right, or refused, while the dialog is open. */
export function renderShare() {
  if (one("dialog#share").open && shared !== address(state.page, committedQuery())) void showLink();
}

async function showLink() {
  shared = address(state.page, committedQuery());
  const url = new URL(shared, location.origin);
  url.hostname = one("select#share-host").value || url.hostname;
  const [field, code] = [one("textarea#share-link"), one("#share-code")];
  field.value = url.href;
  code.replaceChildren();
  await copy(field, one("#share-status"), "Link");
  try {
    const src = `data:image/svg+xml,${encodeURIComponent(await (await post("qr.svg", url.href)).text())}`;
    if (field.value === url.href) code.replaceChildren(element("img", "", { src, alt: "QR code of the link" }));
  } catch (error) {
    code.textContent = `No QR code: ${causeOf(error)}.`;
  }
}
