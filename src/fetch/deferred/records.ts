import type { Agent } from "../../agent/agent.ts";
import type { Timer } from "../../agent/clock.ts";
import type { Environment } from "../../agent/environment.ts";
import { present } from "../../agent/errors.ts";
import { defineLifeCycle } from "../../agent/life-cycle.ts";
import type { Url } from "../../infra/url.ts";
import type { FetchController } from "../records.ts";
import type { Request } from "../request.ts";

export const deferredFetchLifeCycle = defineLifeCycle<DeferredFetchRecord["state"], "send" | "abort">(
  "deferred fetch record",
  "https://fetch.spec.whatwg.org/#deferred-fetch-record",
  "pending",
  {
    pending: { send: "sent", abort: "aborted" },
    sent: { abort: "aborted" },
    aborted: {},
  },
);

export interface DeferredFetchRecord {
  readonly id: number;
  readonly client: Environment;
  readonly request: Request;
  readonly notifyInvoked: () => void;
  /** Its total request length when it was queued. */
  length: number;
  /** What its client gave as a referrer when it was queued. */
  readonly referrerSource: Url | "no-referrer";
  /** The invoke state. */
  state: "pending" | "sent" | "aborted";
  /** What `FetchLaterResult.activated` shows. */
  activated: boolean;
  timer: Timer | null;
  controller: FetchController | null;
}

export function createDeferredFetchRecord(
  ua: Agent,
  request: Request,
  notifyInvoked: () => void,
): DeferredFetchRecord {
  return {
    id: ua.nextId(),
    client: present(request.client),
    request,
    notifyInvoked,
    state: deferredFetchLifeCycle.initial,
    length: 0,
    referrerSource: ua.referrerSourceOfClient(request.client),
    activated: false,
    timer: null,
    controller: null,
  };
}

/** What a frame's element sets aside, and what its document is granted. */
export type Reservation = "none" | "minimal" | "normal";

/** One row of a tab's frame tree, with the bytes that it holds. */
export interface QuotaHolder {
  readonly name: string;
  readonly depth: number;
  readonly origin: string;
  /** The name of the navigable whose pool it draws on. */
  readonly control: string;
  /** What its element takes from the parent's pool. */
  readonly charged: number;
  readonly grant: Reservation;
  /** What is left in its pool. */
  readonly pool: number;
  /** The bytes of its pending requests, by target origin. */
  readonly pending: readonly (readonly [origin: string, bytes: number])[];
}
