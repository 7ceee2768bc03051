import fc from "fast-check";
import { expect, it } from "vitest";
import { run } from "./play.ts";

const ORIGINS = ["https://a.example", "https://www.a.example", "https://b.example", "http://b.example"];
const routes = Object.fromEntries(
  ORIGINS.flatMap((origin) => [
    [
      `${origin}/cors`,
      {
        headers: {
          "Access-Control-Allow-Origin": "*",
          "Access-Control-Allow-Headers": "*",
          "Access-Control-Allow-Methods": "*",
        },
      },
    ],
    [
      `${origin}/cookie`,
      { headers: { "Set-Cookie": "a=1; SameSite=None; Secure", "Cache-Control": "max-age=60" } },
    ],
    [`${origin}/moved`, { status: 307, headers: { Location: "https://b.example/cors" } }],
    [`${origin}/held`, { hold: true }],
  ]),
);

const oneOf = fc.constantFrom;
const some = (options) => fc.record(options, { requiredKeys: [], noNullPrototype: true });
const url = fc
  .tuple(oneOf("", ...ORIGINS), oneOf("/cors", "/cookie", "/moved", "/held", "/plain?q#f"))
  .map((parts) => parts.join(""));
const referrerPolicy = oneOf("no-referrer", "origin", "unsafe-url");
const body = oneOf("text", { bytes: 9000 }, { bytes: 70000 });
const requestOptions = {
  method: oneOf("POST", "put", "TRACE"),
  headers: oneOf({ "X-A": "1" }, { Cookie: "no", Accept: "a/b" }),
  body,
  mode: oneOf("cors", "no-cors", "same-origin"),
  credentials: oneOf("omit", "include"),
  cache: oneOf("no-store", "reload"),
  redirect: oneOf("manual", "error"),
  referrerPolicy,
};

const quoted = (value) => JSON.stringify(value, (_, each) => (each?.bytes ? "a".repeat(each.bytes) : each));
const appended = (tag, properties) =>
  `document.body.append(Object.assign(document.createElement("${tag}"), ${quoted(properties)}))`;
const verb = (name, options, script, argument = url) =>
  fc
    .tuple(argument, some(options))
    .map(([value, given]) => ({ step: { [name]: value, ...given }, script: script(value, given) }));

const action = fc.oneof(
  verb(
    "fetch",
    { ...requestOptions, keepalive: fc.boolean() },
    (url, init) => `fetch(${quoted(url)}, ${quoted(init)}).then((r) => r.text()).catch(() => {})`,
  ),
  verb(
    "fetchLater",
    { ...requestOptions, activateAfter: oneOf(0, 50, -1) },
    (url, init) => `fetchLater(${quoted(url)}, ${quoted(init)})`,
  ),
  verb("sendBeacon", { body }, (url, { body }) => `navigator.sendBeacon(${quoted(url)}, ${quoted(body)})`),
  verb("navigate", {}, (url) => `location.assign(${quoted(url)})`),
  verb(
    "iframe",
    { referrerPolicy, sandbox: oneOf("", "allow-same-origin"), allow: oneOf("deferred-fetch") },
    (src, more) => appended("iframe", { ...more, src }),
  ),
  verb(
    "load",
    {
      referrerPolicy,
      crossOrigin: oneOf("anonymous", "use-credentials"),
      element: oneOf("img", "script", "stylesheet", "prefetch"),
    },
    (url, { element = "img", ...more }) =>
      element === "img" || element === "script"
        ? appended(element, { ...more, src: url })
        : appended("link", { ...more, rel: element, href: url }),
  ),
  verb(
    "rules",
    {},
    (rules) => appended("script", { type: "speculationrules", text: JSON.stringify(rules) }),
    fc.tuple(oneOf("prefetch", "prerender"), url).map(([kind, each]) => ({ [kind]: [{ urls: [each] }] })),
  ),
);

async function requestsOf(steps) {
  const { requests } = await run({
    routes,
    steps: [{ open: "https://a.example/start" }, ...steps, { wait: 100 }, { close: "tab" }],
  });
  return requests;
}

it("gives the same requests for each verb as for the script that it stands for", async () => {
  let total = 0;
  await fc.assert(
    fc.asyncProperty(fc.array(action, { minLength: 1, maxLength: 6 }), async (actions) => {
      const expected = await requestsOf(actions.map(({ step }) => step));
      expect(
        await requestsOf(actions.map(({ script }) => ({ eval: `try { ${script} } catch {} 0` }))),
      ).toEqual(expected);
      // With a script in the scenario, the verbs go through the DOM too.
      expect(await requestsOf([{ eval: "0" }, ...actions.map(({ step }) => step)])).toEqual(expected);
      total += expected.length - 1;
    }),
    { seed: 1, numRuns: 80 },
  );
  expect(total).toBeGreaterThan(100);
});
