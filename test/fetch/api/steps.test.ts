import { expect, it } from "vitest";
import { patchFile } from "../../support/patches.ts";
import { holds } from "../../support/scenario.ts";

const evaluates = (script, value) => `eval: ${JSON.stringify(script)}, returns: ${JSON.stringify(value)}`;

it("a Request is used up by a fetchLater() that then throws", async () => {
  const script = `const request = new Request("/", { method: "POST", body: "a" });
    try { fetchLater(request, { activateAfter: -1 }) } catch {}
    request.bodyUsed`;
  await holds(evaluates(script, true));
});

it("a Request's URL is checked before its body", async () => {
  const script = `const body = new ReadableStream(); body.getReader();
    try { new Request("https://[", { body }) } catch (error) { error.message }`;
  await holds(evaluates(script, "Failed to construct 'Request': Failed to parse URL from https://["));
});

it("the trace says why a fetch of a used Request was refused", async () => {
  const script = `const request = new Request("/x", { method: "POST", body: "a" });
    request.text(); fetch(request).catch((error) => error.name)`;
  const { trace } = await holds(evaluates(script, "TypeError"));
  expect(trace.join("\n")).toMatch(/fetch.*\/x.*already been used/s);
});

it("a script's string is charged as a step's is, under Chromium's count of characters", async () => {
  await holds(
    `eval: 'fetchLater("/", { method: "POST", body: "éé", referrer: "" }), 0'
     expect: { quota: 65480, origin: https://a.example }`,
    "",
    "chromium/fetch-later-counts-characters",
  );
});

it("a patch's fields pass from a Request to one that is made from it", async () => {
  const patch = patchFile(`algorithms: (base) => ({
    applyRequestOptions(ua, request, init) {
      base.applyRequestOptions(ua, request, init);
      request.copies = (request.copies ?? 0) + 1;
    },
    getRequestIntegrity: (ua, { request }) => request.copies })`);
  await holds(evaluates('new Request(new Request("/").clone()).integrity', 2), "", patch);
});

it("data that cannot be JSON is the page's error", async () => {
  await holds(evaluates("try { Response.json(1n) } catch (error) { error instanceof TypeError }", true));
});
