import {
  after,
  either,
  flatMap,
  keywords,
  lookUp,
  map,
  type Parser,
  separated,
  sequence,
  token,
  words,
} from "./combinators.ts";
import { keyword } from "./phrases.ts";
import type { Expression } from "./syntax.ts";

const smallNumbers = "zero one two three four five six seven eight nine ten".split(" ");
const unit = lookUp({
  "|bytes|byte|milliseconds": 1,
  "kibibytes|kibibyte|kib": 1024,
  "mebibytes|mebibyte|mib": 2 ** 20,
});

const magnitude = flatMap(token("word"), ({ text }) => {
  if (smallNumbers.includes(text)) return [smallNumbers.indexOf(text)];
  return /^(0|0\.\d+|[1-9][\d.]*|0x\w{3,})$/.test(text) ? [Number(text)] : [];
});

const digits = (pattern: RegExp) => flatMap(token("word"), ({ text }) => (pattern.test(text) ? [text] : []));

/** As in 1,000,000. Three digits that do not start with 0 could as well be the next number of a list. */
const grouped = map(
  sequence(digits(/^\d{1,3}$/), words(","), separated(digits(/^0\d\d$/), words(","))),
  ([first, , rest]) => Number(first + rest.join("")),
);

const number = map(
  sequence(words("−|-|"), either(magnitude, grouped), unit),
  ([sign, size, times]): Expression => ({ kind: "number", value: (sign ? -size : size) * times }),
);

/** Bytes or code points by their numbers, as in "0x2C 0x20" and "U+003D (=)". */
const numbered: Parser<Expression> = (tokens, at) => {
  const textAt = (place: number) => (tokens[place]?.kind === "word" ? tokens[place].text : "");
  let [value, end] = ["", at];
  for (let found; (found = /^(?:0x([\dA-F]{2})|U\+([\dA-F]{4,5}))$/.exec(textAt(end))); ) {
    value += String.fromCodePoint(Number.parseInt(found[1] ?? found[2] ?? "", 16));
    end += textAt(end + 1) === "(" && textAt(end + 3) === ")" ? 4 : 1;
  }
  const type = textAt(at).startsWith("U") ? "string" : "bytes";
  return value === "" ? [] : [[{ kind: "text", type, value }, end]];
};

/** As in "5th". Infra counts from the 0th. */
export const ordinal: Parser<Expression> = map(digits(/^\d+(st|nd|rd|th)$/), (text) => ({
  kind: "number",
  value: Number.parseInt(text, 10),
}));

export const quoted: Parser<Expression> = map(token("literal"), ({ type, value }) => ({
  kind: "text",
  type,
  value,
}));

/** A result that an algorithm has its own word for, such as "verified". */
export const outcome: Parser<Expression> = flatMap(token("word"), ({ text }) =>
  /^(?!allowed|blocked|undefined|omitted)[a-z]{3,}ed$/.test(text) ? [keyword(text)] : [],
);

export const literal: Parser<Expression> = either<Expression>(
  number,
  numbered,
  after(words("the string|the value|a|an|"), quoted),
  map(keywords("null|true|false|undefined|failure|success|allowed|blocked"), keyword),
  map(keywords("the empty string|an empty string"), () => ({ kind: "text", type: "string", value: "" })),
  map(either(keywords("the empty byte sequence|an empty byte sequence"), words("` `")), () => ({
    kind: "text",
    type: "bytes",
    value: "",
  })),
  map(words("an empty list|the empty list|a new list|a new empty list|« »"), () => ({
    kind: "list",
    items: [],
  })),
);
