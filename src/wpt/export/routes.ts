import { byPrecedence } from "../../network/route-table.ts";
import { headerLines } from "../../scenario/bodies.ts";
import type { Route, RouteResponse } from "../../scenario/types.ts";
import { routeKey } from "../../scenario/url-pattern.ts";
import { patternOf } from "../../session/expect/requests.ts";
import { markHeader, markUrls } from "./marks.ts";
import { exportPattern } from "./patterns.ts";

/** The routes with a mark in each URL that their responses hold. */
export function markRoutes(routes: readonly Route[]): Route[] {
  return routes.map((route) => {
    const { url, prefix } = patternOf(route.url);
    const responses = route.responses.map((response) => {
      const { headers, body } = response;
      const marked = Object.entries(headers ?? {}).map(([name, values]) => [
        name,
        [values].flat().map((value) => markHeader(name, value)),
      ]);
      return {
        ...response,
        headers: Object.fromEntries(marked),
        ...(typeof body === "string" && { body: markUrls(body, prefix ? undefined : url) }),
      };
    });
    return { ...route, responses };
  });
}

function exportResponse({ headers = {}, body, when, ...plain }: RouteResponse): object {
  const hasType = Object.keys(headers).some((name) => name.toLowerCase() === "content-type");
  return {
    ...(when && {
      when: Object.fromEntries(Object.entries(when).map(([name, one]) => [name.toLowerCase(), one])),
    }),
    ...plain,
    headers: headerLines(hasType ? headers : { ...headers, "Content-Type": "text/html" }),
    ...(typeof body === "object" ? ("bytes" in body ? { bodyBytes: body.bytes } : body) : body && { body }),
  };
}

/** The routes as the test's server takes them: in order of precedence, with the defaults written out. */
export function exportRoutes(routes: readonly Route[]): object[] {
  return routes
    .map((route, position) => ({ route, position, pattern: patternOf(route.url) }))
    .sort(byPrecedence)
    .map(({ route }) => ({
      method: route.method?.toUpperCase(),
      ...exportPattern(route.url, ["routes", routeKey(route)]),
      responses: route.responses.map(exportResponse),
    }));
}
