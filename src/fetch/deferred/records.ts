import type { Timer } from "../../agent/clock.ts";
import type { Environment } from "../../agent/environment.ts";
import { defineLifeCycle } from "../../agent/life-cycle.ts";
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
  /** Its total request length at the call. */
  readonly length: number;
  /** The invoke state. */
  state: "pending" | "sent" | "aborted";
  /** What `FetchLaterResult.activated` shows. */
  activated: boolean;
  timer: Timer | null;
  controller: FetchController | null;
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
