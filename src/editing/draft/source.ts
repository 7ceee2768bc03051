import type { FunctionDeclaration } from "@babel/types";
import type { IndexedCode } from "../code-index.ts";
import { withHelpers } from "../code-index.ts";
import type { Passage } from "../prose/passages.ts";
import type { Step } from "../prose/steps.ts";
import type { Terms } from "../prose/terms.ts";
import { allTokens, textOfTokens } from "../prose/tokens.ts";
import type { ChangeAccount, StepAccount } from "../specs/account.ts";
import { isInModel } from "../specs/standings.ts";
import type { AlgorithmMap } from "../specs/step-map.ts";
import type { Additions } from "../translate/index.ts";
import { camelCase } from "../translate/names.ts";
import { idlChangeOf } from "../translate/new-idl.ts";
import { AlgorithmDrafter } from "./algorithm.ts";
import { AlgorithmCode } from "./algorithm-code.ts";
import { keepsSignature, onlyRenames } from "./editorial.ts";
import { bookends, finishRoutine } from "./finish.ts";
import type { HoleRequest } from "./holes.ts";
import { hasCode } from "./locate.ts";
import type { PatchParts } from "./patch-text.ts";
import { Plan, type PlannedStep } from "./plan.ts";
import type { Outcome } from "./results.ts";
import { placeOf, type StepWriter } from "./step-writer.ts";
import { fitted, HOLE_START, leaves, parseCode, type Replacement, replaced } from "./syntax.ts";
import { unitsIn } from "./units.ts";
import { editValues, valueChangeOfPassage } from "./values.ts";
import type { Workspace } from "./workspace.ts";

/** What was done about a changed step, before the file is written. */
export interface Fate {
  /** One that is `translated` may yet turn out to stand in a hole. */
  readonly outcome: Outcome;
  readonly reason?: string | undefined;
  readonly within?: string | undefined;
  /** That of the bookends round its code. */
  readonly tag?: number | undefined;
  /** The id of the hole that stands for it. */
  readonly hole?: string | undefined;
}

/** What the drafts of all sources add to. */
export interface Desk {
  readonly workspace: Workspace;
  readonly parts: PatchParts;
  readonly fates: Map<StepAccount, Fate>;
  readonly notes: string[];
  nextTag(): number;
}

const PASSAGE_WANTED =
  "Replace any algorithm that should follow it here, as name(ua, …) { … }, and delete this comment.";

function whyPassageIsHole({ how, passage, before }: ChangeAccount): string {
  if (how === "removed") return "the model still has what was removed";
  if (before === undefined) return "the translator has no form for this new text";
  const idl = idlChangeOf(before, passage);
  if (idl) return idl;
  if (before.steps.length > 0) return "the algorithm's own words, outside its steps, have changed";
  return valueChangeOfPassage(before, passage)
    ? "the model keeps no list of these values"
    : "only steps, lists of values and new definitions can be translated";
}

/** Whether no statement, old or new, carries out any of some steps, and none of them is a hole. */
function hasNoCode(code: AlgorithmCode, steps: readonly PlannedStep[]): boolean {
  return ![...code.routines, ...code.originals].some(({ body, text }) =>
    unitsIn(body).some(
      (unit) =>
        unit.marks.some((step) => steps.includes(step)) &&
        (hasCode(unit) || text.startsWith(HOLE_START, unit.start)),
    ),
  );
}

/** Drafts the changes to one source. */
export class SourceDrafter {
  readonly #desk: Desk;
  readonly #writer: StepWriter;
  readonly #maps: readonly AlgorithmMap[];
  readonly #additions: Additions;
  /** By their passages' keys: the fates of the new algorithms. */
  readonly #added = new Map<string, Fate>();

  constructor(desk: Desk, writer: StepWriter, maps: readonly AlgorithmMap[]) {
    this.#desk = desk;
    this.#writer = writer;
    this.#maps = maps;
    this.#additions = writer.translator.additions();
  }

  draft(accounts: readonly ChangeAccount[], terms: Terms): void {
    const { parts } = this.#desk;
    const { declarations, changedConstants, constants, enumerations, requestOptions } = this.#additions;
    for (const [name, members] of Object.entries(declarations))
      (parts.declarations[name] ??= []).push(...members);
    Object.assign(parts.constants, changedConstants);
    Object.assign(parts.adds.constants, constants);
    Object.assign(parts.adds.enumerations, enumerations);
    Object.assign(parts.adds.requestOptions, requestOptions);
    this.#addAlgorithms(accounts);
    const drafted = accounts.flatMap(({ passage, steps }) =>
      this.#added.has(passage.key) ? steps : steps.filter(isInModel),
    );
    const tokens = drafted.flatMap(({ came }) => allTokens(came.flat()));
    const linked = new Set(tokens.map((token) => token.kind === "link" && terms.find(token.term)?.passage));
    for (const account of accounts)
      this.#passage(account, account.usedBy.length > 0 || linked.has(account.passage));
  }

  /** Until its holes are filled, nothing but other new algorithms may call one, since it would not do its work. */
  #addAlgorithms(accounts: readonly ChangeAccount[]): void {
    const writer = this.#writer;
    const written = this.#additions.algorithms.flatMap(({ key, name, code }) => {
      const passage = accounts.find(
        (account) => account.how !== "removed" && account.passage.key === key,
      )?.passage;
      return passage ? { passage, name, code: writer.withHoles(passage, code) } : [];
    });
    for (const _ of written)
      for (const { passage, name, code } of written)
        if (writer.book.isOpenIn(code) || writer.unfinishedIn(code))
          writer.unfinished.set(name, passage.name);
    for (const { passage, name, code } of written) {
      const tag = this.#desk.nextTag();
      const [root] = parseCode(code).statements as [FunctionDeclaration];
      const lacksResult =
        writer.book.isOpenIn(code) && !leaves(root.body) && !/\): (void|Steps<void>) \{\n/.test(code);
      const whole = lacksResult
        ? code.replace(/\}$/, `  throw new Error("${name} has an open hole");\n}`)
        : code;
      this.#desk.parts.algorithms.set(name, bookends(tag).join(whole));
      this.#added.set(passage.key, { outcome: "translated", within: name, tag });
    }
  }

  #settle(steps: readonly StepAccount[], fate: Fate): void {
    for (const step of steps) if (!this.#desk.fates.has(step)) this.#desk.fates.set(step, fate);
  }

  /** It `isUsed` if a step of the model, or of the draft, links to it. */
  #passage(account: ChangeAccount, isUsed: boolean): void {
    const { how, passage, before, steps } = account;
    const isAdded = this.#additions.passages.includes(passage.key) && how !== "removed";
    if (how === "editorial") return;
    if (before && onlyRenames(before, passage))
      return this.#settle(steps, { outcome: "editorial", reason: "it only renames variables" });
    if (before && keepsSignature(before, passage))
      this.#settle(
        steps.filter(({ after }) => after === passage.body),
        { outcome: "editorial" },
      );
    const added = how === "removed" ? undefined : this.#added.get(passage.key);
    if (added) this.#settle(steps, added);
    if (isAdded)
      return this.#settle(steps, {
        outcome: this.#additions.codeless.includes(passage.key) ? "needs no code" : "translated",
      });
    for (const step of steps.filter(({ standing }) => standing === "left out"))
      this.#settle([step], { outcome: "left out", reason: step.reason });
    // What no step of the model uses cannot reach it.
    if (
      (how === "added" && passage.kind !== "section" && !isUsed) ||
      (!isInModel(account) && (!isUsed || how === "removed"))
    )
      return this.#settle(steps, { outcome: "not modelled" });
    const map = this.#maps.find(({ outline }) => outline.key === account.pinned?.key);
    if (before && map && map.outline.steps.length > 0 && isInModel(account))
      this.#algorithm(account, before, map);
    else if (before) this.#definition(account, before);
    const rest = steps.filter((step) => !this.#desk.fates.has(step));
    if (rest.length > 0) this.#passageHole(account, rest);
  }

  #passageHole(account: ChangeAccount, steps: readonly StepAccount[]): void {
    const { passage } = account;
    const quoted = (lead: string, pieces: StepAccount["went"]) =>
      pieces.map((piece) => `${lead}: ${textOfTokens(piece)}`);
    const prose = steps.flatMap(({ went, came, after }) => {
      const lines = [...quoted("Removed", went), ...quoted("Added", came)];
      return lines.length > 0 ? lines : (after?.text ?? []);
    });
    const reason = whyPassageIsHole(account);
    const place = {
      ...placeOf(this.#writer.file, passage, passage.body),
      line: passage.line,
      text: prose.join(" "),
    };
    this.#unplaced(steps, { key: passage.key, place, prose, reason, wanted: PASSAGE_WANTED });
  }

  #unplaced(steps: readonly StepAccount[], request: HoleRequest): void {
    const { book } = this.#writer;
    this.#desk.parts.holes.push(book.write({ ...request, wanted: PASSAGE_WANTED }));
    this.#settle(steps, { outcome: "hole", hole: book.idOf(request) });
  }

  #editList(key: string, replacement: Replacement): Fate {
    const { workspace, notes } = this.#desk;
    const tag = this.#desk.nextTag();
    const [open, close] = bookends(tag);
    const name = workspace.nameOf(key);
    workspace.edited.set(
      key,
      replaced(workspace.textOf(key), [{ ...replacement, text: open + replacement.text + close }]),
    );
    for (const shared of workspace.withUsers([key])) {
      const users = workspace.index.shared[shared]?.fixedUsers ?? [];
      if (users.length > 0)
        notes.push(
          `The change to ${workspace.nameOf(shared)} does not reach its uses in ${users.join(", ")}, which no patch can replace.`,
        );
    }
    return { outcome: "translated", within: name, tag };
  }

  /** A passage without steps: its values may be changed in our code, and if it is one entry, that can be a hole. */
  #definition({ passage, steps, algorithms, helpers, usedBy }: ChangeAccount, before: Passage): void {
    const { workspace } = this.#desk;
    const { index } = workspace;
    const change = valueChangeOfPassage(before, passage);
    const gained = change?.old.every((value) => change.now.includes(value))
      ? change.now.filter((value) => !change.old.includes(value))
      : [];
    const isEnumerated = (value: unknown) =>
      Object.values(this.#additions.enumerations).some((code) => code.includes(JSON.stringify(value)));
    // It is the prose's copy of an enumeration that the change extends in IDL too.
    if (
      gained.length > 0 &&
      gained.every(isEnumerated) &&
      /\b(type is one of|which is)\b/.test(passage.body.text)
    )
      return this.#settle(steps, { outcome: "translated" });
    const files = helpers.map((place) => `${place.replace(/^src\/|:\d+$/g, "")}#`);
    const all = { ...index.declarations, ...index.shared };
    const entries = (names: readonly string[]) => names.flatMap((name) => index.algorithms[name]?.key ?? []);
    const names = [camelCase(passage.name), camelCase(`is ${passage.name}`)];
    const namesakes = Object.keys(all).filter((key) => names.includes(key.replace(/.*#/, "")));
    const homes = [
      namesakes,
      withHelpers(index.declarations, entries(algorithms)),
      Object.keys(all).filter((key) => files.some((file) => key.startsWith(file))),
      withHelpers(all, entries([...algorithms, ...usedBy])),
    ];
    for (const [rank, keys] of homes.entries()) {
      const places = keys
        .filter((key) => workspace.isPatchable(key))
        .map((key) => ({ key, text: workspace.textOf(key) }));
      const [place, replacement] =
        (change && editValues(places, change, rank === 0 || (rank === 1 && algorithms.length === 1))) ?? [];
      if (place && replacement) return this.#settle(steps, this.#editList(place.key, replacement));
    }
    const [key, ...others] = entries(algorithms);
    const isOwn = index.marked.some(
      (code) => code.key === key && code.entry && passage.anchors.includes(code.link.replace(/.*#/, "")),
    );
    const text =
      key && isOwn && others.length === 0 && !workspace.edited.has(key) ? workspace.textOf(key) : "";
    const [, head, body] = /^(.*? \{\n {2})(.*)\n\}$/s.exec(text) ?? [];
    if (!key || !head || !body) return;
    const request = {
      ...this.#writer.requestFor(
        passage,
        {
          step: passage.body,
          part: "step",
          reason: "only steps, lists of values and new definitions can be translated",
        },
        body.replaceAll("\n  ", "\n"),
      ),
      wanted: "The code below follows the older text. Edit it, and delete this comment.",
    };
    workspace.edited.set(
      key,
      replaced(text, [
        fitted(text, { start: head.length, end: text.length - 2 }, this.#writer.book.write(request)),
      ]),
    );
    this.#settle(steps, {
      outcome: "hole",
      within: workspace.nameOf(key),
      hole: this.#writer.book.idOf(request),
    });
  }

  #algorithm({ passage, steps }: ChangeAccount, before: Passage, map: AlgorithmMap): void {
    const { workspace, parts, notes } = this.#desk;
    const { book } = this.#writer;
    const plan = new Plan(map, before, passage, steps);
    const under = (step: Step) =>
      steps.filter((one) =>
        [step, ...step.descendants].some((other) => other === one.after || other === one.before),
      );
    for (const { how, step, reason } of plan.strays)
      this.#settle(how === "reworded" ? steps.filter(({ after }) => after === step) : under(step), {
        outcome: "does not carry over",
        reason,
      });
    const accountsOf = (node: PlannedStep) =>
      steps.filter(({ before: old, after }) =>
        node.now ? after === node.now : node.old && old === node.old && !after,
      );
    const code = new AlgorithmCode(plan, map.code as readonly IndexedCode[], workspace);
    const { constants, lists, holes, unplaced, inlined } = new AlgorithmDrafter(
      code,
      this.#writer,
      workspace,
    ).draft(plan.edits);
    for (const [node, [name, value]] of constants) {
      const tag = this.#desk.nextTag();
      parts.constants[name] = bookends(tag).join(value);
      this.#settle(accountsOf(node), { outcome: "translated", tag });
    }
    for (const [node, request] of holes) {
      const own = (node.change === "reworded" ? [node] : node.subtree)
        .flatMap((one) => [one, ...(one.twin ? [one.twin] : [])])
        .flatMap(accountsOf);
      if (unplaced.includes(request))
        this.#unplaced(own, unplaced.splice(unplaced.indexOf(request), 1)[0] as HoleRequest);
      else this.#settle(own, { outcome: "hole", hole: book.idOf(request) });
    }
    for (const [node, [key, replacement]] of lists)
      this.#settle(accountsOf(node), this.#editList(key, replacement));
    const touched = plan.nodes.filter(({ change }) => change !== "same");
    const tags = new Map(touched.map((node) => [node, this.#desk.nextTag()]));
    for (const routine of code.edited)
      workspace.edited.set(
        routine.key,
        finishRoutine(code, routine, (node) => tags.get(node)),
      );
    for (const node of touched) {
      const above = touched.filter((other) => other === node || node.isUnder(other)).reverse();
      const homeOf = (one: PlannedStep) =>
        code.edited.find((routine) => unitsIn(routine.body).some(({ marks }) => marks.includes(one)));
      const marked = above.find(homeOf);
      // Nothing is edited where a translation is the model's own code.
      if (code.edited.length === 0 || hasNoCode(code, node.subtree)) {
        this.#settle(accountsOf(node), { outcome: "needs no code" });
        continue;
      }
      const reason =
        node.mark?.kind === "erratum" && node.change === "reworded"
          ? `the model departed from the older text (${node.mark.remark})`
          : undefined;
      if (reason)
        notes.push(`Step ${node.now?.number} of ${passage.name} now follows the new text, though ${reason}.`);
      this.#settle(accountsOf(node), {
        outcome: "translated",
        within: marked && homeOf(marked)?.name,
        tag: marked && tags.get(marked),
      });
    }
    for (const name of inlined) {
      const call = new RegExp(`\\bua\\.${name}\\(`);
      const own = code.routines.map(({ key }) => key).concat(inlined.map((one) => code.original(one).key));
      const callers = Object.entries(workspace.index.declarations).filter(
        ([key, { parts }]) =>
          !own.includes(key) && parts.some((part) => typeof part === "string" && call.test(part)),
      );
      if (callers.length > 0)
        notes.push(
          `The code of ${name} was moved into its caller to be edited. ${callers.map(([key]) => key.replace(/.*#/, "")).join(", ")} still uses it unchanged.`,
        );
    }
  }
}
