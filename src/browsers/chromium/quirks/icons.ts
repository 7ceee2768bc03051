import type { Agent } from "../../../agent/agent.ts";
import type { LoadResult } from "../../../fetch/elements.ts";
import { responseUrl, unfiltered } from "../../../fetch/response.ts";
import { sliceBytes, toUint8Array, utf8Decode } from "../../../infra/bytes.ts";
import { parseUrl } from "../../../infra/url.ts";
import type { IconLink } from "../../../navigables/icons.ts";
import type { Document } from "../../../navigables/records.ts";
import type { Quirk } from "../../quirk.ts";

/** What the profile remembers, apart from the HTTP cache. All are URLs. */
interface IconDatabase {
  readonly stored: Set<string>;
  readonly missing: Set<string>;
  readonly iconOfPage: Map<string, string>;
}

declare module "../../../agent/agent.ts" {
  interface AgentState {
    /** For `icon-database`. */
    iconDatabase?: IconDatabase;
  }
}

declare module "../../../navigables/records.ts" {
  interface Document {
    /** For `icon-database`, the latest search for its icon, which ends any earlier one. */
    iconSearch?: object;
  }
}

/** A tab wants its icon at these sizes, for the two densities of screen. */
const TAB_SIZES = [16, 32];
const LAUNCHER_SIZE = 144;

function declaredWidths(sizes: string): number[] {
  if (/\bany\b/i.test(sizes)) return [];
  return [...sizes.matchAll(/\b(\d+)x\d+\b/gi)].map(([, width]) => Number(width));
}

/** Those in the header of a PNG, a GIF or an ICO. Any other image is taken to be drawn at the larger size of a tab's. */
function actualWidths({ body }: LoadResult): number[] {
  const head = new Uint8Array(256);
  head.set(toUint8Array(sliceBytes(body, 0, head.length)));
  const view = new DataView(head.buffer);
  if (head[0] === 0x89) return [view.getUint32(16)];
  if (head[0] === 0x47) return [view.getUint16(6, true)];
  if (view.getUint32(0) !== 0x100) return TAB_SIZES.slice(-1);
  return Array.from({ length: Math.min(view.getUint16(4, true), 15) }, (_, at) => head[6 + 16 * at] || 256);
}

/** From 0 to 1. Scaling down beats scaling up, unless the image is huge. One of unknown size may be perfect. */
function fitness(widths: number[]): number {
  const fitTo = (wanted: number, width: number) => {
    if (width === wanted) return 1;
    if (width < wanted) return 0.1 + (0.01 * width) / wanted;
    return (width < 8 * wanted ? 0.15 : 0) + (0.01 * wanted) / width;
  };
  if (widths.length === 0) return 1;
  const best = TAB_SIZES.map((wanted) => Math.max(...widths.map((width) => fitTo(wanted, width))));
  return best.reduce((sum, each) => sum + each) / best.length;
}

const promise = ({ sizes }: IconLink): number => fitness(declaredWidths(sizes));

/** Downloads candidates for as long as the next one promises more than the best so far. */
function searchForIcon(ua: Agent, document: Document, database: IconDatabase, candidates: IconLink[]): void {
  const search = (document.iconSearch = {});
  let best = { url: "", fitness: 0 };
  const goOn = (): void => {
    const icon = candidates.shift();
    if (icon && database.stored.has(icon.url)) best = { url: icon.url, fitness: 1 };
    if (icon === undefined || promise(icon) <= best.fitness) {
      if (best.url === "") return;
      database.stored.add(best.url);
      database.iconOfPage.set(document.url.href, best.url);
    } else if (database.missing.has(icon.url)) goOn();
    else {
      const load = { url: icon.url, destination: "image", initiatorType: "other" } as const;
      ua.fetchElementResource(document.environment, load, (result) => {
        if (document.iconSearch !== search) return;
        if (unfiltered(result.response).status === 404) database.missing.add(icon.url);
        const found = result.ok && ua.isImage(result) ? fitness(actualWidths(result)) : 0;
        if (found > best.fitness) best = { url: icon.url, fitness: found };
        goOn();
      });
    }
  };
  goOn();
}

const iconDatabase: Quirk = {
  id: "icon-database",
  summary:
    "Icons are tried by how well their sizes suit a tab, on every change of URL, with no regard to `crossorigin`. One that is good is not asked for again until a reload, and one that got a 404 is never asked for again.",
  source: "observed",
  algorithms: () => ({
    updateIcon(ua, document, icons, occasion) {
      const database = (ua.iconDatabase ??= { stored: new Set(), missing: new Set(), iconOfPage: new Map() });
      const candidates = ua.iconCandidates(document, icons).sort((a, b) => promise(b) - promise(a));
      const known = database.iconOfPage.get(document.url.href) ?? "";
      if (occasion === "load" && document.arrival?.historyHandling === "reload")
        database.stored.delete(known);
      if (!database.stored.has(known) || !candidates.some(({ url }) => url === known))
        searchForIcon(ua, document, database, candidates);
    },
  }),
};

function parseManifest({ body }: LoadResult): Record<string, unknown> {
  try {
    return Object(JSON.parse(utf8Decode(body)));
  } catch {
    return {};
  }
}

/** The smallest that is large enough. One that scales comes second only to one of just that size. */
function launcherIcon(icons: unknown): string | undefined {
  const ranked = (Array.isArray(icons) ? icons : []).flatMap((icon) => {
    const { src, sizes, purpose = "any" } = Object(icon);
    if (typeof src !== "string" || !/\bany\b/i.test(String(purpose))) return [];
    const widths = /\bany\b/i.test(String(sizes)) ? [LAUNCHER_SIZE + 0.5] : declaredWidths(String(sizes));
    return widths.filter((width) => width >= LAUNCHER_SIZE).map((width) => ({ src, width }));
  });
  return ranked.reverse().sort((a, b) => a.width - b.width)[0]?.src;
}

const installCheck: Quirk = {
  id: "install-check-fetches-icon",
  summary:
    "When a secure page's manifest makes it installable, the manifest's smallest icon of 144 pixels or more is fetched.",
  source: "observed",
  algorithms: () => ({
    processManifest(ua, { environment }, result) {
      const { name, short_name: shortName, display, icons } = parseManifest(result);
      const isApp = (name ?? shortName) && /^(standalone|fullscreen|minimal-ui)$/.test(String(display));
      const source = isApp && environment.isSecureContext ? launcherIcon(icons) : undefined;
      const url = source && parseUrl(source, responseUrl(unfiltered(result.response)) ?? undefined);
      if (url)
        ua.fetchElementResource(
          environment,
          { url: url.href, destination: "image", initiatorType: "other" },
          () => {},
        );
    },
  }),
};

export const icons = [iconDatabase, installCheck];
