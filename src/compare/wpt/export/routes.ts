import { byPrecedence } from "../../../network/route-table.ts";
import { headerLines } from "../../../scenario/bodies.ts";
import type { Path } from "../../../scenario/load/tree.ts";
import type { Route, RouteResponse } from "../../../scenario/types.ts";
import { routeKey } from "../../../scenario/url-pattern.ts";
import { patternOf } from "../../../session/expect/requests.ts";
import { Inexpressible, refuseOtherKeys } from "./inexpressible.ts";
import { exportPattern } from "./patterns.ts";

/** Each of these would reach the test's own machinery, or the tests that run after it. */
const HARMFUL_HEADERS =
  /^(set-cookie|clear-site-data|content-security-policy|strict-transport-security|speculation-rules|link|refresh|content-(length|encoding))$/i;

function exportResponse(response: RouteResponse, where: Path): object {
  refuseOtherKeys(response, ["status", "headers", "echo", "body", "delay", "hold", "fail"], where);
  const { headers = {}, body, ...plain } = response;
  const names = Object.keys(headers);
  const harmful = names.find((name) => HARMFUL_HEADERS.test(name));
  if (harmful)
    throw new Inexpressible(`a ${harmful} header would disturb the test's harness or other tests`, where);
  if (typeof body === "object" ? "base64" in body : body?.includes("<"))
    throw new Inexpressible("a body of markup or binary data cannot be exported", where);
  const hasType = names.some((name) => name.toLowerCase() === "content-type");
  return {
    ...plain,
    headers: headerLines(hasType ? headers : { ...headers, "Content-Type": "text/html" }),
    ...(typeof body === "object" ? { bodyBytes: (body as { bytes: number }).bytes } : body && { body }),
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
      responses: route.responses.map((response) => exportResponse(response, ["routes", routeKey(route)])),
    }));
}
