import {
  after,
  either,
  flatMap,
  keywords,
  lookUp,
  map,
  optional,
  type Parser,
  sequence,
  words,
} from "./combinators.ts";
import {
  article,
  comma,
  type Grammar,
  joined,
  keyword,
  link,
  named,
  not,
  operation,
  type Predicate,
  series,
  variable,
} from "./phrases.ts";
import type { Condition, Expression, Variable } from "./syntax.ts";

/** A variable for an item that the prose leaves unnamed. What follows the `#` keeps it apart from every other. */
export function itemName(stem: string): Parser<Variable> {
  return (tokens, at) => [
    [{ kind: "variable", name: `${stem}#${at}.${tokens.length}`, isIgnored: false, line: 0 }, at],
  ];
}

/** Some of the items of a list. */
export interface Items {
  readonly variable: Variable;
  readonly list: Expression;
  readonly conditions: readonly Condition[];
}

const nouns = ["item", "header", "byte", "code point", "character", "url", "string", "element", "member"];
const anyNoun = nouns.flatMap((noun) => [noun, `${noun}s`]).join("|");

/** What an item is called. A term such as "forbidden method" also says which items are meant. */
export const noun: Parser<Omit<Items, "list">> = flatMap(
  sequence(
    itemName("item"),
    either<string | Expression>(
      keywords(anyNoun),
      map(link, (one) => ({ kind: "term", link: one })),
    ),
    optional(variable),
  ),
  ([unnamed, kind, own]): Omit<Items, "list">[] => {
    const item = own ?? unnamed;
    if (typeof kind === "string") return [{ variable: item, conditions: [] }];
    const isPlain = kind.kind === "term" && anyNoun.split("|").includes(kind.link.term.text.toLowerCase());
    return isPlain
      ? []
      : [{ variable: item, conditions: [{ kind: "is", subject: named(item), value: kind }] }];
  },
);

export function narrowed(items: Items, said: Predicate | null): Items {
  return said ? { ...items, conditions: [...items.conditions, said(named(items.variable))] } : items;
}

function over(
  method: "some" | "every" | "filter",
  { variable: item, list }: Items,
  condition: Condition,
): Expression {
  return { kind: "over", method, list, variable: item, value: { kind: "whether", condition } };
}

const isTrue = (subject: Expression): Condition => ({ kind: "is", subject, value: keyword("true") });

export function selected(items: Items): Expression {
  return items.conditions.length > 0 ? over("filter", items, joined("and", items.conditions)) : items.list;
}

export function isAny(items: Items): Condition {
  return items.conditions.length > 0
    ? isTrue(over("some", items, joined("and", items.conditions)))
    : not({ kind: "empty", subject: items.list });
}

/** "Headers in list whose name is …". */
export function itemsOf({ expression, qualifier }: Grammar): Parser<Items> {
  return map(sequence(noun, words("in|of"), expression, optional(qualifier)), ([item, , list, said]) =>
    narrowed({ ...item, list }, said),
  );
}

const quantity = lookUp({
  "any|one|some|at least one|a|an": "some",
  "all|each|every": "every",
  "no|none": "none",
});

/** "Any item in list", or "all of list": it waits for what is said of them. */
export function quantifiedOf(grammar: Grammar): Parser<(said: Predicate) => Condition> {
  const whole = map(
    sequence(words("of"), itemName("item"), grammar.expression),
    ([, item, list]): Items => ({ variable: item, list, conditions: [] }),
  );
  const owner = either(
    map(words("its"), (): Expression => ({ kind: "pronoun" })),
    map(sequence(grammar.operand, words("'s")), ([one]) => one),
  );
  const owned = map(
    sequence(words("of"), owner, itemName("item"), keywords("items")),
    ([, list, item]): Items => ({ variable: item, list, conditions: [] }),
  );
  const items = either(after(words("of the|the|"), itemsOf(grammar)), whole, owned);
  return map(sequence(quantity, items), ([how, found]) => (said) => {
    if (how === "every")
      return isTrue(over("every", { ...found, list: selected(found) }, said(named(found.variable))));
    return how === "some" ? isAny(narrowed(found, said)) : not(isAny(narrowed(found, said)));
  });
}

/** Lists that are made from others, and what is made from a list. */
export function listsOf(grammar: Grammar): Parser<Expression> {
  const { expression, operand, name } = grammar;
  const items = itemsOf(grammar);
  const all = sequence(keywords("a list of|a new list of|"), words("all|the|all the"));
  const fields = map(
    sequence(all, name, words("of|of all|of the|of all the"), items),
    ([, field, , found]): Expression => ({
      kind: "over",
      method: "map",
      list: selected(found),
      variable: found.variable,
      value: { kind: "field", owner: named(found.variable), link: field },
    }),
  );
  const unique = map(
    sequence(
      words("all unique|the unique|all distinct"),
      keywords(anyNoun),
      name,
      words("in|of"),
      itemName("item"),
      expression,
    ),
    ([, , field, , item, found]) =>
      operation("without repeats", {
        kind: "over",
        method: "map",
        list: found,
        variable: item,
        value: { kind: "field", owner: named(item), link: field },
      }),
  );
  const list = either(fields, unique, map(after(all, items), selected));
  const separator = after(
    sequence(comma, words("separated from each other by|separated by|joined by|joined with")),
    operand,
  );
  return either<Expression>(
    map(sequence(list, optional(separator), words(", in order|")), ([found, between]) =>
      between ? operation("separated by", found, between) : found,
    ),
    map(after(words("the number of"), items), (found) => operation("list/size", selected(found))),
    map(
      sequence(words("the"), words("first|last"), keywords(anyNoun), words("in|of"), operand),
      ([, end, , , found]) => operation(`${end} item`, found),
    ),
    map(
      after(
        sequence(article, words("new|"), keywords("list"), words("containing|consisting of")),
        series(expression, "and"),
      ),
      (found) => ({ kind: "list", items: found }),
    ),
  );
}
