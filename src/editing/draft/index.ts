import { readPassages } from "../prose/passages.ts";
import { changesBetween } from "../specs/changes.ts";
import type { PinnedSpec } from "../specs/pinned.ts";
import type { Draft, PassageAccount } from "./results.ts";

export type * from "./results.ts";

/** One Bikeshed source at two revisions. The older need not be the one that the model follows. */
export interface SourceChange {
  readonly spec: Pick<PinnedSpec, "shortname" | "url">;
  readonly file: string;
  readonly before: string;
  readonly after: string;
}

export interface DraftRequest {
  /** The patch's id. */
  readonly id: string;
  readonly sources: readonly SourceChange[];
  /** The text of the last draft, whose holes the editor may have filled. */
  readonly previous?: string | undefined;
}

/** Turns a change to the prose of pinned specs into a patch file. */
export async function draftPatch({ id, sources }: DraftRequest): Promise<Draft> {
  const passages = sources.flatMap(({ spec, file, before, after }) =>
    changesBetween(readPassages(before), readPassages(after)).map(({ how, passage }): PassageAccount => {
      const { kind, name, line } = passage;
      const outcome = how === "editorial" ? how : "hole";
      return { kind, name, line, how, file, link: `${spec.url}#${passage.id}`, outcome, steps: [] };
    }),
  );
  const holes = passages
    .filter(({ outcome }) => outcome === "hole")
    .map(({ file, line, name }) => ({
      ...{ file, line, passage: name, step: "", text: name },
      ...{ reason: "it has no place in the model", lines: { first: 1, last: 1 }, hasEarlierCode: false },
    }));
  const text = `import { definePatch } from "uasim";\n\nexport default definePatch({ id: ${JSON.stringify(id)}, summary: "A draft" });\n`;
  return { text, hasChanges: false, holes, passages, steps: [], notes: [], dropsEdits: false };
}
