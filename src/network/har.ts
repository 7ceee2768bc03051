import { dirname } from "node:path";
import { getHeapStatistics } from "node:v8";
import * as z from "zod/mini";
import { isToken } from "../infra/http-syntax.ts";
import { getOrCreate } from "../infra/lists.ts";
import { isHttpUrl, parseUrl, withoutCredentials } from "../infra/url.ts";
import { BadInput, quote } from "../scenario/bad-input.ts";
import { check } from "../scenario/load/check.ts";
import { readLimited } from "../scenario/load/files.ts";
import { decodeSource, type SourceText } from "../scenario/load/source-text.ts";
import { isRecord } from "../scenario/load/tree.ts";
import type { RouteResponse } from "../scenario/types.ts";
import { recordedResponse, responseSchema } from "./har-response.ts";
import type { Recording } from "./recording.ts";
import { routeKey } from "./url-pattern.ts";

/** The file, its text and its values are all in memory at once, so a small heap lowers the limits. */
const HEAP = Math.min(getHeapStatistics().heap_size_limit, 2 ** 31);
const MOST_BYTES = Math.floor(HEAP / 8);
const MOST_VALUES = Math.floor(HEAP / 256);

const entrySchema = z.object({
  startedDateTime: z.nullish(z.string()),
  request: z.object({ method: z.string(), url: z.string() }),
  response: z.nullish(responseSchema),
  _error: z.optional(z.unknown()),
});

/** Entries are checked one at a time, so that the first bad one ends the work. */
const archiveSchema = z.object({ log: z.object({ entries: z.array(z.unknown()) }) });

interface Recorded {
  method: string;
  url: string;
  time: number;
  response: RouteResponse;
  /** A 304, or a body that was not saved. Another answer for the same request is better. */
  lacksBody: boolean;
}

/** V8 gives a position, or else the token and up to ten characters on each side of it. */
function offsetOfFault(text: string, message: string): number {
  const [, token = "", isCut, around] =
    /^Unexpected token '(.+?)', (\.\.\.)?"(.*)"(\.\.\.)? is not valid JSON$/s.exec(message) ?? [];
  if (around !== undefined) return text.indexOf(around) + (isCut ? 10 : around.indexOf(token));
  return message.includes("end of JSON") ? text.length : Number(/position (\d+)/.exec(message)?.[1] ?? 0);
}

/** Counts the brackets and commas outside strings, but not far past `most`. */
function countValues(json: string, most: number): number {
  let [count, isInString] = [0, false];
  for (let at = 0; at < json.length && count <= most; at++) {
    const char = json[at];
    if (char === "\\") at++;
    else if (char === '"') isInString = !isInString;
    else if (!isInString && (char === "," || char === "[" || char === "{")) count++;
  }
  return count;
}

function parseJson(source: SourceText): unknown {
  if (source.text.trim() === "") throw new BadInput(`${quote(source.file)} is empty`);
  if (countValues(source.text, MOST_VALUES) > MOST_VALUES)
    throw new BadInput(`${quote(source.file)} is past the limit of ${MOST_VALUES} JSON values`);
  try {
    return JSON.parse(source.text);
  } catch (error) {
    const { message } = error as Error;
    const offset = offsetOfFault(source.text, message);
    const cause =
      offset >= source.text.length
        ? "it stops short"
        : message.replace(/( in JSON| at position|, (\.\.\.)?").*/s, "");
    throw new BadInput(
      `this is not valid JSON: ${cause}`,
      source.place(Math.min(offset, source.text.trimEnd().length)),
    );
  }
}

/** Says where in the file a `BadInput` from `read` arose. */
function at<Result>(where: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof BadInput ? new BadInput(`${where}: ${error.message}`) : error;
  }
}

function readEntry(entry: z.output<typeof entrySchema>, folder: string): Recorded[] {
  const { method, url: href } = entry.request;
  const url = parseUrl(href);
  if (url === null) throw new BadInput(`${quote(href)} is not an absolute URL`);
  if (!isHttpUrl(url)) return [];
  if (!isToken(method)) throw new BadInput(`${quote(method)} is not a method`);
  const answer = entry.response && recordedResponse(entry.response, entry._error, folder);
  if (!answer) return [];
  const time = Date.parse(entry.startedDateTime ?? "");
  const lacksBody = answer.lacksBody && method !== "HEAD";
  return [{ ...answer, lacksBody, method, url: withoutCredentials(url).hrefWithoutFragment, time }];
}

function gather(recorded: (Recorded & { file: string })[], files: readonly string[]): Recording {
  const isDated = recorded.every(({ time }) => !Number.isNaN(time));
  if (isDated) recorded.sort((a, b) => a.time - b.time);
  const groups = new Map<string, typeof recorded>();
  for (const one of recorded) getOrCreate(groups, routeKey(one), () => []).push(one);
  const routes = [...groups.values()].map((group) => {
    const { method, url } = group[0] as Recorded;
    const whole = group.filter(({ lacksBody }) => !lacksBody);
    const responses = (whole.length > 0 ? whole : group).map(({ response, lacksBody }) => ({
      ...response,
      ...(lacksBody && { lacksBody }),
    }));
    // A fragment keeps a last `*` from standing for any rest.
    return {
      method,
      url: url.endsWith("*") ? `${url}#` : url,
      responses,
      files: [...new Set(group.map(({ file }) => file))],
    };
  });
  return { routes, startTime: isDated ? recorded[0]?.time : undefined, files, credentials: [] };
}

function readEntries(source: SourceText): Recorded[] {
  const { file } = source;
  const value = parseJson(source);
  if (!isRecord(value) || !isRecord(value.log))
    throw new BadInput(`${quote(file)} is not a HAR file: it has no "log" with "entries"`);
  const tree = { value, locate: () => undefined };
  const { entries } = at(file, () => check(archiveSchema, value, tree, [])).log;
  const recorded = entries.flatMap((given, index) => {
    const entry = at(file, () => check(entrySchema, given, tree, ["log", "entries", index]));
    return at(`${file}: log.entries.${index}`, () => readEntry(entry, dirname(file)));
  });
  if (recorded.length === 0) throw new BadInput(`${quote(file)} has no answered HTTP request`);
  return recorded;
}

function readSource(file: string): SourceText {
  const bytes = readLimited(file, MOST_BYTES);
  if (/^(PK\x03\x04|\x1f\x8b)/.test(bytes.toString("latin1", 0, 4)))
    throw new BadInput(`${quote(file)} is compressed; unpack it, and name the .har file inside`);
  return decodeSource(file, bytes);
}

/** Routes that answer as HTTP Archive files recorded. Throws `BadInput`. https://w3c.github.io/web-performance/specs/HAR/Overview.html */
export function readHarFiles(files: readonly string[]): Recording {
  return gather(
    files.flatMap((file) => readEntries(readSource(file)).map((one) => ({ ...one, file }))),
    files,
  );
}
