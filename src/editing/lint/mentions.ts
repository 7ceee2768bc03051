import { labelOf } from "../prose/signature.ts";
import type { Step } from "../prose/steps.ts";
import { allTokens, type Token, type TokenOf } from "../prose/tokens.ts";
import { shapeOf } from "./words.ts";

/** A list of steps, or a step with its substeps. What is declared in one ends with it. */
export interface Scope {
  readonly outer: Scope | null;
  /** The step that it is, or that holds it. */
  readonly step: Step;
}

/** One place where a variable is named. */
export interface Mention {
  readonly variable: TokenOf<"variable">;
  /** `maybe` is a wording that can introduce a variable as well as use one, such as "with reason |r|". */
  readonly role: "parameter" | "let" | "loop" | "maybe" | "set" | "use";
  readonly step: Step;
  /** Where it stands. That of a "let" is the list that its step is in. */
  readonly scope: Scope;
  /** For a "let": whether it opens its step, and so depends on no condition there. */
  readonly isFirst: boolean;
  /** The tokens that it is one of, and its place among them. */
  readonly run: readonly Token[];
  readonly at: number;
}

const REACH = 40;
const others = String.raw`(?:(?:\[\S*\] )?\$ (?:, and|,|and|→) )*`;
const letBefore = new RegExp(String.raw`(?:^| )let (?:the )?(?:[(«] )?(?:\[\S*\] )?${others}$`);
const loopBefore =
  /(?:^| )for (?:each|every|all) (?:(?!(?:of|in|from|whose|where|that|which|'s|:|\.) )\S+ )*$/;
/** Words after which a variable is a value. After any other word, or a link, it may be getting its name. */
const leadsToValue = new Set(
  `if and or nor not is are be to of in on for from with by at as into than then otherwise return returns set unset
  given using whose while until when whether either neither both that run call invoke perform passing contains contain
  equals plus minus increase decrease increment decrement append remove add upon against per before after within
  assert throw switch resolve reject was were has have does do , . : ; ( [ « + - − × = < > ≤ ≥ → ! ? / *`.split(
    /\s+/,
  ),
);

/** Whether the words around a variable could be giving a name to a parameter of some steps, or to a thing just found. */
function mayIntroduce(before: string, after: string): boolean {
  const sentence = before.replace(/^.* \. /, "");
  const last = sentence.trimEnd().split(" ").at(-1) ?? "";
  if (
    /^ (be|being|→) /.test(after) ||
    (/(^| )(an?|some|any|each|every|no|\[\S*\]) \( $/.test(sentence) && after.startsWith(" )"))
  )
    return true;
  const given =
    /(?:^| )(given|with|taking|takes|accepts|accepting|passed|arguments?|parameters?) (?:(?:an?|and|,|\$|\[\S*\]) )*$/.exec(
      sentence,
    );
  if (given && !/^ ('s|\[ )/.test(after)) {
    const head = sentence.slice(0, given.index);
    if (
      /(steps?\]?|algorithm(?: which| that)?|let \$) ?,?( optionally)?$/.test(head) &&
      !/(run|perform|call|invoke|running) (the )?(\$ 's )?\[\S*\]( steps| algorithm)? ?,?$/.test(head)
    )
      return true;
    if (
      /^(?: (?:,|and|an?|\$|\[\S*\]))*(?: [:,])?(?: ↓| ?$)/.test(after) &&
      !/^(if|otherwise|while|for each) /.test(sentence)
    )
      return true;
    if (/upon_|upon |\[react|fulfilled|rejected/.test(head)) return true;
  }
  if (after.startsWith(" 's") && !/(^| )(an?|some|any) (\S+ ){0,2}$/.test(sentence)) return false;
  if (/'s \[\S*\] $|an algorithm (that|which) .* , given $/.test(sentence)) return true;
  if (last.startsWith("["))
    return /(^| )(an?|the|some|any|each|every|no|all|one|new|first|last|given|with|another|exists?|optional) (?:[\w-]+ |\[\S*\] ){0,2}\[\S*\] $/.test(
      sentence,
    );
  return last !== "" && last !== "$" && !leadsToValue.has(last);
}

function roleOf(run: readonly Token[], at: number): Mention["role"] {
  const before = `${shapeOf(run.slice(Math.max(0, at - REACH), at))} `.trimStart();
  const after = ` ${shapeOf(run.slice(at + 1, at + REACH))}`;
  if (!after.startsWith(" 's")) {
    if (letBefore.test(before)) return "let";
    if (loopBefore.test(before)) return /for each (\[\S*\] |\( |\$ [,→] )*$/.test(before) ? "loop" : "maybe";
    if (/(^| )(set|\[set\]|initiali[sz]e) $/.test(before) && after.startsWith(" to ")) return "set";
  }
  return mayIntroduce(before, after) ? "maybe" : "use";
}

/** Every mention of a variable in a passage's body, in the order of the text. */
export function mentionsIn(body: Step): Mention[] {
  const mentions: Mention[] = [];
  function visit(run: readonly Token[], step: Step, list: Scope, own: Scope): void {
    for (const [at, token] of run.entries()) {
      const add = (variable: TokenOf<"variable">, found: Mention["role"]) => {
        const role = step === body && found !== "let" && !hasBegun ? "parameter" : found;
        const isFirst = at === 1 && run === step.tokens;
        mentions.push({ variable, role, step, scope: role === "let" ? list : own, isFirst, run, at });
      };
      if (token.kind === "variable") add(token, roleOf(run, at));
      else if (token.kind === "steps") {
        hasBegun = true;
        for (const inner of token.steps) visitStep(inner, { own, token });
      } else if (token.kind === "list") for (const item of token.items) visit(item, step, list, own);
      else if (token.kind === "pairs")
        for (const { names, value } of token.pairs)
          for (const part of [...names, value]) visit(part, step, list, own);
      else if (token.kind === "definition" || (token.kind === "link" && !labelOf(token)))
        for (const inner of allTokens(token.shown))
          if (inner.kind === "variable") add(inner, token.kind === "link" ? "use" : "maybe");
    }
  }
  const lists = new Map<Token | Step, Scope>();
  function visitStep(step: Step, { own: outer, token }: { own: Scope; token: Token }): void {
    // A branch of a switch is a scope to itself. The lists of an algorithm that prose interrupts are one.
    const key = step.conditions.length > 0 ? step : outer.step === body ? body : token;
    const list = lists.get(key) ?? { outer, step: step.conditions.length > 0 ? step : outer.step };
    lists.set(key, list);
    const own = { outer: list, step };
    for (const run of [...step.conditions, step.tokens]) visit(run, step, list, own);
  }
  let hasBegun = false;
  const root = { outer: null, step: body };
  lists.set(body, root);
  visit(body.tokens, body, root, root);
  return mentions.filter(({ variable }) => /^[\p{L}_][\p{L}\d_ '′-]*$/u.test(variable.name));
}

export function isWithin(inner: Scope | null, outer: Scope): boolean {
  return inner !== null && (inner === outer || isWithin(inner.outer, outer));
}
