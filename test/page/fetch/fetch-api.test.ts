import { describe, expect, it } from "vitest";
import { gives, play } from "../play.ts";

describe("bodies", () => {
  gives(
    "take their type from their kind",
    `
    return ["x", new Blob(["x"], { type: "a/b" }), new URLSearchParams("a=1"), new Uint8Array(1), new FormData()]
      .map((body) => new Response(body).headers.get("content-type")?.split(" ")[0])`,
    [
      "text/plain;charset=UTF-8",
      "a/b",
      "application/x-www-form-urlencoded;charset=UTF-8",
      null,
      "multipart/form-data;",
    ],
  );

  gives(
    "stream as text, with a character that is split between chunks",
    `
    const source = new ReadableStream({ start: (c) => ([[97, 195], [169]].forEach((b) => c.enqueue(new Uint8Array(b))), c.close()) });
    const [response, chunks] = [new Response(source), []];
    const reader = response.textStream().getReader();
    for (let next; !(next = await reader.read()).done; ) chunks.push(next.value);
    return [chunks, response.bodyUsed, (await new Response().textStream().getReader().read()).done]`,
    [["a", "é"], true, true],
  );

  gives(
    "reject each read with the reason, once aborted",
    `
    const controller = new AbortController();
    const response = await fetch("data:,a", { signal: controller.signal });
    controller.abort("why");
    return [await response.text().catch(String), await response.text().catch(String)]`,
    ["why", "why"],
  );

  gives(
    "carry form data there and back",
    `
    const form = new FormData();
    form.append('a"b', "1\\n2");
    form.append("file", new Blob(["é"], { type: "a/b" }), "n.txt");
    const [[name, text], [, file]] = await new Response(form).formData();
    return [name, text, file.name, file.type, await file.text(), [...await new Response(new URLSearchParams("a=b c")).formData()]]`,
    ['a"b', "1\r\n2", "n.txt", "a/b", "é", [["a", "b c"]]],
  );

  gives(
    "reject with the page's errors when they do not parse",
    `
    return Promise.all([new Response("{").json().catch((e) => e instanceof SyntaxError), new Response("x").formData().catch((e) => e instanceof TypeError)])`,
    [true, true],
  );

  gives(
    "are locked and used once read, though no stream was made for it",
    `
    const response = new Response("x");
    await response.text();
    return [response.bodyUsed, response.body.locked, thrown(() => response.clone())]`,
    [true, true, "TypeError"],
  );

  gives(
    "are cloned, before or after their stream is made",
    `
    const response = await fetch("/text"), early = response.clone(), stream = response.body, late = response.clone();
    return [stream !== response.body, ...await Promise.all([response, early, late].map((each) => each.text()))]`,
    [true, "hello", "hello", "hello"],
    { "/text": "hello" },
  );

  gives(
    "fill a reader's own buffer",
    `
    const reader = (await fetch("/text")).body.getReader({ mode: "byob" });
    return [...(await reader.read(new Uint8Array(2))).value]`,
    [104, 101],
    { "/text": "hello" },
  );

  gives(
    "fail with the signal's reason when the fetch is aborted after its headers",
    `
    const control = new AbortController(), response = await fetch("/text", control);
    control.abort("why");
    return response.text().catch((reason) => reason)`,
    "why",
    { "/text": "hello" },
  );

  gives(
    "stay usable when the Request constructor throws",
    `
    const request = new Request("/", { method: "POST", body: "x" });
    return [thrown(() => new Request(request, { method: "GET" })), request.bodyUsed, await new Request(request).text(), request.bodyUsed]`,
    ["TypeError", false, "x", true],
  );

  it("are uploaded from a stream", async () => {
    const script = `fetch("/up", { method: "POST", duplex: "half", body: new Blob(["abc"]).stream() }).then((r) => r.status)`;
    await play({
      steps: [
        { open: "https://a.example/" },
        { eval: script, returns: 200 },
        { expect: { request: "https://a.example/up", bodyBytes: 3 } },
      ],
    });
  });
});

gives(
  "a request's signal follows the one that it was given, through clones",
  `
  const control = new AbortController(), request = new Request("/", control).clone();
  control.abort("why");
  return [request.signal !== control.signal, request.signal.reason]`,
  [true, "why"],
);

describe("fetchLater", () => {
  gives(
    "tells when it has been sent",
    `
    const result = fetchLater("/later", { activateAfter: 10 }), before = result.activated;
    await sleep(20);
    return [result instanceof FetchLaterResult, before, result.activated]`,
    [true, false, true],
  );

  gives(
    "throws a QuotaExceededError with its figures",
    `
    try { fetchLater("/x", { method: "POST", body: new Uint8Array(70000) }) }
    catch (e) { return [e instanceof QuotaExceededError, e instanceof DOMException, e.name, e.code, e.quota, e.requested] }`,
    [true, true, "QuotaExceededError", 22, 65536, 70031],
  );

  it("is missing from an insecure page", async () => {
    await play({
      steps: [
        { open: "http://a.example/" },
        { eval: "[typeof fetchLater, typeof FetchLaterResult]", returns: ["undefined", "undefined"] },
      ],
    });
  });
});

describe("XMLHttpRequest", () => {
  gives(
    "fires its events in order",
    `
    const x = new XMLHttpRequest(), log = [];
    x.onreadystatechange = () => log.push(x.readyState);
    for (const type of ["loadstart", "progress", "load", "loadend"]) {
      x.addEventListener(type, (e) => log.push(type + " " + e.loaded));
      x.upload.addEventListener(type, (e) => log.push("up " + type + " " + e.loaded));
    }
    x.open("post", "/text"); x.send("abc");
    await event(x, "loadend");
    return log`,
    [
      1,
      "loadstart 0",
      "up loadstart 0",
      "up progress 3",
      "up load 3",
      "up loadend 3",
      2,
      3,
      "progress 5",
      4,
      "load 5",
      "loadend 5",
    ],
    { "/text": "hello" },
  );

  gives(
    "gives each type of response",
    `
    const get = (url, responseType) => { const x = Object.assign(new XMLHttpRequest(), { responseType }); x.open("GET", url); x.send(); return event(x, "load").then(() => x.response) };
    return [await get("/json", "json"), (await get("/json", "arraybuffer")).byteLength, (await get("/json", "blob")).type, (await get("/page", "document")).title, await get("/page", "json")]`,
    [{ a: 1 }, 7, "application/json", "T", null],
    {
      "/json": { body: '{"a":1}', headers: { "Content-Type": "application/json" } },
      "/page": "<title>T</title><img src=/never>",
    },
  );

  gives(
    "waits when synchronous, while the clock runs and no task does",
    `
    let ran = false;
    setTimeout(() => (ran = true));
    const x = new XMLHttpRequest();
    x.open("GET", "/slow", false); x.send();
    return [x.responseText, performance.now(), ran, x.getAllResponseHeaders().includes("x-a: 1, 2\\r\\n")]`,
    ["late", 31, false, true],
    { "/slow": { delay: 30, body: "late", headers: { "X-A": ["1", "2"] } } },
  );

  gives(
    "fails a synchronous request that can never be answered",
    `
    const x = new XMLHttpRequest();
    x.open("GET", "/held", false);
    return thrown(() => x.send())`,
    "NetworkError",
    { "/held": { hold: true } },
  );

  gives(
    "refuses calls in the wrong state",
    `
    const x = new XMLHttpRequest();
    return [() => x.send(), () => x.open("TRACE", "/"), () => x.open("a b", "/"), () => x.open("GET", "//[")].map(thrown)`,
    ["InvalidStateError", "SecurityError", "SyntaxError", "SyntaxError"],
  );

  it("combines its headers, sends credentials when asked, and preflights for upload listeners", async () => {
    const script = `const x = new XMLHttpRequest(); x.open("POST", "https://b.example/"); x.withCredentials = true; x.upload.onload = () => {};
      x.setRequestHeader("Accept", "a/b"); x.setRequestHeader("accept", "c/d"); x.setRequestHeader("Content-Type", "text/plain;charset=latin1"); x.send("x")`;
    const headers = {
      "Access-Control-Allow-Origin": "https://a.example",
      "Access-Control-Allow-Credentials": "true",
    };
    const { requests } = await play({
      routes: { "/": `<script>${script}</script>`, "https://b.example/": { headers } },
    });
    expect(requests.map(({ method }) => method)).toEqual(["GET", "OPTIONS", "POST"]);
    expect(requests[2].headers).toMatchObject({
      accept: "a/b, c/d",
      "content-type": "text/plain;charset=UTF-8",
    });
  });
});
