import type { Draw } from "../draw.ts";
import { type Ask, always, type Draft, headerTrait, type Trait } from "./trait.ts";

/** Grants all that a CORS request asks for. The `cors-faults` feature then takes something away. */
export function grantCors({ headers }: Draft, { random }: Draw, { request, purpose }: Ask): void {
  const origin = request.header("origin");
  if (origin === null) return;
  headers["Access-Control-Allow-Origin"] = random.chance(0.75) ? origin : "*";
  if (random.chance(0.8)) headers["Access-Control-Allow-Credentials"] = "true";
  if (purpose !== "preflight") return;
  const names = request.header("access-control-request-headers");
  const method = request.header("access-control-request-method") ?? "";
  headers["Access-Control-Allow-Methods"] = random.chance(0.75) ? method : "*";
  if (names !== null) headers["Access-Control-Allow-Headers"] = random.chance(0.7) ? names : "*";
  if (random.chance(0.5))
    headers["Access-Control-Max-Age"] = random.lean(["60", "0", "5", "86400", "-1", "x"]);
}

const forCors = (odds: number) => (ask: Ask) => (ask.request.header("origin") === null ? 0 : odds);
const forPreflights = (odds: number) => (ask: Ask) => (ask.purpose === "preflight" ? odds : 0);

export const corsTraits: readonly Trait[] = [
  headerTrait("cors-faults", "Access-Control-Allow-Origin", forCors(0.2), [
    [],
    "*",
    "null",
    "https://a.example",
    "https://b.example",
    "https://a.example/",
    "https://A.example",
    ["*", "*"],
    "https://a.example https://b.example",
  ]),
  headerTrait("cors-faults", "Access-Control-Allow-Credentials", forCors(0.15), [
    [],
    "TRUE",
    "false",
    ["true", "true"],
  ]),
  headerTrait("cors-faults", "Access-Control-Allow-Methods", forPreflights(0.25), [
    [],
    "*",
    "PUT, DELETE",
    "put",
    "PATCH",
    "patch",
    "",
    "a b",
  ]),
  headerTrait("cors-faults", "Access-Control-Allow-Headers", forPreflights(0.25), [
    [],
    "*",
    "X-A",
    "*, Authorization",
    "Content-Type",
    "x-a,,x-b",
    "a b",
  ]),
  {
    feature: "expose-headers",
    odds: always(0.6),
    add({ headers }, { random }) {
      const [name, value] = random.pick([
        ["X-A", "1"],
        ["Content-Length", "0"],
        ["Content-Language", "en"],
        ["Content-Encoding", "identity"],
        ["Content-Range", "bytes 0-0/1"],
        ["Pragma", "x"],
        ["Expires", "0"],
        ["Last-Modified", "Mon, 01 Jan 2029 00:00:00 GMT"],
        ["Cache-Control", "private"],
        ["Set-Cookie", "e=1"],
        ["Set-Cookie2", "e=1"],
        ["Authorization", "x"],
      ]);
      headers[name] = value;
      if (random.chance(0.6))
        headers["Access-Control-Expose-Headers"] = random.lean([name, "*", `x-b, ${name}`, `${name}, a b`]);
    },
  },
  {
    feature: "timing-headers",
    odds: always(0.55),
    add({ headers }, { random, web }) {
      headers["Timing-Allow-Origin"] = random.lean([
        "*",
        web.origin(),
        "null",
        `${web.origin()}, ${web.origin()}`,
        "x, *",
      ]);
    },
  },
  headerTrait("timing-headers", "Server-Timing", always(0.3), ["db;dur=1", "a, b;desc=c"]),
];
