import type { Scope } from "../scope.ts";

/**
 * Service workers and IndexedDB are absent, so a script that tests for them skips its use in silence.
 * Its text is the only sign that a browser would have done more.
 */
export function warnOfAbsentFeatures({ ua }: Scope, source: string, url: string): void {
  if (/\bserviceWorker\??\.register\b/.test(source)) ua.warn("service-workers-not-modelled", url);
  if (/\bindexedDB\??\.open\b/.test(source)) ua.warn("not-modelled", `IndexedDB, in ${url}`);
}
