import { quote } from "../../scenario/bad-input.ts";
import { pushFault } from "../../scenario/format/pushes.ts";
import type { Step } from "../../scenario/types.ts";
import { patternOf } from "../expect/requests.ts";
import { listRequests } from "../expect/why-no-request.ts";
import { BadStep, failed, type StepCheck } from "../failure.ts";
import type { Session } from "../session.ts";

export function push({ network, traffic }: Session, step: Step<"push">): StepCheck | undefined {
  const pattern = patternOf(step.url);
  const open = network.openResponses(pattern);
  if (open.length === 0) {
    const seen = traffic.servedTo(pattern);
    const hint = {
      text: 'only a route with "stream" or "socket" takes pushes, and only until either side closes',
    };
    const notes = seen.length > 0 ? [listRequests("the server saw", seen), hint] : [];
    return failed("push", `no stream or WebSocket is open for ${quote(step.url)}`, ...notes);
  }
  for (const response of open) {
    const fault = pushFault(step, response.kind);
    if (fault) throw new BadStep(fault, "push");
    response.push(step);
  }
  return undefined;
}
