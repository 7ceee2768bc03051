import { describe, expect, it } from "vitest";
import { serializeErrorStack } from "../../../src/navigables/script-apis.ts";
import { Realm } from "../../../src/page/realm/realm.ts";
import { ScriptStack } from "../../../src/page/realm/script-stack.ts";

class BareRealm extends Realm {
  reported = [];
  reportException(error) {
    this.reported.push(`thrown ${error}`);
  }
  promiseRejected(_promise, reason) {
    this.reported.push(`rejected ${reason}`);
  }
  exceptionMessage(_name, message) {
    return message;
  }
  queueTask() {}
  now() {
    return 0;
  }
  run(source) {
    return this.evaluate(source, { url: "https://a.example/" });
  }
}

function realms(count, timeLimit = 60_000) {
  const stack = new ScriptStack({
    timeLimit,
    serializeStack: (...parts) => serializeErrorStack(null, ...parts),
    onRunaway: () => new Error("ran away"),
  });
  const log = [];
  const made = Array.from({ length: count }, () => new BareRealm(stack));
  for (const realm of made)
    realm.global.log = realm.createFunction("log", 1, (_, [entry]) => log.push(entry));
  return [log, ...made];
}

describe("microtasks", () => {
  it("run before a script's evaluation returns", () => {
    const [log, realm] = realms(1);
    realm.run("Promise.resolve('later').then(log); log('now')");
    expect(log).toEqual(["now", "later"]);
  });

  it("wait for the outer script when one script runs another, whose declarations still last", () => {
    const [log, realm] = realms(1);
    realm.global.nested = () => realm.run("let inner = 'inner'; Promise.resolve('b').then(log)");
    realm.run("Promise.resolve('a').then(log); nested(); log(inner)");
    expect(log).toEqual(["inner", "a", "b"]);
  });

  it("run in a realm that was only called into, and back again", () => {
    const [log, parent, child] = realms(2);
    child.run("async function ask() { await 0; log('child'); return 'parent' }");
    parent.global.child = child.global;
    parent.run("child.ask().then((word) => log(word)); log('script')");
    expect(log).toEqual(["script", "child", "parent"]);
  });

  it("run even when steps of ours fail", () => {
    const [log, realm] = realms(1);
    const fail = () => {
      realm.queueMicrotask(() => log.push("ran"));
      throw new Error("a bug");
    };
    expect(() => realm.enter(fail)).toThrow("a bug");
    expect(log).toEqual(["ran"]);
  });

  it("follow a callback, whose exception is reported", () => {
    const [log, realm] = realms(1);
    realm.call(realm.run("() => { Promise.resolve('after').then(log); throw 'oops' }").value, undefined);
    expect([log, realm.reported]).toEqual([["after"], ["thrown oops"]]);
  });
});

describe("a rejection", () => {
  it.each([
    "Promise.reject('x')",
    "Promise.reject('x').then(() => {})",
    "(async () => { await 1; throw 'x' })()",
    "(async () => { await { then: (go) => go() }; throw 'x' })()",
    "Promise.all([Promise.reject('x')])",
    "new Promise((resolve) => resolve(Promise.reject('x')))",
  ])("is reported once for %s", (source) => {
    const [, realm] = realms(1);
    realm.run(source);
    expect(realm.reported).toEqual(["rejected x"]);
  });

  it.each([
    "Promise.reject('x').catch(() => {})",
    "const p = Promise.reject('x'); Promise.resolve().then(() => p.catch(() => {}))",
    "(async () => { try { await Promise.reject('x') } catch {} })()",
    "Promise.allSettled([Promise.reject('x')])",
    "Promise.race([1, Promise.reject('x')])",
    "(class extends Promise {}).reject('x').catch(() => {})",
  ])("is not reported for %s", (source) => {
    const [, realm] = realms(1);
    realm.run(source);
    expect(realm.reported).toEqual([]);
  });
});

it("gives a script's syntax error in the script's own realm", () => {
  const [, realm] = realms(1);
  expect(realm.run("if (true)").error).toBeInstanceOf(realm.intrinsics.SyntaxError);
});

it.each(["for (;;) try { for (;;); } catch {}", "(function storm() { Promise.resolve().then(storm) })()"])(
  "cuts off %s, and runs nothing more",
  (source) => {
    const [log, realm] = realms(1, 100);
    expect(() => realm.run(source)).toThrow("ran away");
    realm.run("log('more')");
    expect(log).toEqual([]);
  },
);
