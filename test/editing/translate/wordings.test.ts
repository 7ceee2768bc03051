import { describe, expect, it } from "vitest";
import { bytes, inFunction, string, translate } from "./support.ts";

const headers = "|request|'s [=request/header list=]";
const urls = "|request|'s [=request/URL list=]";

async function testOf(condition, earlier = []) {
  const { plain } = await translate([...earlier, `If ${condition}, then return |response|.`]);
  return /if \( ?(.*?) ?\) return response;$/.exec(plain)?.[1] ?? plain;
}

describe("a condition about the items of a list", () => {
  it.each([
    [
      `${urls} contains a [=/URL=] whose [=url/scheme=] is ${string("http")}`,
      'request.urlList.some((item) => item.scheme === "http")',
    ],
    [
      `every item in ${urls} is a [=potentially trustworthy URL=]`,
      "request.urlList.every((item) => isPotentiallyTrustworthyUrl(item))",
    ],
    [
      `no URL in ${urls} [=includes credentials=]`,
      "!request.urlList.some((item) => item.includesCredentials)",
    ],
    [`${urls} has more than 3 items`, "request.urlList.length > 3"],
    [
      `any item of ${urls} [=url/equals=] any item of |response|'s [=response/URL list=]`,
      "request.urlList.some((item) => response.urlList.some((item2) => item.href === item2.href))",
    ],
  ])("holds if %s", async (condition, code) => expect(await testOf(condition)).toBe(code));
});

describe("wordings of other specs", () => {
  it("compare a number that may be null", async () =>
    expect(await testOf("|n| is null or greater than 5", ["Let |n| be |locationURL|'s [=url/port=]."])).toBe(
      "n === null || n > 5",
    ));

  it("call an algorithm that is a section of its own, with an exception by its name", async () => {
    const section =
      "<h3 id=reject-job-promise-algorithm><dfn>Reject Job Promise</dfn></h3>\n\n1. Let |a| be 1.\n1. Return.\n";
    const { plain } = await translate(
      'Invoke [=Reject Job Promise=] passing |request| and "{{SecurityError}}" {{DOMException}} as its arguments.',
      {
        code: inFunction("function runJob(): void", "", "ua: Agent, request: Job"),
        more: section,
        earlier: section,
        url: "https://w3c.github.io/ServiceWorker/",
      },
    );
    expect(plain).toMatch(/^ua\.rejectJobPromise\(request, new WebException\("SecurityError", /);
  });
});

describe("markup that is loose but clear", () => {
  it.each([
    ["Set |request|'s <a>keepalive</a> to true.", "request.keepalive = true;"],
    [`Append ${bytes("A")}/${bytes("b")} to ${headers}.`, 'ua.appendHeader("A", "b", request.headerList);'],
    [`Remove the ${bytes("A")} header from ${headers}.`, 'request.headerList.delete("a");'],
    ["Set |request|'s [=request/method=] to <code>PUT</code>.", 'request.method = "PUT";'],
    ["Set |request|'s cache mode to <code>reload</code>.", 'request.cacheMode = "reload";'],
  ])("means what the links would: %s", async (step, code) => {
    expect((await translate(step)).plain).toBe(code);
  });

  it("does not reach a field that is only the model's", async () => {
    const more = "<p>A <dfn>request</dfn> has a <dfn for=request>method</dfn>.";
    expect((await translate(`Set |request|'s method to ${bytes("PUT")}.`, { more })).holes).toEqual([]);
    expect((await translate(`Set |request|'s source to ${string("fetch")}.`, { more })).holes).toHaveLength(
      1,
    );
  });

  it("takes no plain word for a value that the subject cannot have", async () => {
    const { holes } = await translate(
      "If |request|'s [=request/keepalive=] is supported, return |response|.",
    );
    expect(holes).toHaveLength(1);
  });
});

describe("a structured field", () => {
  const get = (type) => [
    `Let |field| be the result of [=header list/get a structured field value=] given ${bytes("A")} and ${string(type)} from ${headers}.`,
  ];

  it("is compared by its bare item", async () => {
    expect(await testOf(`|field| is non-null and |field|[0] is ${string("on")}`, get("item"))).toBe(
      'field !== null && bareItemEquals(field[0], "on")',
    );
  });

  it("has members if it is a dictionary", async () => {
    expect(await testOf(`|field| is non-null and |field|[${string("a")}] exists`, get("dictionary"))).toBe(
      'field !== null && field.get("a") !== undefined',
    );
  });
});

it("a field that is null is not present", async () => {
  expect(
    await testOf("|request|'s [=request/keepalive=] is true and |request|'s [=request/body=] is present"),
  ).toBe("request.keepalive && request.body !== null");
});

it("a string is no list, unless the step speaks of its bytes", async () => {
  const method = "|request|'s [=request/method=]";
  expect(
    (await translate(`If any item in ${method} is ${bytes("GET")}, return |response|.`)).holes,
  ).toHaveLength(1);
  expect(await testOf(`${method} contains a byte that is 0x2D (-)`)).toBe(
    'request.method.split("").some((item) => item === "-")',
  );
});

it("a position variable moves through its string, and a copy of it does not", async () => {
  const { plain } = await translate([
    `Let |text| be |request|'s [=request/method=].`,
    "Let |at| be a [=position variable=] for |text|, initially pointing at the start of |text|.",
    "Let |start| be |at|.",
    "[=Collect a sequence of code points=] that are not U+003B (;) from |text|, given |at|.",
  ]);
  expect(plain).toContain('const start = at.position; at.collectWhile((char) => char !== ";");');
});

it("`this` is the object that our method is given", async () => {
  const code = inFunction("function headersHas(): boolean", "", "ua: Agent, headers: HeadersObject");
  const { plain } = await translate(`If [=this=]'s [=Headers/guard=] is ${string("none")}, return false.`, {
    code,
  });
  expect(plain).toBe('if (headers.guard === "none") return false;');
});

it("a literal keeps the space at its end", async () => {
  expect((await translate(`Let |unit| be ${bytes("cups ")}.`)).plain).toBe('const unit = "cups ";');
});

describe("a header's name", () => {
  it("is compared without regard to case", async () => {
    expect(await testOf(`${headers} contains a header whose [=header/name=] is ${bytes("X-Id")}`)).toBe(
      'request.headerList.all.some((item) => headerKey(item.name) === "x-id")',
    );
  });

  it("may stand for the first header that has it", async () => {
    const { plain } = await translate(
      `If ${headers} [=header list/contains=] ${bytes("A")}, then set the [=header/value=] of the first such [=/header=] to ${bytes("b")}.`,
    );
    expect(plain).toContain('request.headerList.setValueOf(present(request.headerList.find("a")), "b");');
  });

  it.each([
    ["request-body-header name", "ua.requestBodyHeaderNames()"],
    ["CORS non-wildcard request-header name", "ua.corsNonWildcardRequestHeaderNames()"],
  ])("is a %s if it is in the agent's list, which a patch can change", async (term, code) => {
    const { plain } = await translate(
      `For each |name| of [=${term}=], [=header list/delete=] |name| from ${headers}.`,
    );
    expect(plain).toContain(`of ${code})`);
  });
});

describe("a condition that leans on what comes before it", () => {
  it("binds a clause that begins with its to the one before", async () => {
    const body = "|request|'s [=request/body=]";
    expect(
      await testOf(
        `|request|'s [=request/keepalive=] is true and ${body} is null or its [=body/source=] is null`,
      ),
    ).toBe("request.keepalive && (request.body === null || request.body.source === null)");
  });

  it("gives its subject to an it that follows, whatever the sentence before has set", async () => {
    const method = "|request|'s [=request/method=]";
    const { plain } = await translate(
      `Set |response|'s [=response/status=] to 200. If ${method} is not ${bytes("GET")}, set |response|'s [=response/status message=] to its value.`,
    );
    expect(plain).toContain("response.statusMessage = request.method;");
  });

  it("asks whether the step before failed", async () => {
    const parse = `Let |target| be the result of [=URL parser|parsing=] ${string("x")}.`;
    expect(await testOf("that fails", [parse])).toBe("target === null");
  });
});

it("a copy lacks the fields that are excepted", async () => {
  const { plain } = await translate("Let |other| be a copy of |request|, except for its [=request/body=].");
  expect(plain).toBe("const other: Request = { ...copyRequest(request), body: null };");
});

it("a new record cannot be given a field that the model lacks", async () => {
  const { holes } = await translate("Let |other| be a new [=/response=] whose [=response/colour=] is null.");
  expect(holes).toHaveLength(1);
});

it("what a variable is given in place of failure is known to the steps after", async () => {
  const body = 'let age: number | "failure" = read(); if (age === "failure") age = 5; /*HERE*/';
  const { site } = await translate("Return.", { code: inFunction("function wander(): void", body) });
  expect(site.known.age).toBe("number");
});
