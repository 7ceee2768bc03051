import { isDeepStrictEqual } from "node:util";
import type { Observation, SeenRequest } from "../browsers/observation.ts";
import { getOrCreate } from "../infra/lists.ts";
import type { Json } from "../scenario/types.ts";

export interface Difference {
  /** What differs, such as `GET https://a.example/: header referer`. */
  readonly subject: string;
  /** The same without its URL or name, such as `header referer`. */
  readonly kind: string;
  /** Null stands for absent. */
  readonly model: Json;
  readonly browser: Json;
}

/** What describes the browser or the connection, and what no spec that is modelled defines. */
const UNCOMPARED =
  /^(user-agent|accept-.+|sec-ch-.+|device-memory|downlink|dpr|ect|rtt|viewport-width|host|connection|priority|sec-fetch-storage-access|sec-websocket-key)$/;

export const isComparedHeader = (name: string): boolean => !UNCOMPARED.test(name);

function fieldsOf({ headers, bodyBytes, outcome }: SeenRequest): Record<string, Json> {
  const compared = Object.entries(headers).filter(([name]) => isComparedHeader(name));
  const steady = (value: string) =>
    value
      .trimEnd()
      .replace(/(?<=^multipart\/form-data; boundary=).*|(?<=^Digest .* response=).*cnonce=.*/, "…");
  return {
    ...Object.fromEntries(compared.map(([name, value]) => [`header ${name}`, steady(value)])),
    "body bytes": bodyBytes,
    outcome,
  };
}

function differingKeys(model: Record<string, Json>, browser: Record<string, Json>): string[] {
  const keys = new Set([...Object.keys(model), ...Object.keys(browser)]);
  return [...keys].filter((key) => !isDeepStrictEqual(model[key] ?? null, browser[key] ?? null));
}

/** Requests to one URL may race, so equal ones pair off first, and the rest pair in order. */
function compareGroup(label: string, model: SeenRequest[], browser: SeenRequest[]): Difference[] {
  if (model.length !== browser.length)
    return [
      { subject: `${label}: count`, kind: "request count", model: model.length, browser: browser.length },
    ];
  const others = browser.map(fieldsOf);
  const unpaired = model.map(fieldsOf).flatMap((fields, index) => {
    const twin = others.findIndex((other) => isDeepStrictEqual(fields, other));
    if (twin < 0) return [{ fields, place: model.length > 1 ? ` (${index + 1})` : "" }];
    others.splice(twin, 1);
    return [];
  });
  return unpaired.flatMap(({ fields, place }, index) => {
    const other = others[index] ?? {};
    return differingKeys(fields, other).map((kind) => ({
      subject: `${label}${place}: ${kind}`,
      kind,
      model: fields[kind] ?? null,
      browser: other[kind] ?? null,
    }));
  });
}

type Pair = [model: SeenRequest[], browser: SeenRequest[]];

function compareRequests(...sides: [readonly SeenRequest[], readonly SeenRequest[]]): Difference[] {
  const groups = new Map<string, Pair>();
  for (const side of [0, 1] as const) {
    for (const request of sides[side])
      getOrCreate(groups, `${request.method} ${request.url}`, (): Pair => [[], []])[side].push(request);
  }
  return [...groups].flatMap(([label, [model, browser]]) => compareGroup(label, model, browser));
}

export function differencesBetween(model: Observation, browser: Observation): Difference[] {
  const facts = differingKeys(model.facts, browser.facts)
    .filter((subject) => !browser.unread?.some((start) => subject.startsWith(start)))
    .map((subject) => ({
      subject,
      kind: subject.replace(/ .*: /s, " "),
      model: model.facts[subject] ?? null,
      browser: browser.facts[subject] ?? null,
    }));
  return [...compareRequests(model.requests, browser.requests), ...facts];
}
