import { describe, expect, it } from "vitest";
import { editor, keepalive, outcomes, stamp } from "./support.ts";

const reworded = (from, to) => (text) => text.replace(from, to);

it("a new step is not passed over by a shortcut of the model's", async () => {
  const cookies = editor("append-a-request-cookie-header", "|request|", { 1: "Sniff.", 6: "Nibble." });
  const { text } = await cookies({ 6: (old) => [stamp, old] });
  expect(text).toContain('"X-Stamp"');
  expect(text).not.toContain("cookies.size === 0");
});

describe("a reworded step", () => {
  it("keeps our substeps when it makes a closure of them", async () => {
    const handover = editor("fetch-finale", "|fetchParams| and |response|", {
      4.2: "Set |fetchParams|'s [=fetch params/controller=]'s [=fetch controller/report timing steps=] to these steps given a [=/global object=] |global|:",
    });
    const result = await handover({ 4.2: reworded("these steps", "the following steps") });
    expect(outcomes(result)).toEqual(["4.2 reworded: translated"]);
    expect(result.text).toMatch(
      /fetchParams\.controller\.reportTimingSteps = \(global: Environment\)[^;]*ua\.reportFetchTiming\(/,
    );
  });

  it("keeps the name of its task, so that a schedule runs it when the base does", async () => {
    const more =
      "<div algorithm><p>To <dfn id=queue-a-fetch-task>queue a fetch task</dfn>, do nothing.</div>";
    const callback = "|fetchParams|'s [=fetch params/process response=]";
    const handover = editor("fetch-finale", "|fetchParams| and |response|", {
      5: `If ${callback} is non-null, then [=queue a fetch task=] to run ${callback} given |response|, with |fetchParams|'s [=fetch params/task destination=].`,
    });
    const { text } = await handover({ 5: reworded("non-null", "not null") }, { more });
    expect(text).toMatch(/!== undefined\)\s+queueCallback\(ua, fetchParams, "response", status,/);
  });

  it("runs as it stands if it is the Otherwise of an If that the model leaves out", async () => {
    const construct = editor("dom-request", "|request|", {
      27.1: "If it is urgent, then hurry.",
      27.2: "Otherwise, dawdle.",
    });
    const { text } = await construct({
      27.2: reworded("dawdle", "set |request|'s [=request/keepalive=] to true"),
    });
    expect(text).toMatch(/\/\/ 27\.1 left out.*\n *request\.keepalive = true; \/\/ 27\.2/);
  });

  it("is a hole if it is a loop that the model does not have", async () => {
    const network = editor("concept-http-network-fetch", "|request|", { "18.1.1": "While true:" });
    const { holes } = await network({ "18.1.1": reworded("true", keepalive) });
    expect(holes).toMatchObject([{ step: "18.1.1", reason: "the model has no loop for it" }]);
  });

  it("is a hole if it names steps that the model runs in place", async () => {
    const network = editor("concept-http-network-fetch", "|request|", {
      "8.5.10.2": "Let |end| be these steps:",
    });
    const { holes } = await network({ "8.5.10.2": reworded("these steps", "the following steps") });
    expect(holes).toMatchObject([{ step: "8.5.10.2" }]);
  });

  it("is a hole if the model's code for it does more than it says", async () => {
    const words = { 8.14: "Set |httpRequest|'s [=request/keepalive=] to true." };
    const cache = editor("concept-http-network-or-cache-fetch", "|httpRequest|", words);
    const { holes } = await cache({ 8.14: reworded("true", "false") });
    expect(holes).toMatchObject([{ reason: expect.stringContaining("does more than the step says") }]);
  });
});
