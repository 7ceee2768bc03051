import { labelToName } from "@exodus/bytes/encoding.js";
import type { Agent } from "../../agent/agent.ts";
import type { LoadResult } from "../../fetch/elements.ts";
import { responseUrl, unfiltered } from "../../fetch/response.ts";
import { toUint8Array } from "../../infra/bytes.ts";
import { isJavaScriptEssence } from "../../infra/mime.ts";
import type { Url } from "../../infra/url.ts";
import { decodeText, encodingOf } from "../api/encoding.ts";
import type { Completion, SourceLocation } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { type FetchOptions, Modules } from "./modules.ts";
import { rewriteClassicScript } from "./parse.ts";

/** https://html.spec.whatwg.org/multipage/webappapis.html#classic-script */
export interface ClassicScript {
  source: string;
  /** The base for its `import()` calls. The scope's own by default. */
  url?: Url;
  /** Where its text is from, as stacks say. By default it has no name. */
  where?: SourceLocation;
  options?: FetchOptions;
  /** Whether it is from another origin that did not share it. */
  muted?: boolean;
}

export function hasJavaScriptType(ua: Agent, { response }: LoadResult): boolean {
  return isJavaScriptEssence(ua.extractMimeType(unfiltered(response).headerList)?.essence ?? "");
}

/** `labels` name the encodings to fall back on. */
export function scriptFromResponse(
  ua: Agent,
  { response, body }: LoadResult,
  options: FetchOptions,
  ...labels: (string | null)[]
): ClassicScript {
  const internal = unfiltered(response);
  const mimeType = labels.length === 0 ? null : ua.extractMimeType(internal.headerList);
  const source = decodeText(
    toUint8Array(body),
    ua.legacyExtractEncoding(mimeType, encodingOf(...labels), labelToName),
  );
  const where = { url: internal.urlList[0]?.hrefWithoutFragment ?? "" };
  return {
    source,
    url: responseUrl(internal) ?? undefined,
    where,
    options,
    muted: response.type === "opaque",
  };
}

/** Runs a script, and leaves what it throws to the caller. */
export function evaluateClassicScript(
  scope: Scope,
  script: ClassicScript,
  onError?: (error: unknown) => void,
): Completion {
  const { url, where = { url: "" }, options = {}, muted } = script;
  const referrer = () =>
    Modules.of(scope).addReferrer({ base: muted ? null : (url ?? scope.baseUrl), options });
  if (muted) scope.mutedScripts.add(where.url);
  else scope.mutedScripts.delete(where.url);
  return scope.evaluate(rewriteClassicScript(script.source, referrer), where, onError);
}

/** Runs a script, and reports what it throws. */
export function runClassicScript(scope: Scope, script: ClassicScript): Completion {
  return evaluateClassicScript(scope, script, (error) =>
    scope.reportException(error, { line: 1, column: 1, url: "", ...script.where }),
  );
}
