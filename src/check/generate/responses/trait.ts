import type { RoutedRequest } from "../../../network/route-table.ts";
import type { HeaderMap, RouteResponse } from "../../../scenario/types.ts";
import type { Draw } from "../draw.ts";
import type { Feature } from "../mix.ts";

/** A request, as a server that makes up its answers sees it. */
export interface Ask {
  readonly request: RoutedRequest;
  readonly origin: string;
  /** Its `Sec-Fetch-Dest`, or a guess where it has none, or `preflight`. */
  readonly purpose: string;
  readonly isDocument: boolean;
}

export type Draft = RouteResponse & { headers: HeaderMap };

/** One thing that a response may have. */
export interface Trait {
  readonly feature: Feature;
  /** How likely it is, for this request. */
  odds(ask: Ask): number;
  add(response: Draft, draw: Draw, ask: Ask): void;
}

/** A trait that is one header, with a value from a list that starts with the usual ones. */
export function headerTrait(
  feature: Feature,
  name: string,
  odds: Trait["odds"],
  values: readonly (string | string[])[],
): Trait {
  return {
    feature,
    odds,
    add({ headers }, { random }) {
      headers[name] = random.lean(values);
    },
  };
}

export const always = (odds: number) => (): number => odds;

export const forDocuments =
  (odds: number, otherwise = 0) =>
  ({ isDocument }: Ask): number =>
    isDocument ? odds : otherwise;
