import type { Passage } from "../prose/passages.ts";
import type { Change } from "../specs/changes.ts";

/** Lines of the patch file, counted from 1, with both ends included. */
export interface Lines {
  readonly first: number;
  readonly last: number;
}

/** What became of a change to the prose. Only the first three are in the patch. */
export type Outcome =
  | "translated"
  /** It was a hole, and the editor has written its code. */
  | "filled"
  /** It reaches modelled behaviour, and the patch lacks some of it. */
  | "hole"
  /** It was understood, and the model has nothing to do for it. */
  | "needs no code"
  /** The model leaves the step or the algorithm out, and says why. */
  | "left out"
  | "not modelled"
  | "editorial"
  /** The text that it changes is not in the commit that the model follows. */
  | "does not carry over";

/** A place in a spec's source. */
export interface ProsePlace {
  /** The source's path, as it was given. */
  readonly file: string;
  /** In the newer source, or in the older for what was removed. */
  readonly line: number;
  /** The name of the algorithm or definition. */
  readonly passage: string;
  /** As the newer text numbers it, or the older if it was removed. It is "" for a passage's own words. */
  readonly step: string;
  readonly text: string;
}

/** One step that the change touches, or a passage's own words. */
export interface EditedStep extends ProsePlace {
  readonly how: "added" | "removed" | "reworded" | "moved";
  readonly outcome: Outcome;
  /** Why, unless it was translated or filled. */
  readonly reason?: string | undefined;
  /** The function of the patch that has its code, or had it. */
  readonly within?: string | undefined;
  /** Its code. A removed step has the comment that stands in its place. */
  readonly lines?: Lines | undefined;
}

/** A place in the patch that the editor is asked to fill in. */
export interface DraftHole extends ProsePlace {
  readonly reason: string;
  readonly lines: Lines;
  /** Whether the editor had filled it for an earlier wording. That code stands beside it, as a comment. */
  readonly hasEarlierCode: boolean;
}

export interface PassageAccount extends Pick<Passage, "kind" | "name" | "line">, Pick<Change, "how"> {
  readonly file: string;
  readonly link: string;
  /** The one of its steps' outcomes that most needs attention. */
  readonly outcome: Outcome;
  readonly reason?: string | undefined;
  readonly steps: readonly EditedStep[];
}

export interface Draft {
  /** The patch file. It always loads, even if it changes nothing. */
  readonly text: string;
  /** Whether the patch has anything that can change behaviour. */
  readonly hasChanges: boolean;
  /** Those that are still open. */
  readonly holes: readonly DraftHole[];
  /** Every passage that differs, in the order of the text. */
  readonly passages: readonly PassageAccount[];
  /** The steps of all those passages. */
  readonly steps: readonly EditedStep[];
  /** Sentences for the editor, such as where code from the previous file went. */
  readonly notes: readonly string[];
  /** Whether the previous file was edited outside its holes. Keep a copy of it before writing over it. */
  readonly dropsEdits: boolean;
}
