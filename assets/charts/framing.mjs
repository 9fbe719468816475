// Puts a drawing under its title and over its caption, as one picture.
import { element } from "../base/dom.mjs";
import { settings } from "../base/settings.mjs";

const MARGIN_PX = 16;
const TITLE = { size: 22, weight: 600 };
const CAPTION = { size: 16, weight: 400 };
const LEADING = 1.35;
const PNG_SCALE = 2;
const SVG = "http://www.w3.org/2000/svg";

/** Plotly would read tags in these words, and does not wrap them. @type {(source: string, title: string, caption: string[]) => string} */
export function framed(source, title, caption) {
  const svg = new DOMParser().parseFromString(source, "image/svg+xml");
  const { font, paper_bgcolor: paper } = settings.theme.templates.image.layout;
  const root = svg.documentElement;
  const [width, height] = ["width", "height"].map((name) => Number(root.getAttribute(name)));
  /** @type {(parent: Element, name: string, attributes: object) => Element} */
  const add = (parent, name, attributes) => {
    const child = parent.appendChild(svg.createElementNS(SVG, name));
    for (const [key, value] of Object.entries(attributes)) child.setAttribute(key, value);
    return child;
  };
  let y = MARGIN_PX / 2;
  /** @type {(paragraph: string, type: typeof TITLE) => void} */
  const write = (paragraph, { size, weight }) => {
    const style = { "font-family": font.family, "font-size": size, "font-weight": weight, fill: font.color };
    for (const line of wrapped(paragraph, `${weight} ${size}px ${font.family}`, width)) {
      y += size * LEADING;
      add(root, "text", { x: MARGIN_PX, y, ...style }).textContent = line;
    }
  };
  const drawing = [...root.childNodes];
  add(root, "rect", { width: "100%", height: "100%", fill: paper });
  write(title, TITLE);
  add(root, "g", { transform: `translate(0,${y + MARGIN_PX / 2})` }).append(...drawing);
  y += height;
  for (const paragraph of caption) write(paragraph, CAPTION);
  root.setAttribute("height", String(Math.ceil(y + MARGIN_PX)));
  root.setAttribute("viewBox", `0 0 ${width} ${root.getAttribute("height")}`);
  return new XMLSerializer().serializeToString(svg);
}

/** With room to spare, as the file may be opened with another font. @type {(paragraph: string, font: string, width: number) => string[]} */
function wrapped(paragraph, font, width) {
  const ruler = /** @type {CanvasRenderingContext2D} */ (element("canvas", "").getContext("2d"));
  ruler.font = font;
  const lines = [""];
  // XML has no place for control characters, and a word as long as a line is cut.
  for (const word of paragraph.replace(/[\p{Cc}\uFFFE\uFFFF]/gu, " ").match(/[^ ]{1,36} */gu) ?? []) {
    if (ruler.measureText(lines.at(-1) + word).width < width * 0.92) lines[lines.length - 1] += word;
    else lines.push(word);
  }
  return lines;
}

/** @type {(svg: string) => Promise<Blob>} */
export async function asPng(svg) {
  const picture = element("img", "", { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await picture.decode();
  const canvas = new OffscreenCanvas(picture.width * PNG_SCALE, picture.height * PNG_SCALE);
  canvas.getContext("2d")?.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}
