import type { Pages } from "../session/pages.ts";
import { importPages } from "./driver.ts";

/** Lends the DOM layer to one run of the model, if that needs it. */
export async function withPages<Result>(
  isNeeded: boolean,
  run: (pages: Pages | undefined) => Result,
): Promise<Result> {
  const pages = isNeeded ? (await importPages())() : undefined;
  try {
    return run(pages);
  } finally {
    pages?.close();
  }
}
