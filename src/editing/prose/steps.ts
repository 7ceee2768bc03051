import { hashText } from "../../infra/hash.ts";
import { type Block, blocksOf, containerOf, markdownItem, markdownItems } from "./blocks.ts";
import { type Element, hasClass, isElement } from "./markup.ts";
import { inlineOf, lineAt, tokenize } from "./tokenizer.ts";
import { allTokens, type Token, textOfTokens } from "./tokens.ts";

/** What the outlines keep of a step. */
export interface StepOutline {
  /** As a reader would cite it, such as `12.3`. The branches of a switch are numbered as steps are. */
  readonly number: string;
  /** Of its own words and their links, without its substeps. It finds the step again in another revision. */
  readonly fingerprint: string;
}

/** A step, a branch of a switch, or the prose that leads up to an algorithm's steps. */
export class Step implements StepOutline {
  readonly number: string;
  readonly line: number;
  /** If it is a branch, the conditions that lead to it. */
  readonly conditions: Token[][] = [];
  readonly tokens: Token[] = [];
  readonly substeps: Step[] = [];

  constructor(number: string, line: number) {
    this.number = number;
    this.line = line;
  }

  /** What a reader sees of it, without its substeps. */
  get text(): string {
    return [...this.conditions, this.tokens].map(textOfTokens).filter(Boolean).join(" → ");
  }

  get fingerprint(): string {
    const links = allTokens([...this.conditions.flat(), ...this.tokens]).flatMap((token) =>
      token.kind === "link" ? `${token.term.scope ?? ""}/${token.term.text}` : [],
    );
    return hashText(0, [this.text, ...links].join())
      .toString(36)
      .slice(-5);
  }

  /** Its substeps at every depth, in the order of the text. */
  get descendants(): Step[] {
    return this.substeps.flatMap((step) => [step, ...step.descendants]);
  }
}

/** Where the next tokens go, and the step that they are part of. */
interface Place {
  readonly step: Step;
  readonly tokens: Token[];
}

/** The list that the next item joins: the last token if that is one, or else a new one. */
function openList<List extends Token>({ tokens }: Place, empty: List): List {
  if (tokens.at(-1)?.kind !== empty.kind) tokens.push(empty);
  return tokens.at(-1) as List;
}

/** A second list under one step goes on counting from the first. */
function addStep(place: Place, line: number): Place {
  const { number, substeps } = place.step;
  const step = new Step(`${number}${number && "."}${substeps.length + 1}`, line);
  substeps.push(step);
  openList(place, { kind: "steps", steps: [] as Step[], line }).steps.push(step);
  return { step, tokens: step.tokens };
}

function addBullet(place: Place, line: number): Place {
  const tokens: Token[] = [];
  openList(place, { kind: "list", items: [] as Token[][], line }).items.push(tokens);
  return { step: place.step, tokens };
}

/** Several names may share one value. */
function addToPair(place: Place, line: number, part: "name" | "value"): Place {
  const { pairs } = openList(place, {
    kind: "pairs",
    pairs: [] as { names: Token[][]; value: Token[] }[],
    line,
  });
  if (pairs.length === 0 || (part === "name" && pairs.at(-1)?.value.length))
    pairs.push({ names: [], value: [] });
  const { names, value } = pairs.at(-1) as (typeof pairs)[number];
  if (part === "name") names.push([]);
  return { step: place.step, tokens: part === "name" ? (names.at(-1) as Token[]) : value };
}

function readElement(element: Element, place: Place): void {
  const items = element.childNodes.filter(isElement).filter(({ tagName }) => /^(li|dt|dd)$/.test(tagName));
  if (items.length === 0) return read(blocksOf(element.childNodes), place);
  let branch = place;
  for (const [index, { tagName, childNodes, sourceCodeLocation }] of items.entries()) {
    const line = sourceCodeLocation?.startLine ?? place.step.line;
    let item: Place;
    if (tagName === "li") item = element.tagName === "ol" ? addStep(place, line) : addBullet(place, line);
    else if (!hasClass(element, /^switch$/))
      item = addToPair(place, line, tagName === "dt" ? "name" : "value");
    else if (tagName === "dd") item = branch;
    else {
      if (items[index - 1]?.tagName !== "dt") branch = addStep(place, line);
      item = { step: branch.step, tokens: [] };
      branch.step.conditions.push(item.tokens);
    }
    read(blocksOf(childNodes), item);
  }
}

function addMarkdownItem(place: Place, marker: string, line: number): Place {
  if (marker.endsWith(".")) return addStep(place, line);
  return marker.startsWith(":")
    ? addToPair(place, line, marker === ":" ? "name" : "value")
    : addBullet(place, line);
}

function read(blocks: readonly Block[], outer: Place): void {
  /** The Markdown items that are open, outermost first. */
  const open: { indent: number; place: Place }[] = [];
  const innermost = (): Place => open.at(-1)?.place ?? outer;
  // A paragraph belongs to the innermost item that it is indented under.
  const closeItems = (indent: number): void => {
    while ((open.at(-1)?.indent ?? -1) >= indent) open.pop();
  };
  for (const block of blocks.filter(({ kind }) => kind !== "aside")) {
    const container = containerOf(block);
    if (container) {
      // A list or a table that a step leads up to need not be indented under it.
      const last = innermost().tokens.at(-1);
      const isLedUpTo = container.tagName !== "p" && !(last?.kind === "word" && last.text === ".");
      if (!isLedUpTo) closeItems((container.sourceCodeLocation?.startCol ?? Infinity) - 1);
      readElement(container, innermost());
      continue;
    }
    const inline = inlineOf(block.nodes, block.line);
    let start = 0;
    for (const item of inline.text.split(markdownItems)) {
      const [lead = "", spaces, marker = ""] = markdownItem.exec(item) ?? [];
      const line = lineAt(inline, start);
      const indent = spaces ?? /^\n*([ \t]*)\S/.exec(item)?.[1];
      if (indent !== undefined) closeItems(indent.length);
      if (spaces !== undefined)
        open.push({ indent: spaces.length, place: addMarkdownItem(innermost(), marker, line) });
      innermost().tokens.push(...tokenize({ ...inline, text: item.slice(lead.length), line }));
      start += item.length + 1;
    }
  }
}

/** Some blocks as one step with no number. Its tokens are the prose around the steps, which are its substeps. */
export function readSteps(blocks: readonly Block[]): Step {
  const root = new Step("", blocks[0]?.line ?? 1);
  read(blocks, { step: root, tokens: root.tokens });
  return root;
}
