import { parseUrl, urlOf } from "../../infra/url.ts";
import { type RoutedRequest, type RouteSource, RouteTable } from "../../network/route-table.ts";
import type { Body, Route, RouteResponse } from "../../scenario/types.ts";
import { MARK, ORIGIN } from "./marks.ts";
import type { Placement } from "./origins.ts";

/** Where a scenario is played: at its own URLs, or at those that an exported test gives it. */
export interface Stage {
  /** A rehearsal plays each step as a test has to, and not as the scenario has it. */
  readonly isRehearsal: boolean;
  /** The time that passes after each step. */
  readonly pause: number;
  /** Where one of the scenario's URLs is. */
  url(href: string): string;
  /** Text whose origins, cookie domains and marks are the stage's. */
  text(marked: string): string;
  /** Text with the scenario's own URLs again. */
  back(text: string): string;
}

const same = (text: string): string => text;

export const ownStage: Stage = { isRehearsal: false, pause: 0, url: same, text: same, back: same };

const HANDLER = "/folder/resources/scenario-server.py?00000000-0000-4000-8000-000000000000";
const FIRST_PORTS: Readonly<Record<string, number>> = { http: 8000, https: 8443 };
const CUT = /^cut by (\d+);/;

/** Moves URLs as resources/scenario-helper.sub.js and scenario-server.py do, so that the model can rehearse a test. */
export class WptStage implements Stage {
  readonly isRehearsal = true;
  readonly pause: number;
  /** The requests that went past the handler. */
  readonly strays: string[] = [];
  readonly #origins = new Map<string, string>();
  readonly #sites: [host: string, site: string][] = [];

  constructor(placement: Placement, pause = 0) {
    this.pause = pause;
    for (const [key, [subdomain, site, port]] of Object.entries(placement)) {
      const { scheme, host } = urlOf(key).origin;
      this.#origins.set(
        key,
        `${scheme}://${subdomain}.site${site}.test:${(FIRST_PORTS[scheme] ?? 0) + port}`,
      );
      this.#sites.push([host, `site${site}.test`]);
    }
  }

  url(href: string): string {
    return href.replace(/^[^/]*\/\/[^/]*/, (origin) => (this.#origins.get(origin) ?? origin) + HANDLER);
  }

  text(marked: string): string {
    const siteOf = (domain: string) => this.#sites.find(([host]) => `.${host}`.endsWith(`.${domain}`))?.[1];
    return marked
      .replace(ORIGIN, (origin) => this.#origins.get(origin) ?? origin)
      .replace(/(?<=;\s*domain=\.?)\w[\w.-]*/gi, (domain) => siteOf(domain) ?? domain)
      .replaceAll(MARK, `${HANDLER}/`);
  }

  back(text: string): string {
    const own = (real: string) => [...this.#origins].find(([, one]) => one === real)?.[0] ?? real;
    return text.replaceAll(HANDLER, "").replace(ORIGIN, own);
  }

  /** Answers from routes whose URLs are marked. */
  routes(routes: readonly Route[]): RouteSource {
    const table = new RouteTable(routes);
    const answer = (how: "peek" | "take") => (request: RoutedRequest) => {
      const url = this.back(request.url);
      if (this.url(url) !== request.url || !this.#origins.has(urlOf(url).origin.key))
        this.strays.push(request.url);
      const header = (name: string) => {
        const value = request.header(name);
        return value && this.back(value);
      };
      const match = table[how]({ method: request.method, url, header });
      return match && { ...match, response: this.#response(match.response, url) };
    };
    return { peek: answer("peek"), take: answer("take") };
  }

  #response({ headers = {}, body, ...rest }: RouteResponse, url: string): RouteResponse {
    const location = (value: string) => {
      const target = parseUrl(value, urlOf(url));
      return target && this.#origins.has(target.origin.key) ? this.url(target.href) : value;
    };
    const moved = Object.entries(headers).map(([name, values]) => [
      name,
      [values].flat().map((value) => (/^location$/i.test(name) ? location(value) : this.text(value))),
    ]);
    return {
      ...rest,
      headers: Object.fromEntries(moved),
      body: typeof body === "string" ? this.text(body) : body,
    };
  }
}

/** A URL counts towards the deferred-fetch quota, so a body of letters is cut by as much as its URL has grown, and says so. */
export function cutBody(body: Body | undefined, growth: number): Body | undefined {
  const note = `cut by ${growth};`;
  const bytes = typeof body === "object" && "bytes" in body ? body.bytes - growth : 0;
  return bytes >= note.length ? note.padEnd(bytes, "a") : body;
}

/** How much a body says that it was cut by. */
export function cutOf(text: string): number {
  return Number(CUT.exec(text)?.[1] ?? 0);
}
