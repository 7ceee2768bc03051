import { hashText } from "../../infra/hash.ts";
import {
  type Block,
  blocksOf,
  containerOf,
  markdownItem,
  markdownItems,
  plainText,
  textOfBlock,
} from "./blocks.ts";
import { type Element, hasClass, isElement } from "./markup.ts";

/** What the outlines keep of a step. */
export interface StepOutline {
  /** As a reader would cite it, such as `12.3`. The branches of a switch are numbered as steps are. */
  readonly number: string;
  /** Of its own words, without those of its substeps. It finds the step again in another revision. */
  readonly fingerprint: string;
}

export interface SpecStep extends StepOutline {
  readonly text: string;
}

interface Draft {
  readonly words: string[];
  readonly substeps: Draft[];
}

function addStep(parent: Draft): Draft {
  const step = { words: [], substeps: [] };
  parent.substeps.push(step);
  return step;
}

/** Either kind may hold Markdown in place of items. */
function isList(element: Element): boolean {
  const item = element.tagName === "ol" ? "li" : hasClass(element, /^switch$/) && "dt";
  return element.childNodes.some(({ nodeName }) => nodeName === item);
}

function readList(list: Element, parent: Draft): void {
  let step = parent;
  let previous = "";
  for (const { tagName, childNodes } of list.childNodes.filter(isElement)) {
    if (tagName === "li" || (tagName === "dt" && previous !== "dt")) step = addStep(parent);
    read(blocksOf(childNodes), step);
    previous = tagName;
  }
}

function read(blocks: readonly Block[], parent: Draft): void {
  /** The Markdown items that are open, outermost first. A bullet belongs to the step around it. */
  const open: { indent: number; step: Draft }[] = [];
  const innermost = (): Draft => open.at(-1)?.step ?? parent;
  for (const block of blocks.filter(({ kind }) => kind !== "aside")) {
    const container = containerOf(block);
    if (container && isList(container)) readList(container, innermost());
    else if (container) read(blocksOf(container.childNodes), innermost());
    else {
      for (const item of textOfBlock(block).split(markdownItems)) {
        const [marker = "", spaces, bullet = ""] = markdownItem.exec(item) ?? [];
        if (spaces !== undefined) {
          while ((open.at(-1)?.indent ?? -1) >= spaces.length) open.pop();
          open.push({
            indent: spaces.length,
            step: bullet.endsWith(".") ? addStep(innermost()) : innermost(),
          });
        }
        innermost().words.push(item.slice(marker.length));
      }
    }
  }
}

function numbered({ substeps }: Draft, prefix: string): SpecStep[] {
  return substeps.flatMap((step, index) => {
    const number = `${prefix}${index + 1}`;
    const text = plainText(step.words.join(" "));
    const fingerprint = hashText(0, text).toString(36).slice(-5);
    return [{ number, fingerprint, text }, ...numbered(step, `${number}.`)];
  });
}

/** The steps of an algorithm, in the order of the text. A second list under one step goes on counting from the first. */
export function stepsOf(blocks: readonly Block[]): SpecStep[] {
  const root = { words: [], substeps: [] };
  read(blocks, root);
  return numbered(root, "");
}
