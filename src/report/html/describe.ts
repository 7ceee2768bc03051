import { isUtf8 } from "node:buffer";
import type { EventOf } from "../../agent/events.ts";
import type { Bytes } from "../../infra/bytes.ts";
import { isStored, utf8Decode } from "../../infra/bytes.ts";
import type { HeaderList } from "../../infra/header-list.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { formatNumber, plural } from "../../infra/numbers.ts";
import { decodeHeader } from "../../scenario/bodies.ts";
import type { Table, TableId } from "./data.ts";

const BODY_SHOWN = 500;

/** Most requests share their headers with others, so each list is kept once. */
export class Tables {
  readonly all: Table[] = [];
  readonly #ids = new Map<string, TableId>();

  headers({ all }: HeaderList): TableId {
    return this.#add(all.map(({ name, value }) => [name, decodeHeader(value)]));
  }

  /** Leaves out the facts that have no value. */
  facts(facts: Record<string, string | false | null>): TableId {
    return this.#add(Object.entries(facts).flatMap(([name, value]): Table => (value ? [[name, value]] : [])));
  }

  #add(table: Table): TableId {
    return getOrCreate(this.#ids, JSON.stringify(table), () => this.all.push(table) - 1);
  }
}

export function kindOf({
  source,
  destination,
  initiator,
  keepalive,
  isPreload,
}: EventOf<"fetch-started">): string {
  if (isPreload) return "preload";
  if (source === "element") return destination || initiator || "link";
  if (source === "speculation") return "prefetch";
  if (source === "fetch" || source === "other") return keepalive ? "keepalive" : "fetch";
  return source;
}

export function bodySize(length: number | null): string | null {
  return length === null ? null : plural(length, "byte");
}

export function factsOfFetch(started: EventOf<"fetch-started">): Record<string, string | null> {
  return {
    origin: started.origin.serialized,
    mode: started.mode,
    credentials: started.credentials,
    destination: started.destination,
    "referrer policy": started.referrerPolicy,
    body: bodySize(started.bodyLength),
  };
}

export function factsOfDeferred(queued: EventOf<"deferred-queued">): Record<string, string | null> {
  return {
    body: bodySize(queued.bodyLength),
    "quota taken": plural(queued.length, "byte"),
    activateAfter: queued.activateAfter === null ? null : `${formatNumber(queued.activateAfter)} ms`,
  };
}

/** The start of a body that is text. */
export function previewOf(body: Bytes | null): string | undefined {
  if (body === null || !isStored(body) || body.length === 0 || !isUtf8(body)) return undefined;
  if (body.length <= BODY_SHOWN) return utf8Decode(body);
  return `${utf8Decode(body.subarray(0, BODY_SHOWN)).replace(/\ufffd$/, "")}…`;
}
