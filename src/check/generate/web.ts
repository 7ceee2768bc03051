import { urlOf } from "../../infra/url.ts";
import type { Feature, Mix } from "./mix.ts";
import type { Random } from "./random.ts";

const home = "https://a.example";

const originsByFeature: readonly (readonly [Feature, readonly string[]])[] = [
  ["subdomains", ["https://sub.a.example", "https://sub.b.example", "https://other.a.example"]],
  ["insecure", ["http://b.example", "http://a.example", "http://sub.a.example"]],
  ["ports", ["https://a.example:8443", "https://b.example:8443", "http://a.example:443"]],
  [
    "odd-hosts",
    [
      "http://localhost",
      "http://127.0.0.1",
      "http://192.0.2.1",
      "https://192.0.2.1",
      "https://[::1]",
      "http://app.localhost",
      "https://a.example.",
      "https://a.github.io",
      "https://b.github.io",
    ],
  ],
];

const paths = ["/", "/1", "/2", "/d/3", "/d/4", "/5"];
const queries = ["?a=1", "?a=2", "?a=1&b=1", "?b=1&a=1", "?b=2", "?", "?a=%31"];

/** Ports above 1023 that some service is known by. */
const servicePorts = [
  1719, 1720, 1723, 2049, 3306, 3659, 4045, 4190, 5060, 5061, 5432, 6000, 6379, 6566, 6665, 6666, 6667, 6668,
  6669, 6679, 6697, 8080, 10080,
];

const subresourceOddities = [
  "data:text/plain,hi",
  "about:blank",
  "data:;base64,aGk=",
  "data:text/css;charset=utf-8,a#b",
  "data:image/png;base64,%",
  "data:no-comma",
  "about:unknown",
  "blob:https://a.example/none",
  "ftp://a.example/",
  "file:///none",
  "wss://a.example/",
];

/** No `data:` or `javascript:` here, since those documents need a DOM. */
const documentOddities = [
  "about:blank",
  "about:blank#x",
  "about:srcdoc",
  "mailto:a@a.example",
  "blob:https://a.example/none",
];

function underOtherScheme(origin: string): string {
  const twin = origin.startsWith("https:") ? `http${origin.slice(5)}` : `https${origin.slice(4)}`;
  return urlOf(twin).origin.serialized;
}

/** The few origins and paths of one case. They are few so that requests keep meeting each other's traces. */
export class Web {
  readonly origins: readonly string[];
  readonly #random: Random;
  readonly #mix: Mix;
  readonly #paths: readonly string[];
  readonly #used: string[] = [];

  constructor(random: Random, mix: Mix) {
    const origins = [home, "https://b.example"];
    if (random.chance(0.3)) origins.push("https://c.example");
    for (const [feature, extra] of originsByFeature) {
      if (mix.has(feature)) origins.push(...random.several(1, 2, () => random.pick(extra)));
    }
    // Upgrades, mixed content and schemeful sites all turn on one host under both schemes.
    if (mix.has("insecure") && random.chance(0.5)) origins.push(underOtherScheme(origins.at(-1) ?? home));
    this.origins = origins;
    this.#random = random;
    this.#mix = mix;
    this.#paths = paths.slice(0, random.between(2, paths.length));
  }

  /** `near` is the origin that is asking, which is picked more often than the others. */
  origin(near = home): string {
    return near.startsWith("http") && this.#random.chance(0.3) ? near : this.#random.pick(this.origins);
  }

  /** An HTTP(S) URL with no fragment or credentials. */
  plainUrl(near?: string): string {
    const random = this.#random;
    if (this.#used.length > 0 && random.chance(0.2)) return random.pick(this.#used);
    const url = this.origin(near) + random.pick(this.#paths) + this.#query();
    this.#used.push(url);
    return url;
  }

  /** An HTTP(S) URL, with whatever the mix adds to it. */
  url(near?: string): string {
    const url = this.plainUrl(near);
    if (this.#sometimes("long-urls", 0.2))
      return `${url.split("?")[0]}?`.padEnd(this.#random.around(4096), "x");
    if (this.#sometimes("bad-ports", 0.3)) return `https://b.example:${this.#port()}/`;
    if (this.#sometimes("userinfo", 0.15)) return url.replace("://", this.#random.lean(["://u:p@", "://u@"]));
    return this.#sometimes("fragments", 0.3) ? url + this.#random.lean(["#x", "#y", "#"]) : url;
  }

  subresourceUrl(near: string): string {
    return this.#sometimes("local-urls", 0.25)
      ? this.#random.lean(subresourceOddities)
      : this.#reference(near);
  }

  documentUrl(near: string): string {
    return this.#sometimes("local-urls", 0.25) ? this.#random.lean(documentOddities) : this.#reference(near);
  }

  /** The same path with another query or fragment, where the mix has those. */
  variantOf(url: string): string {
    const varied = this.#sometimes("queries", 0.5) ? (url.split(/[?#]/)[0] ?? url) + this.#query() : url;
    return this.#sometimes("fragments", 0.3) ? `${varied.split("#")[0]}#x` : varied;
  }

  #reference(near: string): string {
    if (this.#sometimes("relative-urls", 0.4))
      return this.#random.pick(["/1", "2", "?a=1", "#x", "", "//b.example/"]);
    return this.#sometimes("bad-arguments", 0.03) ? "https://[" : this.url(near);
  }

  #query(): string {
    return this.#sometimes("queries", 0.7) ? this.#random.lean(queries) : "";
  }

  #port(): number {
    return this.#random.chance(0.4)
      ? this.#random.pick(servicePorts)
      : this.#random.between(0, this.#random.pick([143, 1023]));
  }

  #sometimes(feature: Feature, probability: number): boolean {
    return this.#mix.has(feature) && this.#random.chance(probability);
  }
}
