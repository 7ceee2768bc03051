import { getOrCreate } from "../../infra/lists.ts";
import { type DomDocument, type DomElement, type DomNode, isHTML } from "../jsdom/nodes.ts";
import { TEXT } from "../jsdom/style-changes.ts";
import {
  adoptedSheets,
  type DomRule,
  type DomSheet,
  type DomStyle,
  sheetOf,
  sheetsVersion,
} from "../jsdom/style-sheets.ts";
import { elementsOfTree } from "../jsdom/trees.ts";
import { matchesMedia } from "../window/media.ts";
import { parseSelectors, type Selector } from "./selectors.ts";
import { supportsCondition } from "./supports.ts";

/** A cascade layer, or the top of a tree's rules. */
class Layer {
  readonly #children = new Map<string | object, Layer>();
  /** A layer with a higher one wins. It is known once all the sheets have been read. */
  rank = 0;

  child(name: string): Layer {
    const parts: (string | object)[] = name === "" ? [{}] : name.split(".");
    return parts.reduce<Layer>((layer, part) => getOrCreate(layer.#children, part, () => new Layer()), this);
  }

  assignRanks(first = 0): number {
    this.rank = [...this.#children.values()].reduce((next, child) => child.assignRanks(next), first);
    return this.rank + 1;
  }
}

/** Declarations, with the sheet that their URLs are relative to. It is null for a `style` attribute. */
export interface Block {
  readonly style: DomStyle;
  readonly sheet: DomSheet | null;
}

export interface Rule extends Block {
  readonly selector: Selector;
  readonly layer: { readonly rank: number };
  readonly order: number;
}

interface Context {
  readonly sheet: DomSheet;
  readonly layer: Layer;
  /** The selectors that `&` stands for. */
  readonly parent: string | null;
  readonly scope: string | null;
}

function isInUse(owner: DomElement): boolean {
  const isAlternative = isHTML(owner, "link") && /\balternate\b/i.test(owner.getAttribute("rel") ?? "");
  return !isAlternative && matchesMedia(owner.getAttribute("media"));
}

/** The sheets of a tree's elements, in tree order. */
export function sheetsOfTree(root: DomNode): DomSheet[] {
  return elementsOfTree(root).flatMap((element) => sheetOf(element) ?? []);
}

const ruleSets = new WeakMap<object, WeakMap<DomNode, RuleSet>>();

/** The rules that are in force in a document or a shadow tree. There is no layout, so a container is as large as the screen. */
export class RuleSet {
  readonly fontFaces: Block[] = [];
  /** The kinds of local change through which a rule may restyle an element's siblings or ancestors. */
  readonly farReaching = new Set<string>();
  readonly #byPseudoElement = new Map<string, Map<string, Rule[]>>();
  readonly #document: DomDocument;
  #count = 0;

  private constructor(document: DomDocument, root: DomNode) {
    this.#document = document;
    const layer = new Layer();
    const inUse = sheetsOfTree(root).filter(({ ownerNode }) => ownerNode && isInUse(ownerNode));
    const adopted = adoptedSheets(root).filter(({ media }) => matchesMedia(media.mediaText));
    for (const sheet of [...inUse, ...adopted])
      if (!sheet.disabled) this.#read(sheet, { sheet, layer, parent: null, scope: null });
    layer.assignRanks();
  }

  static of(document: DomDocument, root: DomNode = document): RuleSet {
    const version = sheetsVersion(document);
    const current = ruleSets.get(version) ?? new WeakMap<DomNode, RuleSet>();
    const rules = current.get(root) ?? new RuleSet(document, root);
    ruleSets.set(version, current.set(root, rules));
    return rules;
  }

  hasRulesFor(pseudoElement: string): boolean {
    return this.#byPseudoElement.has(pseudoElement);
  }

  /** Those that may match an element with these keys. */
  candidates(keys: readonly string[], pseudoElement: string): Rule[] {
    const byKey = this.#byPseudoElement.get(pseudoElement);
    const found: Rule[] = [];
    if (byKey) for (const key of keys) for (const rule of byKey.get(key) ?? []) found.push(rule);
    return found;
  }

  #read({ cssRules }: Pick<DomSheet, "cssRules">, context: Context): void {
    for (const rule of cssRules._list) this.#readRule(rule, context);
  }

  #readRule(rule: DomRule, context: Context): void {
    const { sheet, layer, parent, scope } = context;
    switch (rule.kind) {
      case "Style": {
        const own = rule.selectorText.replace(/(?<!\\)&|:scope\b/g, `:is(${parent ?? scope ?? ":root"})`);
        const selectors = scope === null || own !== rule.selectorText ? own : `:where(${scope}) :is(${own})`;
        this.#add(selectors, rule.block, context);
        return this.#read(rule, { ...context, parent: selectors });
      }
      case "NestedDeclarations":
        return this.#add(parent ?? "", rule.style, context);
      case "FontFace":
        return void this.fontFaces.push({ style: rule.style, sheet });
      case "Media":
      case "Container":
      case "Supports":
        return this.#holds(rule.kind, rule.conditionText) ? this.#read(rule, context) : undefined;
      case "Scope":
        return this.#read(rule, { ...context, parent: null, scope: rule.start || null });
      case "LayerBlock":
        return this.#read(rule, { ...context, layer: layer.child(rule.name) });
      case "LayerStatement":
        return void rule.nameList.map((name) => layer.child(name));
      case "Import": {
        const { styleSheet, layerName, supportsText } = rule;
        if (!matchesMedia(styleSheet.media.mediaText)) return;
        if (supportsText !== null && !supportsCondition(this.#document, supportsText)) return;
        const inner = layerName === null ? layer : layer.child(layerName);
        return this.#read(styleSheet, { ...context, sheet: styleSheet, layer: inner });
      }
      case undefined:
    }
  }

  #holds(kind: "Media" | "Container" | "Supports", condition: string): boolean {
    if (kind === "Supports") return supportsCondition(this.#document, condition);
    if (kind === "Media") return matchesMedia(condition);
    return matchesMedia(condition.replace(/^(?!not\s)[-\w]+\s+/, "").replaceAll("inline-size", "width"));
  }

  #add(selectors: string, style: DomStyle, { sheet, layer }: Context): void {
    const order = this.#count++;
    if (/[+~]|:has\(|\sof\b/i.test(selectors)) {
      for (const name of selectors.match(/(?<=[[|]\s*)[-\w]+/g) ?? [])
        this.farReaching.add(name.toLowerCase());
      if (/:empty/i.test(selectors)) this.farReaching.add(TEXT);
    }
    if (/:dir\(/i.test(selectors)) this.farReaching.add(TEXT);
    for (const selector of parseSelectors(selectors)) {
      const key = /^(slotted|part)$/.test(selector.pseudoElement)
        ? `::${selector.pseudoElement}`
        : selector.key;
      const byKey = getOrCreate(
        this.#byPseudoElement,
        selector.pseudoElement,
        () => new Map<string, Rule[]>(),
      );
      getOrCreate(byKey, key, () => []).push({ selector, style, sheet, layer, order });
    }
  }
}
