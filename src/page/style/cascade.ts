import { splitOnAsciiWhitespace } from "../../infra/http-syntax.ts";
import type { DomElement, DomNode } from "../jsdom/nodes.ts";
import { withParsedValues } from "../jsdom/sheet-parsing.ts";
import {
  type Declaration,
  type DomSheet,
  type DomStyle,
  inlineStyleOf,
  styleVersion,
  supplyAuthorStyles,
} from "../jsdom/style-sheets.ts";
import { flatParent, hostOf, rootOf, shadowRootOf, slotOf } from "../jsdom/trees.ts";
import { defaultValue, expandFont, isInherited, winningDeclarations } from "./properties.ts";
import { type Block, type Rule, RuleSet } from "./rules.ts";
import { matchesSelector } from "./selectors.ts";
import { asFunction, splitOutsideBrackets } from "./syntax.ts";

/** A property's value, with `var()` filled in. It is empty for the initial value. */
export interface Value {
  readonly text: string;
  /** The sheet that declared it, if one did. */
  readonly sheet: DomSheet | null;
}

interface Candidate extends Block {
  matches(): boolean;
}

const INITIAL: Value = { text: "", sheet: null };
/** Variables that refer to each other can double a value's length at each step. */
const LONGEST_VALUE = 1 << 21;

function keysOf(element: DomElement): string[] {
  const classes = splitOnAsciiWhitespace(element.getAttribute("class") ?? "").map((name) => `.${name}`);
  return ["*", element.localName.toLowerCase(), `#${element.getAttribute("id") ?? ""}`, ...classes];
}

function strongestFirst(a: Rule, b: Rule): number {
  return b.layer.rank - a.layer.rank || b.selector.specificity - a.selector.specificity || b.order - a.order;
}

/** The blocks that may apply, from the strongest. Those of outer trees beat those of inner ones. */
function candidatesFor(element: DomElement, pseudoElement: string): Candidate[] {
  const from = (root: DomNode | null, keys: string[], pseudo: string, test: (rule: Rule) => boolean) =>
    (root === null ? [] : RuleSet.of(element.ownerDocument, root).candidates(keys, pseudo))
      .sort(strongestFirst)
      .map((rule): Candidate => {
        let isMatch: boolean | undefined;
        return { style: rule.style, sheet: rule.sheet, matches: () => (isMatch ??= test(rule)) };
      });
  const [root, shadow, slot] = [rootOf(element), shadowRootOf(element), slotOf(element)];
  const own = from(root, keysOf(element), pseudoElement, ({ selector }) => selector.matches(element));
  const asHost = from(shadow, [":host"], pseudoElement, ({ selector }) =>
    selector.matches(shadow as DomNode),
  );
  if (pseudoElement !== "") return [...own, ...asHost];
  const [host, parts] = [hostOf(root), splitOnAsciiWhitespace(element.getAttribute("part") ?? "")];
  const style = inlineStyleOf(element);
  return [
    ...from(
      host && rootOf(host),
      ["::part"],
      "part",
      ({ selector }) => parts.includes(selector.argument) && selector.matches(host as DomNode),
    ),
    ...(style ? [{ style, sheet: null, matches: () => true }] : []),
    ...own,
    ...from(
      slot && rootOf(slot),
      ["::slotted"],
      "slotted",
      ({ selector }) => matchesSelector(element, selector.argument) && selector.matches(slot as DomNode),
    ),
    ...asHost,
  ];
}

const cache = new WeakMap<object, WeakMap<DomElement, Style>>();

/** The style of an element, or of one of its pseudo-elements. Each value is worked out when it is first asked for. */
export class Style {
  readonly element: DomElement;
  readonly parent: Style | null;
  readonly #pseudoElement: string;
  readonly #candidates: Candidate[];
  readonly #values = new Map<string, Value>();

  private constructor(element: DomElement, pseudoElement: string, parent: Style | null) {
    this.element = element;
    this.parent = parent;
    this.#pseudoElement = pseudoElement;
    this.#candidates = candidatesFor(element, pseudoElement);
  }

  /** It holds until the document next changes. */
  static of(element: DomElement): Style {
    const version = styleVersion(element.ownerDocument);
    const styles = cache.get(version) ?? new WeakMap<DomElement, Style>();
    let style = styles.get(element);
    if (style !== undefined) return style;
    const parent = flatParent(element) ?? element.parentElement;
    style = new Style(element, "", parent && Style.of(parent));
    cache.set(version, styles.set(element, style));
    return style;
  }

  /** Null if no rule can style it, or it is not drawn. */
  pseudo(name: string): Style | null {
    const { ownerDocument } = this.element;
    const roots = [rootOf(this.element), shadowRootOf(this.element)];
    if (!roots.some((root) => root && RuleSet.of(ownerDocument, root).hasRulesFor(name))) return null;
    const style = new Style(this.element, name, this);
    return style.keyword("display") === "none" ? null : style;
  }

  /** The blocks of the rules that match, from the weakest. */
  get matchedRules(): DomStyle[] {
    return this.#candidates.flatMap((each) => (each.sheet && each.matches() ? each.style : [])).reverse();
  }

  keyword(name: string): string {
    return this.get(name).text.toLowerCase();
  }

  get(name: string): Value {
    let value = this.#values.get(name);
    if (value !== undefined) return value;
    // A variable that leads back to itself finds this.
    this.#values.set(name, INITIAL);
    this.#values.set(name, (value = this.#compute(name)));
    return value;
  }

  #compute(name: string): Value {
    const { declaration, sheet = null } = this.#cascade(name) ?? {};
    let text = declaration ? (this.#substitute(declaration.value) ?? "unset") : "revert";
    if (/^revert(-layer)?$/i.test(text))
      text = (this.#pseudoElement ? undefined : defaultValue(this.element, name)) ?? "unset";
    else if (declaration?.name === "font" && !/^(inherit|initial|unset)$/i.test(text)) {
      const font = expandFont(text);
      text = font === null ? "unset" : (font[name] ?? "initial");
    }
    const inherited = () => this.parent?.get(name) ?? INITIAL;
    switch (text.toLowerCase()) {
      case "unset":
        return isInherited(name) ? inherited() : INITIAL;
      case "inherit":
        return inherited();
      case "initial":
        return INITIAL;
      case "bolder":
      case "lighter":
        return { text: name === "font-weight" ? relativeWeight(text, inherited().text) : text, sheet };
      default:
        return { text, sheet };
    }
  }

  #cascade(name: string): { declaration: Declaration; sheet: DomSheet | null } | undefined {
    let winner: { declaration: Declaration; sheet: DomSheet | null } | undefined;
    for (const candidate of this.#candidates) {
      const declaration = winningDeclarations(candidate.style).get(name);
      if (declaration === undefined || (winner && !declaration.isImportant) || !candidate.matches()) continue;
      winner = { declaration, sheet: candidate.sheet };
      if (declaration.isImportant) break;
    }
    return winner;
  }

  /** Null if a variable has no value and no fallback. */
  #substitute(text: string): string | null {
    if (!/var\(/i.test(text)) return text;
    const substituteWord = (word: string): string | null => {
      const call = asFunction(word);
      if (call === null || call.name === "url") return word;
      if (call.name !== "var") {
        const inside = this.#substitute(call.inside);
        return inside === null ? null : `${call.name}(${inside})`;
      }
      const [, variable = "", fallback] = /^([^\s,]*)\s*(?:,(.*))?$/s.exec(call.inside) ?? [];
      return this.get(variable).text || (fallback === undefined ? null : this.#substitute(fallback));
    };
    const items = splitOutsideBrackets(text, ",").map((item) =>
      splitOutsideBrackets(item.replace(/\/(?=var\()/gi, " / "), " ").map(substituteWord),
    );
    const result = items.map((words) => words.join(" ")).join(", ");
    return items.flat().includes(null) || result.length > LONGEST_VALUE ? null : result;
  }
}

export function weightOf(text: string): number {
  return Number(text) || (text.toLowerCase() === "bold" ? 700 : 400);
}

/** https://drafts.csswg.org/css-fonts/#relative-weights */
function relativeWeight(keyword: string, inherited: string): string {
  const weight = weightOf(inherited);
  if (keyword.toLowerCase() === "bolder") return weight < 350 ? "400" : weight < 550 ? "700" : "900";
  return weight < 550 ? "100" : weight < 750 ? "400" : "700";
}

supplyAuthorStyles((element) => Style.of(element).matchedRules.map(withParsedValues));
