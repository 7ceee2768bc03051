import fc from "fast-check";
import { expect, test } from "vitest";
import { Masker } from "../../../src/network/secrets/mask.ts";
import { secretsOfLine } from "../../../src/network/secrets/secret.ts";

const masker = (line, header = "Cookie") => new Masker(secretsOfLine(header, line), ["https://shop.example"]);
const token = "Zm9vYmFyLXRva2VuLTEyMzQ1Njc4OTA";

test.each([
  ["v=1", "Cookie: v=1; w=1", "Cookie: v=[masked]; w=1"],
  ["v=1", "/a?c=v%3D1%3B", "/a?c=v%3D[masked]%3B"],
  ["v=1", "\x1b[2mv=1\x1b[0m", "\x1b[2mv=[masked]\x1b[0m"],
  ["v=1", 'v: expected "2", but found "1"', 'v: expected "2", but found "[masked]"'],
  ["pin=4711", "/a?pin=4711&n=4711", "/a?pin=[masked]&n=4711"],
  ["1", "Cookie: 1", "Cookie: [masked]"],
  ["v=abc123", "logs abc123.", "logs [masked]."],
  ["v=hunter", '/a?p=hunter {"p":"hunter"}', '/a?p=[masked] {"p":"[masked]"}'],
  [`v=${token}`, `x${token}x`, "x[masked]x"],
  [`v=${token}`, `/a?t=${token.slice(0, 5)}…`, "/a?t=[masked]…"],
  [`v=${token}`, `ends ${token.slice(-14)}`, "ends [masked]"],
  ["v=s%3Aab.cd%2Fef", "s:ab.cd/ef s%253Aab.cd%252Fef", "[masked] [masked]"],
  ['v="ab cd\\ef"', '"ab cd\\\\ef" ab+cd%5Cef', '"[masked]" [masked]'],
  [`v={"user":7,"token":"${token}"}`, `Bearer ${token}`, "Bearer [masked]"],
  ["v=abc\t123", "/a?abc123", "/a?[masked]"],
  ["v=/cart", "v=/cart at https://shop.example/cart", "v=[masked] at https://shop.example/cart"],
])("with the cookie %j, %j is masked", (line, text, masked) => {
  expect(masker(line).text(text)).toBe(masked);
});

test.each([
  ["v=1", "1 request at 1 ms to https://127.0.0.1/1?v=1&v=1, with v=10 and xv=1"],
  ["v=1", 'body: expected "2", but found "1"'],
  ["v=document", "destroys the document"],
  ["v=shop.example", "https://shop.example/"],
  ["v=", "v=; w"],
  ["v=seen=%2Fp%2Fblue-widget-large-2", "https://shop.example/p/blue-widget-large-2"],
])("the cookie %j leaves %j alone", (line, text) => {
  expect(masker(line).text(text)).toBe(text);
});

test("authorization keeps its scheme, and a Basic password is a secret too", () => {
  const line = `Basic ${btoa("ann:pa55word")}`;
  expect(masker(line, "Proxy-Authorization").text(`${line} pa55word`)).toBe("Basic [masked] [masked]");
});

test("a value is found in base64, wherever it begins", () => {
  for (const lead of ["", "a", "ab"])
    expect(masker(`v=${token}`).text(btoa(lead + token))).toMatch(/^.{0,3}\[masked\].{0,4}$/);
});

test("a short value is masked under its header's name, in a record and in a table", () => {
  const data = { headers: { authorization: "x" }, table: [["Authorization", "x"]], other: "x" };
  expect(masker("x", "Authorization").data(data)).toEqual({
    headers: { authorization: "[masked]" },
    table: [["Authorization", "[masked]"]],
    other: "x",
  });
});

test("what programs read stays as it is, and a line of the user's file keeps its length", () => {
  const data = {
    file: "body-broken.yaml",
    reason: "body-broken",
    place: { text: "a: body-broken", column: 4 },
  };
  expect(masker("v=body-broken").data(data)).toEqual({
    ...data,
    place: { text: "a: ***********", column: 4 },
  });
});

test("no eight characters of any value outlast escaping and cutting", () => {
  const spellings = fc.constantFrom(
    (text) => text,
    encodeURIComponent,
    JSON.stringify,
    (v) => new URLSearchParams({ v }).toString(),
  );
  fc.assert(
    fc.property(fc.stringMatching(/^[!-:<-~]{16,60}$/), spellings, fc.nat(200), (value, spell, width) => {
      const whole = spell(value);
      const shown = masker(`v=${value}`).text(whole.length > width ? `${whole.slice(0, width)}…` : whole);
      expect(shown.replace("[masked]", "").length).toBeLessThan(8);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("each of many values of one cookie is masked, whole or cut short, though one begins as another does", () => {
  const values = Array.from({ length: 300 }, (_, index) => `tok${index}`);
  const many = masker(values.map((value) => `v=${value}`).join("; "));
  for (const value of values) expect(many.text(`v=${value}`)).toBe("v=[masked]");
  expect(many.text("v=tok1… v=tok300 v=toll")).toBe("v=[masked]… v=tok300 v=toll");
});
