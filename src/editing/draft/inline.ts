import type { CallExpression, FunctionDeclaration, Node, ReturnStatement } from "@babel/types";
import { boundNames } from "../../infra/bound-names.ts";
import { freeReferences } from "../references.ts";
import { annotationOf, textOf } from "../translate/syntax-trees.ts";
import type { AlgorithmCode, Routine } from "./algorithm-code.ts";
import { Obstacle } from "./obstacle.ts";
import {
  block,
  excerpt,
  fitted,
  isFunction,
  isWithin,
  leaves,
  nodesIn,
  parseCode,
  type Replacement,
  rangeOf,
  replaced,
} from "./syntax.ts";
import { type Unit, unitsIn } from "./units.ts";

/** A statement that does nothing but call a part, and perhaps keep or return its result. */
export interface PlainCall {
  readonly name: string;
  readonly call: CallExpression;
  /** What stands before the call, without any `yield*`: nothing, `return `, `const x = ` or `x = `. */
  readonly lead: string;
}

export function plainCallOf(
  code: AlgorithmCode,
  { statements: [first], calls, list }: Unit,
): PlainCall | undefined {
  const { text } = code.routineOf(list);
  let value: Node | null | undefined;
  if (first?.type === "ReturnStatement") value = first.argument;
  else if (first?.type === "VariableDeclaration") value = first.declarations[0]?.init;
  else if (first?.type === "ExpressionStatement")
    value = first.expression.type === "AssignmentExpression" ? first.expression.right : first.expression;
  const call = value?.type === "YieldExpression" ? value.argument : value;
  if (!first || !value || call?.type !== "CallExpression") return undefined;
  const name = textOf(text, call.callee).replace(/^ua\./, "");
  const lead = text.slice(first.start ?? 0, value.start ?? 0).replace(/\s+$/, " ");
  return calls.includes(name) ? { name, call, lead } : undefined;
}

const returnsIn = (body: Node): ReturnStatement[] =>
  nodesIn(body, (node) => !isFunction(node)).filter((node) => node.type === "ReturnStatement");

/** The returns after which nothing more of a statement would have run anyway, each with what must stand after it. */
function tailReturns(node: Node | null | undefined, then = ""): [Node, string][] {
  if (node?.type === "ReturnStatement") return [[node, then]];
  if (node?.type === "BlockStatement") return tailReturns(node.body.at(-1), then);
  if (node?.type === "IfStatement")
    return [node.consequent, node.alternate].flatMap((one) => tailReturns(one, then));
  if (node?.type !== "SwitchStatement") return [];
  return node.cases.flatMap(({ consequent }) => tailReturns(consequent.at(-1), "break;"));
}

/** The part's body, with its parameters bound and with names that the caller does not have. */
function adapted(
  part: Routine,
  { call, lead }: PlainCall,
  caller: Routine,
  target: string | undefined,
): string {
  const { params, body } = part.node as FunctionDeclaration;
  // What another block of the caller declares is out of the part's way.
  const isAround = (node: Node) => node.type !== "BlockStatement" || isWithin(rangeOf(call), rangeOf(node));
  const taken = new Set(
    nodesIn(caller.node, isAround).flatMap((node) => [
      ...boundNames(node.type === "VariableDeclaration" ? node : null),
      ...(isFunction(node) ? node.params.flatMap(boundNames) : []),
    ]),
  );
  const earlier = nodesIn(
    caller.node,
    (node) => node.type !== "BlockStatement" || (node.end ?? 0) > (call.start ?? 0),
  ).filter((node) => node.type === "VariableDeclaration" && (node.end ?? 0) < (call.start ?? 0));
  const assigned = new Set(
    nodesIn(body).flatMap((node) => (node.type === "AssignmentExpression" ? boundNames(node.left) : [])),
  );
  const names = new Map<string, string>();
  const bindings: string[] = [];
  // A call through the table does not pass the agent.
  const passed = call.callee.type === "MemberExpression" ? params.slice(1) : params;
  for (const [index, parameter] of passed.entries()) {
    const given = call.arguments[index];
    const pattern = parameter.type === "AssignmentPattern" ? parameter.left : parameter;
    const [name = ""] = boundNames(pattern);
    if (
      pattern.type === "Identifier" &&
      given?.type === "Identifier" &&
      (!assigned.has(name) || given.name === name)
    )
      names.set(name, given.name);
    else {
      const fallback =
        parameter.type === "AssignmentPattern" ? textOf(part.text, parameter.right) : "undefined";
      const value = given ? `$argument${index}` : fallback;
      const declared = textOf(part.text, pattern).replace(
        pattern.type === "Identifier" ? /\?(?=:)/ : /(?<=\}): .*$/s,
        "",
      );
      bindings.push(`${assigned.has(name) ? "let" : "const"} ${declared} = ${value};`);
    }
  }
  const inner = excerpt(part.text, {
    start: part.body.units[0]?.start ?? 0,
    end: part.body.units.at(-1)?.end ?? 0,
  });
  const text = `function* part() {\n${[...bindings, inner].join("\n")}\n}`;
  const statements = (parseCode(text).statements[0] as FunctionDeclaration).body.body;
  const edits: Replacement[] = [];
  const argumentAt = (index: string) => textOf(caller.text, call.arguments[Number(index)] as Node);
  for (const statement of statements) {
    if (statement.type !== "VariableDeclaration") continue;
    const { id, init } = statement.declarations[0] as (typeof statement.declarations)[number];
    const source = init
      ? textOf(text, init).replace(/\$argument(\d+)|\w+/g, (word, index) =>
          index ? argumentAt(index) : (names.get(word) ?? word),
        )
      : "";
    // The part's variable and the caller's that takes its result are one variable of the spec's.
    const isPassed = (name: string) => [...names.values()].includes(name);
    if (id.type === "Identifier" && init && lead === `${id.name} = ` && !isPassed(id.name)) {
      edits.push({ start: statement.start ?? 0, end: init.start ?? 0, text: lead });
      continue;
    }
    const isKnown = (name: string) =>
      statement.kind === "const" &&
      earlier.some(
        (one) =>
          boundNames(one).includes(name) &&
          textOf(caller.text, one).endsWith(`${id.type === "Identifier" ? name : "}"} = ${source};`),
      );
    const fresh = boundNames(id).filter((name) => !isKnown(name));
    for (const name of fresh.filter((one) => taken.has(one) && one !== target)) {
      let count = 2;
      while (taken.has(`${name}${count}`)) count++;
      names.set(name, `${name}${count}`);
    }
    if (fresh.length === 0) edits.push({ ...rangeOf(statement), text: "" });
    else if (id.type === "ObjectPattern" && fresh.length < boundNames(id).length) {
      const kept = id.properties
        .filter((one) => fresh.includes(boundNames(one)[0] ?? ""))
        .map((one) => {
          const [name = ""] = boundNames(one);
          return names.has(name)
            ? `${textOf(text, one).replace(/:.*/, "")}: ${names.get(name)}`
            : textOf(text, one);
        });
      edits.push({ ...rangeOf(id), text: `{ ${kept.join(", ")} }` });
    } else if (target !== undefined && fresh.includes(target) && statement.kind === "const")
      edits.push({ start: statement.start ?? 0, end: (statement.start ?? 0) + "const".length, text: "let" });
  }
  const closures = statements.flatMap((one) => nodesIn(one).filter(isFunction).map(rangeOf));
  for (const { name, start, isShorthand } of statements.flatMap(freeReferences)) {
    let other = name.startsWith("$argument") ? argumentAt(name.slice("$argument".length)) : names.get(name);
    // TypeScript forgets that the caller's variable is not null once a closure reads it.
    const isForgotten =
      other !== undefined &&
      new RegExp(`\\blet ${other}: \\w+ \\| null\\b`).test(caller.text) &&
      new RegExp(`\\b${name}: \\w+[,)]`).test(part.text.slice(0, body.start ?? 0)) &&
      closures.some((closure) => isWithin({ start, end: start }, closure));
    if (isForgotten) other = `present(${other})`;
    if (other && other !== name && !edits.some((edit) => edit.start <= start && start < edit.end))
      edits.push({ start, end: start + name.length, text: isShorthand ? `${name}: ${other}` : other });
  }
  return replaced(text, edits)
    .replace(/^ +(?=\/\/ §.*$)(?<=^ )/gm, "")
    .replace(/\n\n/g, "\n");
}

/** The code that does what a call of a part does. The second result is how many of the unit's statements it stands for. */
function expansion(part: Routine, plain: PlainCall, unit: Unit, caller: Routine): [string, number] {
  const [, keyword, target, operator] = /^(?:(const|let) )?(\w+)(?::[^=]*)? (\S*=) $/.exec(plain.lead) ?? [];
  const { body: ownBody, returnType } = part.node as FunctionDeclaration;
  const type = annotationOf(part.text, returnType)?.replace(/^Steps(?:<(.*)>)?$/s, "$1") || "void";
  // A variable that the part returns at its end can be the caller's own.
  const isStraight = returnsIn(ownBody).every((one) => one === ownBody.body.at(-1));
  const text = adapted(part, plain, caller, isStraight ? keyword && target : undefined);
  const { body } = parseCode(text).statements[0] as FunctionDeclaration;
  const inside = (edits: readonly Replacement[]) =>
    replaced(text, edits)
      .replace(/^.*\n|\n\}$/g, "")
      .replace(/^ *\n/gm, "")
      .trimEnd();
  const returns = returnsIn(body);
  const isDelegated =
    (part.node as FunctionDeclaration).generator !== true &&
    textOf(caller.text, unit.statements[0] as Node).includes("yield*");
  const valueOf = ({ argument }: ReturnStatement) =>
    argument ? `${isDelegated ? "yield* " : ""}${textOf(text, argument)}` : "";
  const rewritten = (write: (one: ReturnStatement) => string) =>
    inside(returns.map((one) => fitted(text, rangeOf(one), write(one))));
  if (plain.lead === "return ")
    return [
      rewritten((one) => `return ${valueOf(one)};`) + (leaves(body) || type !== "void" ? "" : "\nreturn;"),
      1,
    ];
  const [last, check] = [body.body.at(-1), unit.statements[1]];
  // A part that gives a refusal or null, which the caller passes on at once.
  const [, exit] =
    (check &&
      keyword &&
      new RegExp(`^if \\(${target}\\)\\s+(return .*)$`, "s").exec(textOf(caller.text, check))) ||
    [];
  const isRefusal = (one: ReturnStatement) =>
    one === last ? valueOf(one) === "null" : /^(refusal|networkError)\(/.test(valueOf(one));
  if (exit && returns.every(isRefusal)) {
    const passed = (one: ReturnStatement) =>
      exit
        .replace(target ?? "", () => valueOf(one))
        .replace(/networkError\(refusal\((.*)\)\);$/s, "networkError($1);");
    return [rewritten((one) => (one === last ? "" : passed(one))), 2];
  }
  const isLocal = keyword !== undefined && body.body.some((one) => boundNames(one).includes(target ?? ""));
  const give = (one: ReturnStatement, lead: string) =>
    valueOf(one) === "" || valueOf(one) === target ? "" : `${lead}${valueOf(one)};`;
  if (returns.every((one) => one === last))
    return [rewritten((one) => give(one, isLocal ? `${target} = ` : plain.lead)), 1];
  if (plain.lead !== "" && operator !== "=")
    throw new Obstacle(`the code of ${part.name} cannot be moved into its caller`);
  const tails = new Map(tailReturns(body));
  const code = rewritten((one) => {
    const lines = [give(one, target ? `${target} = ` : ""), tails.get(one) ?? `break ${part.name};`].filter(
      Boolean,
    );
    const isBare = /(\)|else)\s*$/.test(text.slice(0, one.start ?? 0).replace(/\/\/.*/g, ""));
    return isBare && lines.length !== 1 ? block(lines.join("\n")) : lines.join("\n");
    // A step's mark stays with its statement, and does not go to the `break` after that.
  }).replace(/^( *\w+ = .*;)(\n *break[ \w]*;)( \/\/ §.*)$/gm, "$1$3$2");
  const declaration = keyword ? `let ${target}: ${type};\n` : "";
  return [declaration + (returns.every((one) => tails.has(one)) ? code : `${part.name}: ${block(code)}`), 1];
}

/** Whether a part is the steps that some step runs for their result. Its returns would then leave too much. */
function isInnerSteps(code: AlgorithmCode, unit: Unit): boolean {
  const steps = code.stepsIn(unit);
  return steps.some(
    (step) =>
      step.children.length > 0 &&
      /\bresult of (running|executing) (the|these) (following )?(sub)?steps/.test(step.text),
  );
}

/** Moves a part's code to where it is called, so that its steps have their algorithm's variables, and can return from it. */
export function inlinePart(code: AlgorithmCode, name: string): void {
  const units = code.routines
    .flatMap(({ body }) => unitsIn(body))
    .filter((unit) => unit.calls.includes(name) && code.routineOf(unit.list).name !== name);
  const [unit] = units;
  const plain = unit && plainCallOf(code, unit);
  if (!unit || units.length > 1 || plain?.name !== name || isInnerSteps(code, unit))
    throw new Obstacle(`the code of ${name} cannot be moved into its caller`);
  const [caller, part] = [code.routineOf(unit.list), code.routine(name)];
  const [text, count] = expansion(part, plain, unit, caller);
  const inside = code.stepsIn(...part.body.units);
  const own = unit.marks.filter((step) => !inside.includes(step));
  const rest = unit.statements.slice(count).map((statement) => excerpt(caller.text, rangeOf(statement)));
  const lines = [
    ...(own.length > 0 ? [`// §${own.map(({ id }) => id).join()}`] : []),
    `// Ours: from here on, the code of ${name}`,
    text,
    ...(rest.length > 0 ? [`// Ours: the result of ${name}`, ...rest] : []),
  ];
  code.edit(caller, fitted(caller.text, unit, lines.join("\n")));
  code.drop(name);
}
