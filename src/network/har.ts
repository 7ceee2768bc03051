import { getOrCreate } from "../infra/lists.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { check } from "../scenario/load/check.ts";
import { isRecord } from "../scenario/load/tree.ts";
import { literalPattern, routeKey } from "../scenario/url-pattern.ts";
import { openArchive } from "./har/archive.ts";
import { type Entry, readEntry } from "./har/entry.ts";
import { parseJson } from "./har/json.ts";
import { recordedResponse } from "./har/response.ts";
import { archiveSchema, entrySchema } from "./har/schema.ts";
import { Digests } from "./har/text.ts";
import { fillIn, serverTurns } from "./har/turns.ts";
import type { RecordedRoute, Recording } from "./recording.ts";
import { isCredentialHeader } from "./secrets/secret.ts";

/** Safari dates a redirect from when its inspector opened, as if that were 1970. */
const EARLIEST = Date.UTC(1990, 0);

/** Says where in the file a `BadInput` from `read` arose. */
function at<Result>(where: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof BadInput ? new BadInput(`${where}: ${error.message}`) : error;
  }
}

function readEntries(file: string): Entry[] {
  const archive = openArchive(file);
  const value = parseJson(archive.source);
  if (!isRecord(value) || !isRecord(value.log))
    throw new BadInput(`${quote(file)} is not a HAR file: it has no "log" with "entries"`);
  const tree = { value, locate: () => undefined };
  const { creator, entries } = at(file, () => check(archiveSchema, value, tree, [])).log;
  const context = {
    file,
    archive,
    joinsCookies: isRecord(creator) && creator.name === "WebKit Web Inspector",
  };
  const read = entries.flatMap((given, index) => {
    const entry = at(file, () => check(entrySchema, given, tree, ["log", "entries", index]));
    return at(`${file}: log.entries.${index}`, () => readEntry(entry, context)) ?? [];
  });
  if (read.length === 0) throw new BadInput(`${quote(file)} has no answered HTTP request`);
  return read;
}

function routesOf(entries: readonly Entry[]): RecordedRoute[] {
  const digests = new Digests(entries);
  const groups = new Map<string, Entry[]>();
  for (const entry of entries) getOrCreate(groups, routeKey(entry), () => []).push(entry);
  return [...groups.values()].map((group) => {
    const { method, url } = group[0] as Entry;
    return {
      method,
      url: literalPattern(url),
      responses: fillIn(serverTurns(group)).map((entry) => recordedResponse(entry, digests)),
      files: [...new Set(group.map(({ file }) => file))],
    };
  });
}

function credentialsOf(entries: readonly Entry[]): Recording["credentials"] {
  const lines = entries
    .flatMap(({ request, headers }) => [...Object.entries(request.headers), ...headers])
    .filter(([name]) => isCredentialHeader(name))
    .flatMap(([name, values]) => [values].flat().map((value) => [name, value] as const));
  return [...new Map(lines.map((line) => [line.join(), line])).values()];
}

/** Routes that answer as HTTP Archive files recorded. Throws `BadInput`. https://w3c.github.io/web-performance/specs/HAR/Overview.html */
export function readHarFiles(given: readonly string[]): Recording {
  const files = [...new Set(given)];
  const entries = files.flatMap(readEntries);
  const isDated = entries.every(({ time }) => !Number.isNaN(time));
  if (isDated) entries.sort((a, b) => a.time - b.time);
  const startTime = isDated ? entries.find(({ time }) => time > EARLIEST)?.time : undefined;
  return { files, routes: routesOf(entries), startTime, credentials: credentialsOf(entries) };
}
