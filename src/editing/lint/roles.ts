import type { Token, TokenOf } from "../prose/tokens.ts";
import { shapeOf } from "./words.ts";

/**
 * What the words around a variable do with it. `named` gives a name to something, as "the following steps given |chunk|"
 * does. `maybe` is any wording that is not known to do only one thing: "with reason |r|" serves both to name and to use.
 */
export type Role = "parameter" | "let" | "loop" | "named" | "maybe" | "set" | "use";

/** How many tokens on each side of a variable are looked at. */
const REACH = 40;

const link = String.raw`\[\S*\]`;
const determiner = "(?:an?|the|some|any|each|every|no|all|one|new|another|optional)";
/** The rest of a list of parameters, with their types. */
const listed = String.raw`(?:(?:an?|and|or|null|optional|boolean|string|,|\$|${link}) )*`;
const taking = "(?:given|taking|takes|accepts|accepting|passed)";
const giving = `(?:${taking}|with|for|arguments?|parameters?)`;
const steps = "(?:(?:these|the following|this) (?:sub)?steps?|an algorithm(?: which| that)?)";
const preposition = "(?:to|of|in|on|upon|for|from|with|by|at|into|than|given|using|passing|against)";
const conjunction = "(?:if|while|unless|until|when|whether|and|or|nor|either|neither|is|are|not|be)";
const describing = String.raw`(?:(?!(?:${preposition}|${conjunction}|as|then|whose|that|which) )[\w-]+ |${link} |" )`;
const verb = `(?:returns?|throw|run(?:ning)?|call(?:ing)?|invok(?:e|ing)|perform|append|prepend|add|remove|resolve|reject|set|unset|(?:in|de)cre(?:ase|ment)|contains?|equals|plus|minus|otherwise)`;
const operator = "[-+−×*/=<>≤≥!?]";
/** What may follow a value. */
const afterValue = String.raw`${preposition}|${conjunction}|as|then|was|has|does|do|contains|equals|plus|minus|${operator}|[.,:;)\]»↓]|${link}|$`;

/** A pattern for the sentence up to a variable, and one for what follows the variable. */
type Wording = readonly [role: Role, before: string, after?: string];

/** The first that fits decides. */
const wordings: readonly Wording[] = [
  // The two items that a sort compares.
  ["maybe", String.raw`\[?sort\S* .*(?:with|if|that|when) (?:.* )?`],
  ["maybe", `(?:an?|some|any) ${describing}{1,2}`, "'s"],
  ["use", "", String.raw`'s|\[ |\. \[`],
  ["maybe", "where .*"],

  ["let", String.raw`let (?:the )?(?:[(«<] )?(?:(?:${link} )?\$ (?:, and|,|and|→) )*(?:${link} )?`],
  ["loop", String.raw`for (?:each|every) (?:${link} |\( |\$ [,→] )*`],
  ["loop", "for ", "in|of|from"],
  ["set", String.raw`(?:set|\[set\]) `, "to"],
  ["named", String.raw`for (?:each|every|all) (?:(?!(?:of|in|from|whose|that|which|'s|:) )\S+ )*`],
  ["named", "initiali[sz]e ", "to|as"],
  ["named", "", "be|being"],
  ["named", "(?:an?|some|each|every|any) "],

  // The parameters of some steps.
  ["named", String.raw`(?:let \$|(?:be|to) ${steps}) (?:, )?(?:optionally )?${taking} ${listed}`],
  ["maybe", `${steps} (?:, )?(?:optionally )?${giving} ${listed}`],
  ["maybe", `an? [a-z]+ (?:that|which) .* , given ${listed}`],
  ["maybe", `^(?:define|the) .* with (?:arguments|parameters) ${listed}`],
  ["maybe", `^(?:the )?${link} (?:, )?given ${listed}`, `${listed}$`],
  [
    "maybe",
    `^(?!if |otherwise |else |while |for each )(?:.* )?${giving} ${describing}{0,3}${listed}`,
    `${listed}(?:(?:run|perform) (?:these|the following) (?:sub)?steps )?(?:: )?↓`,
  ],
  ["maybe", String.raw`(?:\S*(?:upon|fulfill|reject)\S*|\[react\S*) (?:.* )?(?:with|given) ${listed}`],

  // A name after a noun: "an exception |e|", "a request (|request|)", "an array, |responses|,", "queue a task |task|".
  ["maybe", `${determiner} ${describing}{1,4}`],
  ["maybe", `${determiner} ${describing}{1,4}[(,] `, "[),.]"],
  ["maybe", String.raw`\[(?:\S*_)?an?_\S*\] (?:[(,] )?`],
  ["maybe", String.raw`\[\S*_\S*\] \( `, String.raw`\)`],
  ["maybe", `(?:'s|given|with|exists?) ${link} `],
  ["maybe", "(?:the (?:passed in|given)|(?:store|save|put|place|record)\\w* .* in) "],
  ["maybe", String.raw`(?:let (?:the|this|that) result be|\[?(?:dequeue|pop)\]?) `, String.raw`from|\.`],
  // The name of another algorithm's parameter.
  ["maybe", "(?:with|and|,) ", String.raw`(?:(?:,|and|, and) \$ )*set to`],

  [
    "use",
    String.raw`^|(?:${preposition}|${conjunction}|${verb}|its|'s|${operator}|[,:;(\[«→]|${link}) `,
    afterValue,
  ],
];

const patterns = wordings.map(
  ([role, before, after]) =>
    [
      role,
      new RegExp(`(?:^| )(?:${before})$`),
      new RegExp(`^(?:${after ?? ""})(?!(?<=[a-z])[a-z])`),
    ] as const,
);

export function roleOf(run: readonly Token[], at: number): Role {
  const before = `${shapeOf(run.slice(Math.max(0, at - REACH), at))} `.replace(/^.* \. |^ /, "");
  const after = `${shapeOf(run.slice(at + 1, at + REACH))} `.trimStart();
  return patterns.find(([, left, right]) => right.test(after) && left.test(before))?.[0] ?? "maybe";
}

/** The text of a link may name a variable too, as "an exception |E| was thrown" does. */
export function roleInLink({ shown }: TokenOf<"link" | "definition">, at: number): Role {
  return /^an? \S+$/.test(shapeOf(shown.slice(0, at))) ? "maybe" : "use";
}
