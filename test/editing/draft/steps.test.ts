import { describe, expect, it } from "vitest";
import {
  bytes,
  draft,
  editor,
  keepalive,
  linesOf,
  list,
  mainFetch,
  outcomes,
  redirect,
  stamp,
} from "./support.ts";

const refuse = `If ${keepalive}, then return a [=network error=].`;
const before = (step) => (text) => [step, text];
const ejected = ({ text }) => [...text.matchAll(/^function\*? (\w+)/gm)].map(([, name]) => name);

describe("a new step", () => {
  it("goes into the smallest part, whose other steps keep their reasons and get new numbers", async () => {
    const result = await redirect({ 8: before(refuse) });
    expect(outcomes(result)).toEqual(["8 added: translated"]);
    expect(ejected(result)).toEqual(["checkRedirect"]);
    expect(linesOf(result, result.steps[0].lines)).toMatch(
      /if \(request\.keepalive\)\s+return refusal\("proposal"/,
    );
    expect(result.text).toContain('return refusal("redirect-limit"); // 7');
    expect(result.text).toContain("request.redirectCount++; // 9");
  });

  it("goes into the caller when it stands between two parts", async () => {
    const result = await redirect({ 12: before(refuse) });
    expect(ejected(result)).toEqual(["httpRedirectFetch"]);
    expect(result.text).toMatch(
      /return networkError\(refused\);\n.*request\.keepalive[^]*ua\.applyRedirect\(.* \/\/ 13-20/s,
    );
  });

  it("brings its part's code into the caller, so as to return from the algorithm", async () => {
    const result = await redirect({ 14: before(refuse) });
    expect(result.holes).toEqual([]);
    expect(ejected(result)[0]).toBe("httpRedirectFetch");
    expect(result.text).not.toContain("ua.applyRedirect(");
    expect(result.text).toContain("ua.rewriteMethodOnRedirect(request, internalResponse.status); // 12");
    expect(linesOf(result, result.steps[0].lines)).toContain('return networkError("proposal"');
  });

  it("can use a variable that a new step in another part declares", async () => {
    const declare = "Let |wasKept| be |request|'s [=request/keepalive=].";
    const result = await redirect({ 8: before(declare), 14: before(`If |wasKept| is true, then ${stamp}`) });
    expect(outcomes(result)).toEqual(["8 added: translated", "15 added: translated"]);
    expect(result.text).toContain('return networkError("redirect-limit"); // 7');
  });

  it("has our copies of a field read again after it sets the field", async () => {
    const edit = editor("concept-http-network-or-cache-fetch", "|httpRequest|", {});
    const result = await edit({ 8.7: before(`Set |httpRequest|'s [=request/method=] to ${bytes("PUT")}.`) });
    expect(result.text).toContain("let { body, method, headerList } = httpRequest;");
    expect(result.text).toMatch(/httpRequest\.method = "PUT";.*\n\s*method = httpRequest\.method;/);
  });

  it("is left out with the step that it is under", async () => {
    const result = await editor("concept-http-fetch", "|request|", {})({ "3.2.1": before(stamp) });
    expect(result.steps).toMatchObject([
      { outcome: "left out", reason: expect.stringContaining("only bytes") },
    ]);
    expect(result.hasChanges).toBe(false);
  });
});

describe("a step after one of our own early returns", () => {
  const guard = "if (response.error !== null) return response;";
  const after = (step) => (text) => [text, step];
  const httpFetch = editor("concept-http-fetch", "|request| and |response|", {
    7: "Return |response|.",
  });

  it("runs for a network error, which keeps its reason and passes over our own code", async () => {
    const result = await httpFetch({ 5: after(stamp) });
    expect(outcomes(result)).toEqual(["6 added: translated"]);
    expect(result.text).not.toContain(guard);
    expect(result.text).toContain("return networkError(response.error ?? corsFailure);");
    expect(result.text).toMatch(/if \(response\.error === null\) \{\n.*attachReservedClient/);
  });

  it("leaves the return alone if it could only give another network error", async () => {
    expect((await httpFetch({ 5: after(refuse) })).text).toContain(guard);
  });

  it("runs for a network error once it is reworded to look for one", async () => {
    const result = await httpFetch({ 4.5: () => `If |response| is a [=network error=], then ${stamp}` });
    expect(result.holes).toEqual([]);
    expect(result.text).not.toContain(guard);
  });

  it("does not run for an error that the text has returned", async () => {
    const edit = editor("concept-http-network-or-cache-fetch", "|request|", {});
    const { text } = await edit({ 14: after(stamp) });
    expect(text).not.toContain(guard);
    expect(text).toMatch(/"only-if-cached-miss".* return response;[^]*X-Stamp", "1"/);
  });

  it("gives the error no URL that it would not have had", async () => {
    const edit = editor("concept-http-network-or-cache-fetch", "|request|", {});
    const { text } = await edit({ 14: after(stamp) });
    expect(text).toMatch(/if \(response\.error === null\) \{\n +response\.urlList = /);
  });

  it("stands outside a block that passes over a network error", async () => {
    const { text } = await mainFetch({ 17: after(stamp) });
    expect(text).toMatch(
      /\/\/ 17\n {2}\}\n {2}ua\.appendHeader\("X-Stamp".*\n {2}if \(response\.error === null\) \{/,
    );
  });

  it("is a hole in a task that our code may not queue", async () => {
    const { holes } = await editor("fetch-finale", "|request|", {})({ "4.3.2": after(stamp) });
    expect(holes).toHaveLength(1);
  });

  it("is a hole if the return is of another kind", async () => {
    const words = { 1: "Stop.", 2: "Look.", 3: "Listen.", 4: "Go on." };
    const { holes } = await editor("fetch-controller-abort", "|controller|", words)({ 1: after("Return.") });
    expect(holes).toMatchObject([{ reason: "the model's code may have ended before it gets here" }]);
  });
});

describe("an edit that yields no code", () => {
  it("is not said to be in the patch", async () => {
    const result = await redirect({ 8: before("Assert: |request| is a [=/request=].") });
    expect(outcomes(result)).toEqual(["8 added: needs no code"]);
    expect(result.hasChanges).toBe(false);
  });

  it("may be one whose translation the model has already", async () => {
    const result = await redirect({ 8: () => "Increment |request|'s [=request/redirect count=]." });
    expect(outcomes(result)).toEqual(["8 reworded: needs no code"]);
  });

  it("may be a new enumeration that nothing uses", async () => {
    const idl = (more) => `<h3 id=api>API</h3>\n<pre class=idl>enum Gait { "walk" };${more}</pre>`;
    const { steps } = await draft(idl(""), idl('\nenum Pace { "slow" };'));
    expect(steps).toMatchObject([{ outcome: "needs no code" }]);
  });
});

describe("a change to Web IDL", () => {
  const idl = (members) =>
    `<h3 id=response-class>Response</h3>\n<pre class=idl>dictionary ResponseInit { ${members} };</pre>`;

  it.each([
    ["short status = 201;", "a default in the Web IDL of ResponseInit has changed"],
    ["long status = 200;", "the Web IDL of ResponseInit has changed"],
  ])("to %s is a hole that says why", async (members, reason) => {
    const { holes } = await draft(idl("short status = 200;"), idl(members));
    expect(holes).toMatchObject([{ reason: expect.stringContaining(reason) }]);
  });
});

describe("an old step", () => {
  it("stays under the test of the step above it, whose other substeps are elsewhere", async () => {
    const edit = editor("concept-http-network-or-cache-fetch", "|httpRequest| and |storedResponse|", {
      8.26: "If the cache may be used, then:",
    });
    const { text } = await edit({ "8.26.1": () => "Set |storedResponse| to null." });
    expect(text).toMatch(/cacheMode !== "reload"\) \{\n\s+storedResponse = null;/);
  });

  it("leaves a comment when it is removed", async () => {
    const result = await redirect({ 9: () => [] });
    expect(linesOf(result, result.steps[0].lines)).toBe("  // The former step 9 is removed.");
    expect(result.text.match(/redirect-userinfo/g)).toHaveLength(1);
  });

  it("takes our code along when it moves", async () => {
    const seventh = "If the walk has had 20 turns, then return a [=network error=].";
    const result = await redirect({ 7: () => [], 11: (text) => [text, seventh] });
    expect(outcomes(result)).toEqual(["11 moved: translated"]);
    expect(result.text).toMatch(/stream-not-replayable[^]*return networkError\("redirect-limit"\); \/\/ 11/);
  });

  it("keeps our code when it is put under a new condition", async () => {
    const result = await redirect({ 9: (text) => `If ${keepalive}, then:${list(text)}` });
    expect(result.holes).toEqual([]);
    expect(result.text).toMatch(
      /if \(request\.keepalive\) \{\n {4}\/\/ 9\.1\n {4}if \(request\.mode === "cors"/,
    );
  });

  it("keeps our code for its substeps when its condition changes", async () => {
    const result = await redirect({ 12: (text) => text.replace("the walk is of another kind", keepalive) });
    expect(ejected(result)).toEqual(["rewriteMethodOnRedirect"]);
    expect(result.text).toMatch(/if \(request\.keepalive\) \{[^]*requestBodyHeaderNames/);
  });

  it("becomes a constant when only its number changes", async () => {
    const result = await redirect({ 7: (text) => text.replace("20", "3") });
    expect(result.text).toContain("constants: { redirectLimit: 3 }");
    expect(ejected(result)).toEqual([]);
  });

  it("runs beside the check before it once it loses its Otherwise", async () => {
    const more = `<div algorithm><p>To <dfn id=fetch-finale>fetch response handover</dfn>, given |fetchParams| and |response|:${list("Wander.")}</div>`;
    const result = await draft(
      mainFetch.text() + more,
      mainFetch.text({ 24: (text) => text.replace("Otherwise, run", "Run") }) + more,
    );
    expect(outcomes(result)).toEqual(["24 reworded: translated"]);
    expect(result.text).toMatch(
      /inParallel\(.*ua\.verifyIntegrity\(.*\n {2}\}\n {2}ua\.fetchResponseHandover\(/,
    );
  });

  it("is not changed by a new name for a variable", async () => {
    const result = await draft(redirect.text(), redirect.text().replaceAll("|locationURL|", "|target|"));
    expect(result.passages).toMatchObject([{ outcome: "editorial" }]);
  });
});

describe("a branch that is older than the pin", () => {
  const older = { 8: () => [], 10: () => "Stroll." };
  const fromOlder = (edits) =>
    draft(redirect.text(older), redirect.text({ ...older, ...edits }), { pinned: redirect.text() });

  it("keeps the steps that it lacks", async () => {
    const result = await fromOlder({ 11: (text) => [text, refuse], 7: before(refuse) });
    expect(outcomes(result)).toEqual(["7 added: translated", "12 added: translated"]);
    expect(result.text).toContain(
      "request.redirectCount++; // Step 8 of the pinned text, which the branch lacks",
    );
  });

  it("is told of an edit to words that the pin no longer has", async () => {
    const result = await fromOlder({ 10: () => "Stroll on." });
    expect(outcomes(result)).toEqual(["9 reworded: does not carry over"]);
    expect(result.hasChanges).toBe(false);
  });
});

describe("a list of values", () => {
  const defining = (key, values) => `<p>A <dfn id=${key}>${key}</dfn> is ${values.join(", ")}.\n`;

  it("is changed in our entry", async () => {
    const methods = ["GET", "HEAD", "POST"];
    const [old, now] = [methods, [...methods, "QUERY"]].map((some) =>
      defining("cors-safelisted-method", some.map(bytes)),
    );
    expect((await draft(old, now)).text).toContain('method === "POST" || method === "QUERY"');
  });

  it("is changed in a shared helper, which is copied with the entries that use it", async () => {
    const statuses = [301, 302, 303, 307, 308];
    const result = await draft(
      defining("redirect-status", statuses),
      defining("redirect-status", statuses.slice(0, -1)),
    );
    expect(ejected(result)).toEqual(expect.arrayContaining(["httpFetch", "isRedirectStatus"]));
    expect(result.text).toContain("status === 307;");
    expect(result.text).not.toMatch(/import \{[^}]*isRedirectStatus/);
  });
});
