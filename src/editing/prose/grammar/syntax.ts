import type { Step } from "../steps.ts";
import type { TokenOf } from "../tokens.ts";

/** Words that do a link's work without being one are given as a link too. See `implied` and `plainName`. */
export type Link = TokenOf<"link" | "definition">;
export type Variable = TokenOf<"variable">;

export interface Argument {
  /** The word before it, such as `given` or `to`. It is "" after a comma or "and", and straight after the link. */
  readonly lead: string;
  readonly value: Expression;
  /** The parameter that it is for, in "with keepalive set to true". */
  readonly name?: string;
}

export type Expression =
  | { readonly kind: "variable"; readonly variable: Variable }
  /** "it", or the owner in "its". */
  | { readonly kind: "pronoun" }
  | { readonly kind: "text"; readonly type: "string" | "bytes" | "code"; readonly value: string }
  | { readonly kind: "number"; readonly value: number }
  /** `null`, `true`, `false`, `undefined`, `failure`, `success`, `allowed` or `blocked`, or an algorithm's own word such as `verified`. */
  | { readonly kind: "keyword"; readonly value: string }
  | { readonly kind: "field"; readonly owner: Expression; readonly link: Link }
  | { readonly kind: "index"; readonly owner: Expression; readonly index: Expression }
  | { readonly kind: "tuple" | "list"; readonly items: readonly Expression[] }
  /** A link that stands alone: a constant, a type, a predicate, or an algorithm with no arguments. */
  | { readonly kind: "term"; readonly link: Link }
  /** What stands before the link comes first among the arguments, and then any variables in the link's own text. */
  | { readonly kind: "call"; readonly link: Link; readonly args: readonly Argument[] }
  | { readonly kind: "new"; readonly link: Link; readonly fields: readonly (readonly [Link, Expression])[] }
  | {
      readonly kind: "arithmetic";
      readonly operator: "+" | "-" | "*";
      readonly left: Expression;
      readonly right: Expression;
    }
  | {
      readonly kind: "conditional";
      readonly condition: Condition;
      readonly yes: Expression;
      readonly no: Expression;
    }
  | { readonly kind: "whether"; readonly condition: Condition }
  /** Steps as a value, to be run later. */
  | {
      readonly kind: "closure";
      readonly parameters: readonly Variable[];
      readonly body: readonly Statement[];
    }
  /** What the steps that a variable or a field holds return. */
  | { readonly kind: "run"; readonly steps: Expression; readonly args: readonly Argument[] }
  /** What some steps return, when they are run at once. */
  | { readonly kind: "result"; readonly body: readonly Statement[] }
  /** `value` is worked out for each item of a list, which `variable` stands for. The methods are those of an array. */
  | {
      readonly kind: "over";
      readonly method: "some" | "every" | "filter" | "map";
      readonly list: Expression;
      readonly variable: Variable;
      readonly value: Expression;
    }
  /** Which code points are meant, as in "that are ASCII digits". */
  | { readonly kind: "such"; readonly variable: Variable; readonly condition: Condition }
  /** The value of the first branch that matches: `subject` if there is one, and otherwise its own conditions. */
  | {
      readonly kind: "match";
      readonly subject: Expression | null;
      readonly branches: readonly Step[];
      /** If each branch names a kind of record: the fields of the new one. */
      readonly fields?: readonly (readonly [Link, Expression])[];
    }
  | { readonly kind: "copy"; readonly original: Expression; readonly except: readonly Link[] };

export type Condition =
  | { readonly kind: "and" | "or"; readonly conditions: readonly Condition[] }
  | { readonly kind: "not"; readonly condition: Condition }
  /** Equality, unless `value` is a term or a call that names a type or a predicate. A flag that is set is true. */
  | { readonly kind: "is"; readonly subject: Expression; readonly value: Expression }
  | {
      readonly kind: "compare";
      readonly operator: "<" | "<=" | ">" | ">=";
      readonly left: Expression;
      readonly right: Expression;
    }
  /** A link as the verb. A "not" in its text has been taken out into a condition around this one. */
  | { readonly kind: "holds"; readonly call: Expression & { readonly kind: "call" } }
  /** These three are written without a link. */
  | { readonly kind: "contains"; readonly subject: Expression; readonly item: Expression }
  | { readonly kind: "empty" | "exists"; readonly subject: Expression };

export type Statement =
  | { readonly kind: "let"; readonly variables: readonly Variable[]; readonly value: Expression }
  | { readonly kind: "set"; readonly targets: readonly Expression[]; readonly value: Expression }
  | { readonly kind: "if" | "while"; readonly condition: Condition; readonly body: readonly Statement[] }
  /** It belongs to the `if` before it, in this step or in the step before. */
  | { readonly kind: "otherwise" | "in parallel"; readonly body: readonly Statement[] }
  | {
      readonly kind: "for each";
      readonly variables: readonly Variable[];
      readonly list: Expression;
      readonly body: readonly Statement[];
    }
  | { readonly kind: "switch"; readonly subject: Expression | null; readonly branches: readonly Step[] }
  | { readonly kind: "substeps"; readonly steps: readonly Step[] }
  | { readonly kind: "return"; readonly value: Expression | null }
  | { readonly kind: "throw"; readonly value: Expression }
  | { readonly kind: "assert" | "wait"; readonly condition: Condition }
  | { readonly kind: "call"; readonly call: Expression & { readonly kind: "call" } }
  /** Runs steps that a variable or a field holds. */
  | { readonly kind: "run"; readonly steps: Expression; readonly args: readonly Argument[] }
  | { readonly kind: "continue" | "break" | "abort" | "nothing" | "rest in parallel" };
