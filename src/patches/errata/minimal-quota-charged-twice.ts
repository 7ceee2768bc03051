import type { Agent } from "../../agent/agent.ts";
import { definePatch } from "../../agent/patch.ts";
import type { Container } from "../../navigables/records.ts";

function minimalCharge(ua: Agent, container: Container): number {
  return ua.containerHoldsQuota(container, "minimal") ? ua.constants.deferredFetchMinimalQuota : 0;
}

export default definePatch({
  id: "literal-minimal-quota-charged-twice",
  summary: "Fetch as written: a frame's minimal quota is also taken from the top level's pool",
  algorithms: (base) => ({
    quotaChargedForContainer: (ua, container) =>
      base.quotaChargedForContainer(ua, container) + minimalCharge(ua, container),

    /** An element's own charge is still left out when it reserves anew. */
    hasRoomForNormalQuota: (ua, control, container) =>
      base.hasRoomForNormalQuota(ua, control, container) ||
      ua.availableDeferredFetchQuota(control, null) + minimalCharge(ua, container) >=
        ua.constants.deferredFetchNormalQuota,
  }),
});
