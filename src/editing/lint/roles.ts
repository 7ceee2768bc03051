import type { Token, TokenOf } from "../prose/tokens.ts";
import { shapeOf } from "./words.ts";

/**
 * What the words around a variable do with it. `named` gives a name to something, as "the following steps given |chunk|"
 * does. `maybe` is a wording that serves both to name and to use, as "with reason |r|" does.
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
/** Words after which a variable is a value, whatever stands before them. */
const linking =
  "(?:if|and|or|nor|not|is|are|be|to|of|in|on|for|from|with|by|at|as|into|than|then|given|using|whose|that|which|where|when|'s)";
const describing = String.raw`(?:(?!${linking} )[\w-]+ |${link} |" )`;

/** A pattern for the sentence up to a variable, and one for what follows the variable. */
type Wording = readonly [role: Role, before: string, after?: string];

/** The first that fits decides. */
const wordings: readonly Wording[] = [
  ["maybe", `(?:an?|some|any) ${describing}{1,2}`, "'s"],
  ["use", "", String.raw`'s|\[ |\. \[`],
  ["let", String.raw`let (?:the )?(?:[(«<] )?(?:(?:${link} )?\$ (?:, and|,|and|→) )*(?:${link} )?`],
  ["loop", String.raw`for (?:each|every) (?:${link} |\( |\$ [,→] )*`],
  ["loop", "for ", "in|of|from"],
  ["named", String.raw`for (?:each|every|all) (?:(?!(?:of|in|from|whose|where|that|which|'s|:) )\S+ )*`],
  ["named", "initiali[sz]e ", "to|as"],
  ["set", String.raw`(?:set|\[set\]) `, "to"],
  ["named", "", "be|being"],
  ["named", String.raw`(?:let \$|(?:be|to) ${steps}) (?:, )?(?:optionally )?${taking} ${listed}`],
  ["maybe", `${steps} (?:, )?(?:optionally )?${giving} ${listed}`],
  ["maybe", `an? [a-z]+ (?:that|which) .* , given ${listed}`],
  ["maybe", "where .*|the "],
  // The heading of some steps, as in "chunk steps, given |chunk|" or "To process a response for |response|, run these steps:".
  ["maybe", String.raw`^(?:the )?${link} (?:, )?given ${listed}`, `${listed}$`],
  [
    "maybe",
    `^(?!if |otherwise |else |while |for each )(?:.* )?${giving} ${describing}{0,3}${listed}`,
    `${listed}(?:(?:run|perform) (?:these|the following) (?:sub)?steps )?(?:: )?↓`,
  ],
  ["maybe", String.raw`(?:\S*upon\S*|\S*(?:fulfill|reject)\S*|\[react\S*) (?:.* )?(?:with|given) ${listed}`],
  ["maybe", String.raw`(?:sort\S*|\[sort\S*) .*(?:with|if|that|where|when) (?:.* )?`],
  ["maybe", `^(?:define|the) .* with (?:arguments|parameters) ${listed}`],
  // A name after a noun: "an exception |e|", "a request (|request|)", "an array, |responses|,", "|request|'s body |body|".
  ["maybe", `${determiner} ${describing}{1,4}`],
  ["named", "(?:an?|some|each|every|any) "],
  ["maybe", `${determiner} ${describing}{1,4}[(,] `, "[),]"],
  ["maybe", `(?:'s|given|with|exists?) ${link} `],
  [
    "maybe",
    `(?:reason|exception|error|value|argument|result|string|integer|index|object|named|called|variable|as) `,
  ],
  ["maybe", String.raw`\[(?:\S*_)?an?_\S*\] `, "(?:and|to|on|,) .*(?:run|↓)"],
  ["maybe", String.raw`\[\S*_\S*\] \( `, String.raw`\)`],
  // The name of another algorithm's parameter, or of a property.
  ["maybe", `(?:with|and|,) `, String.raw`(?:(?:,|and|, and) \$ )*set to`],
  ["maybe", "(?:the|'s|') ", "property|field|member|key|parameter"],
  // A variable with a subscript stands for many.
  ["maybe", "", String.raw`\$`],
];

const patterns = wordings.map(
  ([role, before, after]) =>
    [
      role,
      new RegExp(`(?:^| )(?:${before})$`),
      new RegExp(after ? `^(?:${after})(?!(?<=[a-z])[a-z])` : ""),
    ] as const,
);

export function roleOf(run: readonly Token[], at: number): Role {
  const before = `${shapeOf(run.slice(Math.max(0, at - REACH), at))} `.replace(/^.* \. |^ /, "");
  const after = `${shapeOf(run.slice(at + 1, at + REACH))} `.trimStart();
  return patterns.find(([, left, right]) => right.test(after) && left.test(before))?.[0] ?? "use";
}

/** The text of a link may name a variable too, as "an exception |E| was thrown" does. */
export function roleInLink({ shown }: TokenOf<"link" | "definition">, at: number): Role {
  return /^an? \S+$/.test(shapeOf(shown.slice(0, at))) ? "maybe" : "use";
}
