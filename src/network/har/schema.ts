import * as z from "zod/mini";
import { text, wholeNumber } from "../../scenario/format/values.ts";

// A name that starts with `_` is a recorder's own, and so is read only where it has the expected value.

const maybeText = z.nullish(z.string());
const anything = z.optional(z.unknown());
const headers = z.nullish(z.array(z.object({ name: z.string(), value: z.nullish(text) })));

const content = z.object({
  size: anything,
  mimeType: maybeText,
  text: maybeText,
  encoding: maybeText,
  /** Playwright keeps bodies in files beside the archive. */
  _file: maybeText,
});

const response = z.object({
  status: wholeNumber(-1, 999),
  headers,
  content: z.nullish(content),
  redirectURL: maybeText,
  bodySize: anything,
  _transferSize: anything,
  _fetchedViaServiceWorker: anything,
  _error: anything,
  _failureText: anything,
});

export const entrySchema = z.object({
  startedDateTime: maybeText,
  request: z.object({
    method: z.string(),
    url: z.string(),
    headers,
    postData: z.nullish(z.object({ text: anything, _file: anything })),
  }),
  response: z.nullish(response),
  _error: anything,
  /** Only DevTools writes this. */
  _fromCache: anything,
  /** Safari. */
  _fetchType: anything,
  /** Playwright, for an answer that a test made up. */
  _wasFulfilled: anything,
});

/** Entries are checked one at a time, so that the first bad one ends the work. */
export const archiveSchema = z.object({
  log: z.object({ creator: anything, entries: z.array(z.unknown()) }),
});

export type HarEntry = z.output<typeof entrySchema>;
export type HarResponse = z.output<typeof response>;
export type HarHeaders = z.output<typeof headers>;
