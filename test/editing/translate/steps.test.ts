import { describe, expect, it } from "vitest";
import { bytes, inFunction, list, string, translate } from "./support.ts";

const headers = "|request|'s [=request/header list=]";
const error = "a [=network error=]";

describe("a step", () => {
  it.each([
    [`Set |request|'s [=request/cache mode=] to ${string("reload")}.`, 'request.cacheMode = "reload";'],
    ["Set |request|'s [=request/done flag=].", "request.done = true;"],
    ["Increase |request|'s [=request/redirect count=] by 2.", "request.redirectCount += 2;"],
    [`[=header list/Delete=] ${bytes("X-Moss")} from ${headers}.`, 'request.headerList.delete("x-moss");'],
    [
      `[=header list/Append=] (${bytes("X-Moss")}, ${bytes("green")}) to ${headers}.`,
      'ua.appendHeader("X-Moss", "green", request.headerList);',
    ],
    [
      `If |request|'s [=request/method=] is neither ${bytes("PUT")} nor ${bytes("GET")}, then return |response|.`,
      'if (request.method !== "PUT" && request.method !== "GET") return response;',
    ],
    [
      `Set |request|'s [=request/current URL=]'s [=url/scheme=] to ${string("https")}.`,
      'replaceCurrentUrl(request, withScheme(currentUrl(request), "https"));',
    ],
    [
      "If |request|'s [=request/URL list=] [=list/contains=] |locationURL|, then return |response|.",
      "if (request.urlList.map(({ href }) => href).includes(locationUrl.href)) return response;",
    ],
    [
      "[=list/Append=] |locationURL| to |response|'s [=response/URL list=].",
      "response.urlList = [...response.urlList, locationUrl];",
    ],
  ])("becomes code over the model: %s", async (step, code) => {
    expect((await translate(step)).plain).toBe(code);
  });

  it("carries its number, and names what it imports, reads and sets", async () => {
    const { code, imports, reads, sets } = await translate(`Set |response| to ${error}.`);
    expect(code).toBe('response = networkError("proposal", "step 1 of wander"); // 1');
    expect(imports).toEqual(["networkError"]);
    expect(sets).toEqual([{ spec: "response", name: "response" }]);
    expect(reads.map(({ name }) => name)).not.toContain("request");
  });

  it("joins an Otherwise to the If before it", async () => {
    const { plain } = await translate([
      `If |request|'s [=request/keepalive=] is true, then:${list("Return |response|.")}`,
      "Otherwise, set |request|'s [=request/body=] to null.",
    ]);
    expect(plain).toBe("if (request.keepalive) { return response; } else request.body = null;");
  });

  it("gives a variable the type of all that later steps put in it", async () => {
    const { plain } = await translate(["Let |last| be null.", "Set |last| to |locationURL|."]);
    expect(plain).toBe("let last: Url | null = null; last = locationUrl;");
  });

  it("keeps a new variable clear of the model's own names", async () => {
    const { plain } = await translate("Let |currentURL| be |request|'s [=request/current URL=].");
    expect(plain).toBe("const currentUrl2 = currentUrl(request);");
  });

  it("checks for a null that the prose has not ruled out, and only for that", async () => {
    const use =
      "set |request|'s [=request/origin=] to |request|'s [=request/client=]'s [=environment settings object/origin=].";
    expect((await translate(use)).plain).toBe("request.origin = present(request.client).origin;");
    expect((await translate(`If |request|'s [=request/client=] is non-null, then ${use}`)).plain).toBe(
      "if (request.client !== null) request.origin = request.client.origin;",
    );
  });

  it("lets a change to an internal response show through the filtered one", async () => {
    const { plain } = await translate("Set |internalResponse|'s [=response/status=] to 204.", {
      id: "concept-main-fetch",
    });
    expect(plain).toBe("internalResponse.status = 204; refilterResponse(ua, response);");
  });
});

describe("where the model is not literally the spec", () => {
  const check = `<div algorithm><p>To <dfn id=concept-cors-check>vet</dfn> a |request| and a |response|:${list("Return.")}</div>
    <div algorithm><p>To <dfn id=concept-http-fetch>roam</dfn> given |fetchParams|:${list("Return.")}</div>`;
  const withCheck = (step, code) => translate(step, { more: check, earlier: check, code });

  it("a check fails by giving a refusal", async () => {
    const { plain } = await withCheck(
      "If [=vet=] for |request| and |response| returns failure, then return |response|.",
    );
    expect(plain).toBe("if (ua.corsCheck(request, response) !== null) return response;");
    const code = inFunction("function corsCheck(): Refusal | null");
    expect((await translate("Return success.", { code })).plain).toBe("return null;");
  });

  it("a part gives a refusal for a network error, and cannot return anything else", async () => {
    const code = inFunction("function checkRedirect(): Refusal | null");
    expect((await translate(`Return ${error}.`, { code })).plain).toBe(
      'return refusal("proposal", "step 1 of wander");',
    );
    expect((await translate("Return |response|.", { code })).holes[0].need).toEqual({ kind: "return" });
  });

  it("an algorithm that waits is delegated to, where the code can wait", async () => {
    const step = "Set |response| to the result of running [=roam=] given |fetchParams|.";
    expect((await withCheck(step)).plain).toBe("response = yield* ua.httpFetch(fetchParams);");
    const { holes } = await withCheck(step, inFunction("function applyRedirect(): void"));
    expect(holes[0].need).toEqual({ kind: "generator" });
  });

  it("a variable that only names a field is read through that field", async () => {
    const { translator, substeps } = await translate([
      "Let |timing| be |fetchParams|'s [=fetch params/timing info=].",
      "Set |timing|'s [=fetch timing info/end time=] to 0.",
    ]);
    const code = inFunction("function applyRedirect(): void");
    const site = translator.siteAt(code, code.indexOf("/*HERE*/"));
    expect(translator.translateStep(substeps[1], site).code).toBe(
      "fetchParams.timingInfo.endTime = null; // 2",
    );
  });
});

describe("a hole", () => {
  it.each([
    ["Set |request|'s [=request/colour=] to null.", 'the model has nothing for the term "request/colour"'],
    ["Ponder the matter at some length.", "its wording is not one that the translator can read"],
    ["Set |reqest|'s [=request/body=] to null.", "nothing defines reqest before this step"],
    [
      `If |request|'s [=request/mode=] is ${string("corse")}, then return |response|.`,
      '"corse" is not among',
    ],
    [
      `If |request|'s [=request/mode=] is ${string("webtransport")}, then return |response|.`,
      'is never "webtransport"',
    ],
    ["Set |request|'s [=response/status=] to 200.", '"response/status" does not fit here'],
    ["Set |fetchParams|'s [=fetch params/request=] to |request|.", "would change only a copy"],
    ["Set |locationURL|'s [=url/fragment=] to null.", "would change only a copy"],
  ])("says why: %s", async (step, reason) => {
    const { plain, reasons } = await translate(step);
    expect(plain).toBe("hole();");
    expect(reasons).toEqual([expect.stringContaining(reason)]);
  });

  it("is only the condition, where the substeps translate", async () => {
    const { plain, holes } = await translate(`If |request| is [=mossy=], then:${list("Return |response|.")}`);
    expect(plain).toBe("if (hole()) { return response; }");
    expect(holes.map(({ part }) => part)).toEqual(["condition"]);
  });

  it("takes in a new freedom of the user agent, which would otherwise pass for no change", async () => {
    expect((await translate("Return |response|. The user agent may dawdle.")).plain).toBe("hole();");
  });

  it("takes in an Otherwise that has lost its If", async () => {
    const { plain } = await translate(["If it rains, wait.", "Otherwise, return |response|."]);
    expect(plain).toBe("hole(); hole();");
  });
});
