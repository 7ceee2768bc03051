import { expect, it } from "vitest";
import { play } from "../support/scenario.ts";

const asking = (keys) =>
  play(
    `fetch: /api/1, headers: { X-N: 1 }\nfetch: /api/2\nexpect: { request: https://a.example/api/*, nth: all, ${keys} }`,
  );

it("passes with nth: all when every match fits", async () =>
  expect(await asking("count: 2, headers: { sec-fetch-mode: cors }")).toMatchObject({ ok: true }));

it("fails with nth: all at the first match that does not fit", async () => {
  const [{ message }] = (await asking("headers: { x-n: null }")).failures;
  expect(message).toContain("match 1 of 2; the request was GET https://a.example/api/1");
});

it.each(["method: POST", "method: POST, count: 0"])(
  "fails with nth: all when nothing matches %s",
  async (keys) =>
    expect((await asking(keys)).failures).toMatchObject([{ message: expect.stringContaining("found none") }]),
);
