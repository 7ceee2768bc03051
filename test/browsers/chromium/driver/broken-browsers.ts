import { chmodSync } from "node:fs";
import { join } from "node:path";
import { scratch } from "../../../support/scratch.ts";

/** The path of an executable with this text. */
export function program(text) {
  const path = join(scratch({ chromium: text }), "chromium");
  chmodSync(path, 0o755);
  return path;
}

export const withoutSandbox = `#!/bin/sh
echo "[7:7:0102/030405.678:FATAL:zygote_host_impl_linux.cc(128)] No usable sandbox! Update your kernel." >&2
for frame in 1 2 3 4 5 6; do echo "#$frame 0x55d0 <unknown>" >&2; done
exit 133
`;
