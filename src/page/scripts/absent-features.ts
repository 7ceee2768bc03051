import type { Scope } from "../scope.ts";

/**
 * Service workers are absent, so a script that tests for them skips its registration.
 * Its text is the only sign that a browser would have had one.
 */
export function warnOfAbsentFeatures({ ua }: Scope, source: string, url: string): void {
  if (/\bserviceWorker\??\.register\b/.test(source)) ua.warn("service-workers-not-modelled", url);
}
