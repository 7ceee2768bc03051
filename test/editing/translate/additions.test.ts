import { describe, expect, it } from "vitest";
import { list, string, translate } from "./support.ts";

const field = (name, rest) => `<p>A [=/request=] has an associated <dfn for=request>${name}</dfn>${rest}\n\n`;

describe("what a revision adds", () => {
  it("a field is optional, and reads as its stated default", async () => {
    const more =
      field("moss count", " (a number), which is initially 3.") +
      field("damp flag", ". Unless stated otherwise it is unset.") +
      field(
        "shade",
        `, which is ${string("sun")} or ${string("dusk")}. Unless stated otherwise it is ${string("sun")}.`,
      );
    const { plain, translator } = await translate(
      [
        "If |request|'s [=request/damp flag=] is set, then increase |request|'s [=request/moss count=] by 1.",
        `Set |request|'s [=request/shade=] to ${string("dusk")}.`,
      ],
      { more },
    );
    expect(plain).toBe(
      'if (request.damp ?? false) request.mossCount = (request.mossCount ?? 3) + 1; request.shade = "dusk";',
    );
    expect(translator.additions().declarations).toEqual({
      Request: ["mossCount?: number;", "damp?: boolean;", 'shade?: "sun" | "dusk";'],
    });
    expect(translator.additions().passages).toHaveLength(3);
  });

  it("a field of a type that the model lacks is not accounted for", async () => {
    const more = field("garden", " (null or a [=hedge=]), initially null.");
    const { reasons, translator } = await translate("Set |request|'s [=request/garden=] to null.", { more });
    expect(reasons).toEqual(['the model has nothing for the term "request/garden"']);
    expect(translator.additions().passages).toEqual([]);
  });

  it("a constant joins the model's", async () => {
    const more = "<p>The <dfn>moss limit</dfn> is 2 kibibytes.";
    const { plain, translator } = await translate(
      "Set |request|'s [=request/redirect count=] to the [=moss limit=].",
      { more },
    );
    expect(plain).toBe("request.redirectCount = ua.constants.mossLimit;");
    expect(translator.additions().constants).toEqual({ mossLimit: "2048" });
  });

  it("a new value for one of the model's constants replaces it", async () => {
    const quota = (size) =>
      `<p>The <dfn>quota reserved for deferred-fetch-minimal</dfn> is ${size} kibibytes.`;
    const { translator } = await translate("Return |response|.", { more: quota(1), earlier: quota(2) });
    expect(translator.additions().changedConstants).toEqual({ deferredFetchMinimalPool: "1024" });
  });

  it("an algorithm takes its parameters' types from its lead-in, and its result's from its steps", async () => {
    const more = `<div algorithm><p>To <dfn>sniff the moss</dfn>, given a [=/request=] |request| and an optional boolean |isDamp| (default false):${list(
      "If |isDamp| is true, then return blocked.",
      "Return allowed.",
    )}</div>`;
    const { plain, translator } = await translate(
      "If [=sniff the moss=] given |request| returns blocked, then return |response|.",
      { more },
    );
    expect(plain).toBe('if (ua.sniffMoss(request) === "blocked") return response;');
    const [{ code }] = translator.additions().algorithms;
    expect(code).toContain(
      'function sniffMoss(ua: Agent, request: Request, isDamp: boolean = false): "blocked" | "allowed" {',
    );
  });

  it("an algorithm that is one switch is a hole, and not its branches one after another", async () => {
    const branches = `<dl class=switch><dt>${string("cors")}<dd>Return allowed.<dt>Otherwise<dd>Return blocked.</dl>`;
    const more = `<div algorithm><p>To <dfn>sniff the moss</dfn>, given a [=/request=] |request|, switch on |request|'s [=request/mode=]:${branches}</div>`;
    const [{ code, holes }] = (await translate("Return |response|.", { more })).translator.additions()
      .algorithms;
    expect([code.includes("return"), holes.length]).toEqual([false, 1]);
  });

  it("a parameter with no stated type has the one that its name says", async () => {
    const more = `<div algorithm><p>To <dfn>linger</dfn>, given |fetchParams| and |nextURL|:${list("Return |nextURL|.")}</div>`;
    const { translator } = await translate("Return |response|.", { more });
    expect(translator.additions().declarations.Algorithms).toEqual([
      "linger(ua: Agent, fetchParams: FetchParams, nextUrl: Url): Url;",
    ]);
  });

  it("a definition by a condition is a predicate", async () => {
    const more = `<p>A <dfn>mossy request</dfn> is a [=/request=] whose [=request/mode=] is ${string("cors")}.`;
    const { plain, translator } = await translate(
      "If |request| is a [=mossy request=], then return |response|.",
      { more },
    );
    expect(plain).toBe("if (ua.isMossyRequest(request)) return response;");
    expect(translator.additions().algorithms[0].code).toContain('return request.mode === "cors";');
  });

  it("Web IDL gives enumeration values and request options", async () => {
    const idl = (values, members) =>
      `<h2 id=api>API</h2><pre class=idl>\nenum RequestCache { ${values} };\ndictionary RequestInit {\n  ${members}\n};\n</pre>`;
    const { plain, translator } = await translate(
      `Set |request|'s [=request/cache mode=] to ${string("moss")}.`,
      {
        earlier: idl('"default"', "ByteString method;"),
        more: idl('"default", "moss"', "ByteString method;\n  unsigned long mossCount;"),
      },
    );
    expect(plain).toBe('request.cacheMode = "moss";');
    expect(translator.additions()).toMatchObject({
      enumerations: { RequestCache: '["moss"]' },
      requestOptions: { mossCount: '"number"' },
      declarations: { RequestCacheValues: ['"moss": true;'], RequestInit: ["mossCount?: number;"] },
      passages: ["api"],
    });
  });
});
