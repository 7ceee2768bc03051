/** Gives stack frames the columns of a page's own text, where a script was made longer before it was compiled. */
import { createHash } from "node:crypto";

type Site = NodeJS.CallSite;

/** A piece of a compiled script that is longer than what it replaced. */
export interface Stretch {
  start: number;
  end: number;
  /** How many characters it has gained. */
  gain: number;
  /** Whether it stands for a name that is called. V8 places such a call at the name, and others at their `(`. */
  isCallee: boolean;
}

/** The stretches of scripts, by V8's hash of each script's text. */
export type Stretches = Map<string, readonly Stretch[]>;

export function hashOfScript(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

export function withOriginalColumn(site: Site, all: Stretches): Site {
  const stretches = all.size === 0 ? undefined : all.get(site.getScriptHash());
  const shown = site.getColumnNumber();
  if (stretches === undefined || shown === null) return site;
  const position = site.getPosition();
  let column = shown;
  for (const { start, end, gain, isCallee } of stretches) {
    if (start <= position - shown || start >= position) continue;
    column -= position < end || (position === end && isCallee) ? position - start : gain;
  }
  const own: Record<PropertyKey, unknown> = {
    getColumnNumber: () => column,
    toString: () => (site as { toString(): string }).toString().replace(/\d+(?=\)?$)/, String(column)),
  };
  return new Proxy(site, {
    get: (_, key) => (Object.hasOwn(own, key) ? own[key] : Reflect.get(site, key)?.bind(site)),
  });
}
