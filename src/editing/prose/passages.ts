import { anchorsIn, idOf, isDefinition, linkTexts, scopeOf, scopesOf } from "./anchors.ts";
import { type Block, blocksOf } from "./blocks.ts";
import {
  attribute,
  type Element,
  elementsOf,
  isElement,
  type Node,
  parseBikeshed,
  squeeze,
  textOf,
} from "./markup.ts";
import { readSteps, type Step } from "./steps.ts";
import type { Definition } from "./terms.ts";
import { termOf } from "./tokenizer.ts";

/** A stretch of a spec that can change on its own: an algorithm, a definition, or the rest of a section's prose. */
export interface Passage {
  readonly kind: "algorithm" | "definition" | "section";
  /** Tells it from the others in every revision. It is `id`, unless several passages share that. */
  readonly key: string;
  /** The fragment that leads to it, or to its section. */
  readonly id: string;
  readonly name: string;
  readonly line: number;
  readonly anchors: readonly string[];
  /** The id of the nearest heading. */
  readonly section: string;
  /** All of its normative prose, with its steps as substeps. */
  readonly body: Step;
  /** At every depth, in the order of the text. Only an algorithm has any. */
  readonly steps: readonly Step[];
  readonly definitions: readonly Definition[];
  /** Everything in it but white space: notes, examples and markup too. */
  readonly source: string;
}

interface Draft {
  readonly blocks: Block[];
  readonly heading: Element | undefined;
}

const definitionsIn = (nodes: readonly Node[]): Element[] => [...elementsOf(nodes)].filter(isDefinition);

/** A paragraph with a `<dfn>` opens a passage, which takes the lists, tables and notes that follow it. */
function draftsOf(blocks: readonly Block[]): Draft[] {
  let section: Draft = { blocks: [], heading: undefined };
  let open = section;
  const drafts = [section];
  for (const block of blocks) {
    const { kind, nodes } = block;
    const { heading } = section;
    if (kind === "heading") drafts.push((open = section = { blocks: [], heading: nodes[0] as Element }));
    else if (kind === "algorithm" || (kind === "paragraph" && definitionsIn(nodes).length > 0))
      drafts.push((open = { blocks: [], heading }));
    else if (kind === "paragraph" && !introducesSteps(open, block)) open = section;
    open.blocks.push(block);
    if (kind === "algorithm") open = section;
  }
  return drafts.filter((draft) => draft.blocks.length > 0);
}

/** Whether a paragraph carries on from the passage in hand: it leads up to a list, or is indented under a Markdown step. */
function introducesSteps(open: Draft, { nodes }: Block): boolean {
  const text = nodes.map(textOf).join("");
  const hasSteps = open.blocks.some(({ kind }) => kind === "steps");
  return hasSteps ? nodes[0]?.nodeName !== "p" && /^ {4}/m.test(text) : /:\s*$/.test(text);
}

function sourceOf(node: Node): string {
  if (!isElement(node)) return textOf(node);
  const attributes = node.attrs.map(({ name, value }) => `${name}=${value}`).join();
  return `<${node.tagName} ${attributes}>${node.childNodes.map(sourceOf).join("")}</>`;
}

function nameOf(element: Element): string {
  const [scope, [text = ""]] = [isDefinition(element) && scopeOf(element), linkTexts(element)];
  return (scope && scope !== "/" ? `${scope}/${text}` : text).replace(/[|`]/g, "");
}

function definitionOf(dfn: Element): Definition {
  const texts = [...linkTexts(dfn), ...(attribute(dfn, "local-lt")?.split("|") ?? [])];
  return {
    id: idOf(dfn) ?? "",
    scopes: scopesOf(dfn).map((scope) => (scope === "/" ? "" : scope)),
    texts: texts.map((text) => squeeze(text).replace(/[|`]/g, "")),
    type: termOf(dfn).type,
  };
}

function kindOf({ blocks }: Draft, body: Step): Passage["kind"] {
  const [{ kind, nodes }] = blocks as [Block];
  const opening = readSteps(blocks.slice(0, 1)).text;
  const hasSteps =
    blocks.some((block) => block.kind === "steps") || attribute(nodes[0] ?? null, "algorithm") !== undefined;
  const isMereList =
    kind === "heading" &&
    ![body, ...body.descendants].some(({ text }) =>
      /\b(steps?|algorithm|given|input|let|return)\b/i.test(text),
    );
  if (kind === "algorithm" || (hasSteps && !isMereList) || /^To | steps are /.test(opening))
    return "algorithm";
  return definitionsIn(nodes).length > 0 && kind !== "heading" ? "definition" : "section";
}

function passageOf(draft: Draft): Passage {
  const [first] = draft.blocks as [Block];
  const nodes = draft.blocks.flatMap((block) => block.nodes);
  const section = (draft.heading && idOf(draft.heading)) ?? "";
  const title = first.kind === "heading" ? draft.heading : definitionsIn(first.nodes)[0];
  const label = attribute(first.nodes[0] ?? null, "algorithm");
  const id = (title && idOf(title)) ?? section;
  const name = title ? nameOf(title) : label || (draft.heading ? nameOf(draft.heading) : "front matter");
  const body = readSteps(draft.blocks);
  const kind = kindOf(draft, body);
  return {
    kind,
    key: title ? id : `${id} ${name}`,
    id,
    name,
    line: first.line,
    anchors: [...new Set(anchorsIn(nodes))],
    section,
    body,
    steps: kind === "algorithm" ? body.descendants : [],
    definitions: definitionsIn(nodes).map(definitionOf),
    source: nodes.map(sourceOf).join("").replace(/\s+/g, ""),
  };
}

/** Cuts a Bikeshed source into passages, in the order of the text. */
export function readPassages(source: string): Passage[] {
  const counts = new Map<string, number>();
  return draftsOf(blocksOf(parseBikeshed(source)))
    .map(passageOf)
    .map((passage) => {
      const count = (counts.get(passage.key) ?? 0) + 1;
      counts.set(passage.key, count);
      return count === 1 ? passage : { ...passage, key: `${passage.key} ${count}` };
    });
}
