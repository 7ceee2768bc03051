import { VIEWPORT } from "../../infra/viewport.ts";
import { type DomElement, isHTML } from "../jsdom/nodes.ts";
import { flatChildren } from "../jsdom/trees.ts";
import { pixelsOf } from "../window/media.ts";
import { isRendered } from "../window/rendering.ts";
import { Style } from "./cascade.ts";

export interface Size {
  readonly width: number;
  readonly height: number;
}

const CHARACTER_WIDTH = 8;
const LINE_HEIGHT = 18;
/** The default size of a replaced element. https://html.spec.whatwg.org/multipage/rendering.html#replaced-elements */
const REPLACED: Size = { width: 300, height: 150 };

const isReplaced = ({ localName }: DomElement): boolean =>
  /^(canvas|embed|iframe|img|object|svg|video)$/.test(localName);
const isInline = (style: Style): boolean => style.keyword("display").startsWith("inline");

/** What its style or its attribute gives it. A percentage of a height that nothing gives is one of the screen's. */
function givenLength(style: Style, side: keyof Size): number | undefined {
  const { element, parent } = style;
  const text = style.keyword(side) || (isReplaced(element) && element.getAttribute(side)) || "auto";
  const whole = () =>
    (parent && (side === "width" ? widthOf(parent) : givenLength(parent, side))) ?? VIEWPORT[side];
  const length = pixelsOf(text.replace(/([\d.]+)%/g, (_, share) => `${(share / 100) * whole()}px`));
  return length >= 0 ? length : undefined;
}

function widthOf(style: Style): number {
  const { element, parent } = style;
  const given = givenLength(style, "width") ?? (isReplaced(element) ? REPLACED.width : undefined);
  if (given !== undefined) return given;
  const room = parent ? widthOf(parent) : VIEWPORT.width;
  if (!isInline(style)) return room;
  const characters = isHTML(element, "input", "textarea") ? 20 : element.textContent.trim().length;
  return Math.min(room, CHARACTER_WIDTH * Math.max(1, characters));
}

/** A script may measure after each change that it makes, so past so many elements, each further one counts as a line. */
const MEASURED_ELEMENTS = 100;

interface Budget {
  left: number;
}

/** Blocks are stacked, and the rest of its content shares one line. */
function contentHeight(style: Style, budget: Budget): number {
  let [blocks, line] = [
    0,
    isHTML(style.element, "br", "button", "input", "select", "textarea") ? LINE_HEIGHT : 0,
  ];
  for (const child of flatChildren(style.element)) {
    if (child.nodeType === 3 && /\S/.test(child.textContent)) line = Math.max(line, LINE_HEIGHT);
    if (child.nodeType !== 1) continue;
    const inner = budget.left-- > 0 ? Style.of(child as DomElement) : null;
    if (inner === null) blocks += LINE_HEIGHT;
    if (inner === null || inner.keyword("display") === "none") continue;
    if (isInline(inner)) line = Math.max(line, heightOf(inner, budget));
    else blocks += heightOf(inner, budget);
  }
  return blocks + line;
}

function heightOf(style: Style, budget: Budget): number {
  return (
    givenLength(style, "height") ??
    (isReplaced(style.element) ? REPLACED.height : contentHeight(style, budget))
  );
}

/** A plausible size, since nothing is laid out. There are no margins, and text does not wrap. */
export function sizeOf(element: DomElement): Size {
  if (!isRendered(element)) return { width: 0, height: 0 };
  const style = Style.of(element);
  return { width: widthOf(style), height: heightOf(style, { left: MEASURED_ELEMENTS }) };
}

export function sizeOfText(text: string): Size {
  return { width: CHARACTER_WIDTH * text.length, height: LINE_HEIGHT };
}
