import { loadCodeIndex } from "../code-index.ts";
import { type Passage, readPassages } from "../prose/passages.ts";
import type { Step } from "../prose/steps.ts";
import { Terms } from "../prose/terms.ts";
import { accountOfChanges, type ChangeAccount } from "../specs/account.ts";
import { type PinnedSpec, pinnedSpecs, readOutline } from "../specs/pinned.ts";
import { Standings } from "../specs/standings.ts";
import { mapSteps } from "../specs/step-map.ts";
import { loadTranslator } from "../translate/index.ts";
import { loadModelIndex } from "../translate/model-index.ts";
import { accountOf } from "./account.ts";
import { HoleBook } from "./holes.ts";
import { isEditedOutsideHoles, ownCodeIn, PatchParts, patchText, readBookends } from "./patch-text.ts";
import type { Draft } from "./results.ts";
import { samplesOf } from "./samples.ts";
import { type Desk, SourceDrafter } from "./source.ts";
import { StepWriter } from "./step-writer.ts";
import { Workspace } from "./workspace.ts";

export type * from "./results.ts";

/** One Bikeshed source at two revisions. The older need not be the one that the model follows. */
export interface SourceChange {
  readonly spec: Pick<PinnedSpec, "shortname" | "url">;
  readonly file: string;
  /** The text, or its passages if they have been read already. */
  readonly before: string | readonly Passage[];
  readonly after: string | readonly Passage[];
}

export interface DraftRequest {
  /** The patch's id. */
  readonly id: string;
  readonly sources: readonly SourceChange[];
  /** The text of the last draft, whose holes the editor may have filled. */
  readonly previous?: string | undefined;
}

/** A source whose changes have been found. */
interface ReadSource extends Pick<SourceChange, "spec" | "file"> {
  readonly before: readonly Passage[];
  readonly passages: readonly Passage[];
  readonly changes: readonly ChangeAccount[];
}

const passagesOf = (source: SourceChange["after"]): readonly Passage[] =>
  typeof source === "string" ? readPassages(source) : source;

function summaryOf(sources: readonly ReadSource[]): string {
  const names = [
    ...new Set(
      sources.flatMap(({ changes }) =>
        changes.flatMap(({ how, passage }) => (how === "editorial" ? [] : passage.name)),
      ),
    ),
  ];
  return names.length === 0
    ? "No change"
    : `A change to ${names.length > 3 ? `${names.length} passages` : names.join(", ")}`;
}

async function draftOf(id: string, sources: readonly ReadSource[], given = ""): Promise<Draft> {
  const [index, { exports }] = await Promise.all([loadCodeIndex(), loadModelIndex()]);
  const previous = given.replaceAll("\r\n", "\n");
  const [workspace, parts, book] = [new Workspace(index), new PatchParts(), new HoleBook(previous)];
  let tags = 0;
  const desk: Desk = { workspace, parts, fates: new Map(), notes: [], nextTag: () => tags++ };
  for (const { spec, file, before, passages, changes } of sources) {
    const pinned = pinnedSpecs.find(({ url }) => url === spec.url);
    if (pinned === undefined) {
      for (const step of changes.flatMap(({ steps }) => steps))
        desk.fates.set(step, { outcome: "not modelled", reason: "uasim pins no commit of this spec" });
      continue;
    }
    const writer = new StepWriter(file, book);
    writer.translator = await loadTranslator({
      url: spec.url,
      passages,
      before,
      spellHole: writer.spellHole,
      waitsIn: writer.waitsIn,
    });
    new SourceDrafter(desk, writer, mapSteps(pinned, readOutline(pinned), index.marked)).draft(
      changes,
      new Terms(passages),
    );
  }
  Object.assign(parts.samples, samplesOf(sources.flatMap(({ changes }) => changes)));
  const drafted = readBookends(
    patchText({
      id,
      summary: summaryOf(sources),
      workspace,
      parts,
      fills: book.code,
      ownCode: ownCodeIn(previous),
      exports,
    }),
  );
  const { text, notes, lineOf } = book.fill(drafted.text);
  const holes = book.placedIn(text);
  const lines = new Map(
    [...drafted.lines].map(([tag, { first, last }]) => [tag, { first: lineOf(first), last: lineOf(last) }]),
  );
  const passages = sources.flatMap(({ file, spec, changes }) =>
    changes.map((change) => accountOf(file, spec.url, change, { fates: desk.fates, holes, lines })),
  );
  const steps = passages.flatMap((passage) => passage.steps);
  return {
    text,
    hasChanges: steps.some(({ outcome }) => outcome === "translated" || outcome === "filled"),
    holes: holes
      .filter(({ isFilled }) => !isFilled)
      .map(({ place, reason, lines, hasEarlierCode }) => ({ ...place, reason, lines, hasEarlierCode })),
    passages,
    steps,
    notes: [...desk.notes, ...notes],
    dropsEdits: isEditedOutsideHoles(previous),
  };
}

/** Turns a change to the prose of pinned specs into a patch file. */
export async function draftPatch({ id, sources, previous }: DraftRequest): Promise<Draft> {
  const index = await loadCodeIndex();
  const read = sources.map(({ spec, file, ...texts }): ReadSource => {
    const [before, passages] = [passagesOf(texts.before), passagesOf(texts.after)];
    return { spec, file, before, passages, changes: accountOfChanges(spec, before, passages, index) };
  });
  return draftOf(id, read, previous);
}

/** A patch in which some steps of the pinned text stand as their own translations, as if they had been reworded. */
export async function draftRetranslation(
  id: string,
  spec: PinnedSpec,
  passages: readonly Passage[],
  isChosen: (passage: Passage, step: Step) => boolean,
): Promise<Draft> {
  const standings = new Standings(spec, passages, readOutline(spec), await loadCodeIndex());
  const changes = passages.flatMap((passage): ChangeAccount[] => {
    const steps = passage.steps
      .filter((step) => isChosen(passage, step))
      .map((step) => ({
        ...standings.of(passage, step),
        how: "reworded" as const,
        isMoved: false,
        before: step,
        after: step,
        went: [],
        came: [],
        links: [],
      }));
    if (steps.length === 0) return [];
    const whole = { ...standings.of(passage, passage.body), pinned: standings.atPin(passage), usedBy: [] };
    return [{ ...whole, how: "changed", passage, before: passage, steps }];
  });
  return draftOf(id, [{ spec, file: spec.file, before: passages, passages, changes }]);
}
