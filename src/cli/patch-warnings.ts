import { Driver } from "../scenario/driver.ts";
import type { Output } from "./output.ts";

/** For a command whose workers load the patches: says what is doubtful about combining them. Throws `BadInput`. */
export async function warnOfPatches(spec: readonly string[], output: Output): Promise<void> {
  const driver = new Driver();
  driver.model([...new Set(await driver.patches.loadAll(spec))]);
  output.warnings(await driver.patchWarnings());
}
