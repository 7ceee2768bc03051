import { carryEdits, relocated } from "../../check/review/edits.ts";
import { type Draft, draftPatch, type SourceChange } from "../../editing/draft/index.ts";
import type { ReviewFolder } from "./folder.ts";

/** Drafts the patch and writes it. The drafter keeps what is in the holes, and other edits are merged in here. */
export async function updatePatch(sources: readonly SourceChange[], folder: ReviewFolder): Promise<Draft> {
  const { previous, lastDraft } = folder;
  const draft = await draftPatch({ id: "proposal", sources, previous });
  const isEdited = previous !== undefined && draft.dropsEdits;
  const merged = isEdited && lastDraft !== undefined ? carryEdits(lastDraft, previous, draft.text) : null;
  const copy = isEdited && merged === null ? folder.copyPrevious() : null;
  folder.writePatch(merged ?? draft.text, draft.text);
  if (merged !== null) return { ...relocated(draft, merged), hasChanges: true };
  if (copy === null) return draft;
  const note = `Your edits outside the holes do not fit the new draft, so this review ran without them. Your file is now ${copy}.`;
  return { ...draft, notes: [...draft.notes, note] };
}
