import { BadInput } from "../../scenario/bad-input.ts";
import type { Output } from "../output.ts";

/** A finding's file, or if that could not be written, why not and the text that it was to hold. */
export interface FindingFile {
  file: string | null;
  error?: string;
  yaml?: string;
}

/** Gives the finding's text back if `write` cannot write it. */
export function writeOrKeep(write: () => string, text: () => string): FindingFile {
  try {
    return { file: write() };
  } catch (error) {
    if (!(error instanceof BadInput)) throw error;
    return { file: null, error: error.message, yaml: text() };
  }
}

/** What a search could not write. It goes on to give its results, and only then ends as bad input. */
export class WriteFaults {
  readonly #messages = new Set<string>();

  get isEmpty(): boolean {
    return this.#messages.size === 0;
  }

  /** For the JSON. */
  get fields(): { errors?: { message: string }[] } {
    return this.isEmpty ? {} : { errors: [...this.#messages].map((message) => ({ message })) };
  }

  /** Prints, whole, each finding that has no file to be found in. */
  printUnwritten(findings: readonly (FindingFile & { id: string })[], output: Output): void {
    for (const { id, error, yaml } of findings) {
      if (error === undefined || yaml === undefined) continue;
      this.#messages.add(error);
      const lines = [`# ${id} could not be written to a file, so here it is:`, ...yaml.trimEnd().split("\n")];
      output.text("", lines.map(output.style.plain), "");
    }
  }

  async attempt(write: () => unknown): Promise<void> {
    try {
      await write();
    } catch (error) {
      if (!(error instanceof BadInput)) throw error;
      this.#messages.add(error.message);
    }
  }

  report(output: Output): void {
    for (const reason of this.#messages) output.error({ reason, place: undefined });
  }
}
