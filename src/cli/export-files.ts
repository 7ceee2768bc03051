import { join } from "node:path";
import { checkRoomFor, writeFileSet, writeNewFile } from "./write-file.ts";

const TEST_SUFFIX = ".https.window.js";
const ADVICE = "move it, or name another folder";

/** Writes an exported test under a name that is free, and gives its path. */
export function writeTest(folder: string, name: string, source: string): string {
  // WPT reads flags from the dots in a name, and "-manual" from its end.
  const stem = name.replace(/[^\w-]+/g, "-").replace(/-(manual|crash)$/, "_$1");
  return writeNewFile(join(folder, stem + TEST_SUFFIX), source, TEST_SUFFIX).path;
}

/** The files that a folder's tests need. Throws `BadInput` if other files are in their way. */
export async function supportFilesIn(folder: string): Promise<{ write(): void }> {
  const { supportFiles } = await import("../wpt/export/support-files.ts");
  const files = new Map([...(await supportFiles())].map(([name, content]) => [join(folder, name), content]));
  checkRoomFor(files, ADVICE);
  return { write: () => writeFileSet(files, ADVICE) };
}
