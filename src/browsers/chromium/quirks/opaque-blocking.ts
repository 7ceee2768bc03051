import { opaqueResponseBlocking as commonOpaqueResponseBlocking } from "../../common/opaque-blocking.ts";
import type { Quirk } from "../../quirk.ts";

const opaqueResponseBlocking: Quirk = {
  ...commonOpaqueResponseBlocking,
  source: "services/network/orb/orb_impl.cc: OpaqueResponseBlockingAnalyzer",
};

export const opaqueBlocking = [opaqueResponseBlocking];
