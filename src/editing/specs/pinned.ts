import { readFileSync } from "node:fs";
import { URL } from "node:url";
import type { Passage } from "../prose/passages.ts";
import type { StepOutline } from "../prose/steps.ts";

/** A spec that the living model follows at one commit. */
export interface PinnedSpec {
  /** Bikeshed's `Shortname`, in lower case. */
  readonly shortname: string;
  readonly title: string;
  readonly url: string;
  readonly repository: string;
  readonly file: string;
  readonly commit: string;
}

const speculation = { repository: "WICG/nav-speculation", commit: "6ea0308" };

function webAppSec(shortname: string, title: string, file: string, commit: string): PinnedSpec {
  const project = `webappsec-${shortname}`;
  return {
    shortname,
    title,
    url: `https://w3c.github.io/${project}/`,
    repository: `w3c/${project}`,
    file,
    commit,
  };
}

export const pinnedSpecs: readonly PinnedSpec[] = [
  {
    shortname: "fetch",
    title: "Fetch",
    url: "https://fetch.spec.whatwg.org/",
    repository: "whatwg/fetch",
    file: "fetch.bs",
    commit: "586cd2a",
  },
  {
    shortname: "prefetch",
    title: "Prefetch",
    url: "https://wicg.github.io/nav-speculation/prefetch.html",
    file: "prefetch.bs",
    ...speculation,
  },
  {
    shortname: "prerendering-revamped",
    title: "Prerendering",
    url: "https://wicg.github.io/nav-speculation/prerendering.html",
    file: "prerendering.bs",
    ...speculation,
  },
  webAppSec("referrer-policy", "Referrer Policy", "index.src.html", "88f8f25"),
  webAppSec("fetch-metadata", "Fetch Metadata", "index.bs", "6d0c5bf"),
  webAppSec("clear-site-data", "Clear Site Data", "index.src.html", "33652a8"),
  {
    shortname: "service-workers",
    title: "Service Workers",
    url: "https://w3c.github.io/ServiceWorker/",
    repository: "w3c/ServiceWorker",
    file: "index.bs",
    commit: "1bcbd24",
  },
];

/** What is kept of a pinned spec's passage: its names and the numbers of its steps, and none of its text. */
export interface Outline extends Pick<Passage, "kind" | "key" | "id" | "name" | "section" | "anchors"> {
  readonly steps: readonly StepOutline[];
}

export function outlineFile({ shortname }: PinnedSpec): URL {
  return new URL(`../../../src/editing/specs/outlines/${shortname}.tsv`, import.meta.url);
}

export function formatOutline(passages: readonly Outline[]): string {
  return passages
    .filter(({ kind, anchors }) => kind === "algorithm" || anchors.length > 0)
    .map(({ kind, key, name, section, anchors, steps }) => {
      const numbers = steps.map(({ number, fingerprint }) => `${number}=${fingerprint}`);
      return `${[kind, key, name, section, anchors.join(" "), numbers.join(" ")].join("\t").trimEnd()}\n`;
    })
    .join("");
}

export function readOutline(spec: PinnedSpec): Outline[] {
  const rows = readFileSync(outlineFile(spec), "utf8").trimEnd().split(/\r?\n/);
  return rows.map((row) => {
    const [kind, key = "", name = "", section = "", anchors = "", numbers = ""] = row.split("\t");
    const [id = ""] = key.split(" ");
    const steps = [...numbers.matchAll(/(\S+)=(\S+)/g)].map(([, number = "", fingerprint = ""]) => ({
      number,
      fingerprint,
    }));
    return {
      kind: kind as Outline["kind"],
      key,
      id,
      name,
      section,
      anchors: anchors.match(/\S+/g) ?? [],
      steps,
    };
  });
}
