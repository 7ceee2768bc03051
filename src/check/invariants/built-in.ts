import { metadataTrust } from "./headers.ts";
import type { Invariant } from "./invariant.ts";
import { specAssertionsHold } from "./life-cycles.ts";

export const builtInInvariants: readonly Invariant[] = [metadataTrust, specAssertionsHold];
