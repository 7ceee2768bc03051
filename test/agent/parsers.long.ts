import fc from "fast-check";
import { expect, test } from "vitest";
import { createModel } from "../../src/model.ts";
import { runSteps } from "../../src/session/session.ts";
import { T, X } from "../support/sites.ts";

const model = createModel();

function expectNoFault(routes, steps) {
  const { ua, stop } = runSteps({ routes, steps }, model, { limits: { navigations: 100 } });
  if (stop) expect(stop.cause.name).toBe("LimitExceeded");
  expect(ua.log.entries.filter(({ event }) => event.type === "spec-violation")).toEqual([]);
}

const punctuation = [
  " ",
  ",",
  ";",
  "=",
  '"',
  "'",
  "(",
  ")",
  "*",
  "\\",
  ":",
  "/",
  "<",
  ">",
  "%",
  "?0",
  "0",
  "-1",
  "1e999",
  "é",
  "\t",
  "__proto__",
  "constructor",
];

const vocabularies = {
  "Clear-Site-Data": ['"cache"', '"*"', '"executionContexts"', "cookies"],
  "No-Vary-Search": ["params", "except", "key-order", '"a"', '"%ff"'],
  "Content-Security-Policy": [
    "default-src",
    "frame-ancestors",
    "sandbox",
    "'self'",
    "'nonce-",
    "'sha256-",
    "https:",
    "*.x.example",
    ":443",
  ],
  "Permissions-Policy": ["deferred-fetch", "deferred-fetch-minimal", "self", `"${X}"`, '"https://"'],
  "Set-Cookie": [
    "a",
    "Domain",
    "Path",
    "Max-Age",
    "Expires",
    "SameSite",
    "Partitioned",
    "Secure",
    "__Host-",
    ".",
  ],
  "Cache-Control": ["max-age", "no-cache", "stale-while-revalidate", "9".repeat(400)],
  "Speculation-Rules": ['"/r"', '"https://"'],
  Link: ["</a>", "rel", "preload", "as", "script", "crossorigin", "integrity"],
  Refresh: ["url", "1", ".", "/a"],
  Location: ["https://", "[", "#", "@", "data:"],
  "Content-Type": ["text/html", "charset"],
  "Strict-Transport-Security": ["max-age", "includeSubDomains"],
};

test.each(Object.entries(vocabularies))("no %s header makes the model throw", (name, words) => {
  const values = fc
    .array(fc.constantFrom(...words, ...words, ...punctuation), { maxLength: 12 })
    .map((parts) => parts.join("").trim());
  const property = fc.property(values, (value) => {
    const response = { status: name === "Location" ? 302 : 200, headers: { [name]: value } };
    expectNoFault(
      [{ url: "*", responses: [response] }],
      [
        { verb: "open", url: `${T}/` },
        { verb: "iframe", url: `${X}/`, allow: value, sandbox: value },
        { verb: "fetch", url: "/a" },
        { verb: "rules", rules: { prefetch: [{ urls: ["/a?a=1"], expects_no_vary_search: value }] } },
        { verb: "navigate", url: `${T}/a?a=2` },
      ],
    );
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("no JSON makes the speculation rules parser throw", () => {
  const keys = [
    "source",
    "urls",
    "where",
    "relative_to",
    "eagerness",
    "tag",
    "requires",
    "target_hint",
    "and",
    "or",
    "not",
    "href_matches",
    "selector_matches",
    "pathname",
    "baseURL",
  ];
  const leaf = fc.constantFrom(
    null,
    1,
    true,
    "list",
    "document",
    "immediate",
    "/a",
    "/*",
    "a:not(",
    ":is(a)",
    "",
    ...punctuation,
  );
  const { object } = fc.letrec((tie) => ({
    value: fc.oneof({ maxDepth: 4 }, leaf, fc.array(tie("value"), { maxLength: 2 }), tie("object")),
    object: fc.dictionary(fc.constantFrom(...keys), tie("value"), { maxKeys: 2 }),
  }));
  const property = fc.property(object, (rule) => {
    const rules = { prefetch: [rule, { where: rule, eagerness: "immediate" }], prerender: rule };
    expectNoFault(
      [],
      [
        { verb: "open", url: `${T}/` },
        { verb: "link", url: "/a" },
        { verb: "rules", rules },
      ],
    );
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("predicates nested without end drop their rule", () => {
  const rules = `{"prefetch":[{"where":${'{"not":'.repeat(50_000)}{"and":[]}${"}".repeat(50_000)}}]}`;
  const { ua } = runSteps(
    {
      steps: [
        { verb: "open", url: `${T}/` },
        { verb: "rules", rules },
      ],
    },
    model,
  );
  expect(ua.log.entries.map(({ event }) => event.reason)).toContain("rule-bad-predicate");
});
