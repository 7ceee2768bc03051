import { expect, test } from "vitest";
import { copierOf } from "../../src/infra/copier.ts";

const copy = copierOf({ a: 0, b: 0 });

test.each([
  [{ a: 1, b: 2 }],
  [{ b: 2, a: 1 }],
  [{ a: 1, b: 2, added: 3, more: undefined }],
  [{ added: 3, a: 1, b: 2 }],
  [{ a: 1, added: 3, b: 2 }],
  [{ added: 3, b: 2, a: 1 }],
])("a copy of %j has all its fields", (record) => {
  expect(copy(record)).toStrictEqual(record);
  expect(copy(record)).not.toBe(record);
});
