import { expect, test } from "vitest";
import { parseStructuredField, serializeStructuredField } from "../../src/infra/structured-fields.ts";

test.each([
  ["item", "same-origin"],
  ["item", "?1"],
  ["item", '"a\\"b"'],
  ["item", "prefetch;prerender"],
  ["list", ""],
  ["list", 'null, "a", 1.5, prefetch;anonymous-client-ip'],
  ["list", "(a b), (), (c);d=1"],
  ["dictionary", "a, b=(c)"],
])("the %s %j is serialized as it was parsed", (type, text) => {
  expect(serializeStructuredField(parseStructuredField(type, text))).toBe(text);
});
