import { expect, test } from "vitest";
import { sliceBytes } from "../../src/infra/bytes.ts";
import { createModel } from "../../src/model.ts";
import { inspect } from "../support/behaviour.ts";
import { holds } from "../support/scenario.ts";

function bodyInfo(coding, model = createModel()) {
  const { events } = inspect(
    `routes: { https://a.example/1: { body: abcd, headers: { Content-Encoding: ${coding} } } }
steps: [open: https://a.example/, fetch: /1]`,
    model,
  );
  return events().findLast(({ type }) => type === "timing-entry").entry.bodyInfo;
}

const decoding = (handleContentCodings) => ({
  id: "coding",
  summary: "",
  algorithms: () => ({ handleContentCodings }),
});

test.each([
  ["[]", ""],
  ["GZip", "gzip"],
  ["[gzip, br]", "multiple"],
  ["homemade", "@unknown"],
  ['"a b"', ""],
])("the content encoding %s is recorded as '%s'", (coding, recorded) => {
  expect(bodyInfo(coding).contentEncoding).toBe(recorded);
});

test("a patch that undoes a coding changes the decoded size alone", () => {
  const model = createModel([decoding((_ua, _codings, bytes) => sliceBytes(bytes, 0, 1))]);
  expect(bodyInfo("gzip", model)).toMatchObject({ encodedSize: 4, decodedSize: 1 });
});

test("a body that cannot be decoded ends its fetch", () =>
  holds(
    "fetch: /1\nexpect: { request: https://a.example/1, outcome: canceled }",
    "routes: { https://a.example/1: { body: abcd, holdAfter: 2 } }",
    decoding(() => "failure"),
  ));
