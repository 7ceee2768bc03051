import { always, forDocuments, headerTrait, type Trait } from "./trait.ts";

const challenges = [
  'Basic realm="a"',
  'Basic realm="b"',
  'Digest realm="a", nonce="n", qop="auth"',
  "Bearer",
];

/** Connections that the server gives up, challenges to log in, and client hints. */
export const networkTraits: readonly Trait[] = [
  {
    feature: "stale-connections",
    odds: always(0.3),
    add(response, { random }) {
      if (random.chance(0.4)) response.status = 408;
      else response.drop = random.lean(["reused", true] as const);
    },
  },
  headerTrait("stale-connections", "Connection", always(0.1), ["close"]),
  {
    feature: "logins",
    odds: ({ request }) => (request.header("authorization") === null ? 0.5 : 0.15),
    add(response, { random }) {
      response.status = 401;
      response.headers["WWW-Authenticate"] = random.lean(challenges);
    },
  },
  {
    feature: "client-hints",
    odds: forDocuments(0.6, 0.1),
    add({ headers }, { random }) {
      headers["Accept-CH"] = random.lean(["Sec-CH-UA-Arch", "Sec-CH-UA-Arch, Sec-CH-UA-Model", ""]);
      if (random.chance(0.5)) headers["Critical-CH"] = random.lean(["Sec-CH-UA-Arch", "Sec-CH-UA-Model"]);
      if (random.chance(0.3)) headers["Permissions-Policy"] = random.lean(["ch-ua-arch=*", "ch-ua-arch=()"]);
    },
  },
];
