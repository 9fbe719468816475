// Plays a scene's frame, or holds one slot of it. All that is kept is which boxes are checked; playing.css draws the rest.
import { all, around, one } from "../base/dom.mjs";

/** The slots, and the idle rest if there is any. */
const turnsOf = (/** @type {Element} */ scene) => all(".timeline input", scene).filter((box) => box.offsetParent);

/** Checks these boxes, and no others. @type {(within: ParentNode, ...boxes: (Element | false)[]) => void} */
function check(within, ...boxes) {
  for (const box of all(".scene input", within)) box.checked = boxes.includes(box);
}

function advance(/** @type {Element} */ scene) {
  const turns = turnsOf(scene);
  const next = (turns.findIndex((box) => box.checked) + 1) % turns.length;
  check(scene, one(".player input", scene), turns[next]);
}

function toggle(/** @type {Event} */ event) {
  const [scene, box] = [around(event, ".scene"), around(event, "input")];
  if (!scene || !box) return;
  const player = one(".player input", scene);
  // A click on the slot that is playing holds it, as on any other.
  check(scene, (box.checked || (player.checked && box !== player)) && box);
  if (player.checked) advance(scene);
}

export function startFrames() {
  document.addEventListener("change", toggle);
  document.addEventListener("animationiteration", (event) => {
    const scene = event.animationName === "turn" && around(event, ".scene");
    if (scene) advance(scene);
  });
  document.addEventListener("keydown", ({ key }) => key === "Escape" && check(document));
}
