import type { LoadResult } from "../../fetch/elements.ts";
import { responseUrl, unfiltered } from "../../fetch/response.ts";
import { toUint8Array } from "../../infra/bytes.ts";
import { extractMimeType, isJavaScriptEssence } from "../../infra/mime.ts";
import type { Url } from "../../infra/url.ts";
import { decodeText } from "../api/encoding.ts";
import type { Completion } from "../realm/realm.ts";
import type { Scope } from "../scope.ts";
import { warnOfAbsentFeatures } from "./absent-features.ts";
import { type FetchOptions, Modules } from "./modules.ts";
import { rewriteClassicScript } from "./rewrite.ts";

/** https://html.spec.whatwg.org/multipage/webappapis.html#classic-script */
export interface ClassicScript {
  source: string;
  /** Where its text is from, and the base for its `import()` calls. The scope's own by default. */
  url?: Url;
  line?: number;
  options?: FetchOptions;
  /** Whether it is from another origin that did not share it. */
  muted?: boolean;
}

export function hasJavaScriptType({ response }: LoadResult): boolean {
  return isJavaScriptEssence(extractMimeType(unfiltered(response).headers)?.essence ?? "");
}

/** `labels` name the encodings to fall back on. */
export function scriptFromResponse(
  { response, body }: LoadResult,
  options: FetchOptions,
  ...labels: (string | null)[]
): ClassicScript {
  const internal = unfiltered(response);
  const charset = labels.length === 0 ? null : extractMimeType(internal.headers)?.charset;
  const source = decodeText(toUint8Array(body), charset, ...labels);
  return { source, url: responseUrl(internal) ?? undefined, options, muted: response.type === "opaque" };
}

/** Runs a script, and leaves what it throws to the caller. */
export function evaluateClassicScript(
  scope: Scope,
  script: ClassicScript,
  onError?: (error: unknown) => void,
): Completion {
  const { url, line, options = {}, muted } = script;
  const referrer = () =>
    Modules.of(scope).addReferrer({ base: muted ? null : (url ?? scope.baseUrl), options });
  warnOfAbsentFeatures(scope, script.source, (url ?? scope.url).href);
  return scope.evaluate(
    rewriteClassicScript(script.source, referrer),
    { url: (url ?? scope.url).href, line },
    onError,
  );
}

/** Runs a script, and reports what it throws. */
export function runClassicScript(scope: Scope, script: ClassicScript): Completion {
  const where = { url: (script.url ?? scope.url).href, line: script.line };
  return evaluateClassicScript(scope, script, (error) => scope.reportException(error, where, script.muted));
}
