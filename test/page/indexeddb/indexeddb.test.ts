import { describe, expect, it } from "vitest";
import { gives, js, play } from "../play.ts";

const helpers = `
  var done = (request) => new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
  var ended = (transaction) => new Promise((resolve) => {
    transaction.oncomplete = transaction.onabort = ({ type }) => resolve(transaction.error?.name ?? type);
  });
  var connect = (version, upgrade = (db) => db.createObjectStore("s"), onblocked) => {
    const request = Object.assign(indexedDB.open("d", version), { onblocked });
    request.onupgradeneeded = () => upgrade(request.result, request.transaction);
    return done(request);
  };
  var store = (db, mode = "readwrite") => db.transaction("s", mode).objectStore("s");
  var values = async () => done(store(await connect()).getAll());`;

describe("an object store", () => {
  gives(
    "gives back values of the page's own realm, with blobs, cycles and generated keys",
    `${helpers} const db = await connect(1, (db) => db.createObjectStore("s", { keyPath: "id", autoIncrement: true }));
     const value = { files: new Map([["a", new File(["text"], "a.txt")]]), when: new Date(5) }; value.self = value;
     const key = await done(store(db).add(value)), read = await done(store(db).get(key));
     return [read.id, read.self === read, read.when instanceof Date, read.files.get("a").name, await read.files.get("a").text()]`,
    [1, true, true, "a.txt", "text"],
  );

  gives(
    "orders keys of every type, and a cursor walks a range of an index",
    `${helpers} const db = await connect(1, (db) => db.createObjectStore("s").createIndex("size", "size"));
     for (const [size, key] of [[1], new Uint8Array(1).buffer, "a", new Date(0), 9].entries()) store(db).put({ size }, key);
     const walked = [], request = store(db).index("size").openCursor(IDBKeyRange.bound(1, 3, false, true), "prev");
     for (let cursor; (cursor = await done(request)); cursor.continue()) walked.push(cursor.key);
     return [(await done(store(db).getAll())).map(({ size }) => size), walked]`,
    [
      [4, 3, 2, 1, 0],
      [2, 1],
    ],
  );

  gives(
    "takes 30,000 records with no time passing",
    `${helpers} const db = await connect(), all = store(db);
     for (let key = 0; key < 30000; key++) all.put(key, key);
     return done(all.count())`,
    30000,
  );
});

describe("a transaction", () => {
  gives(
    "is active only in the task that made it and in its requests' events",
    `${helpers} const one = store(await connect());
     await done(one.put("a", 1));
     const inEvent = thrown(() => one.put("b", 2));
     await fetch("/");
     return [inEvent, thrown(() => one.put("c", 3)), await values()]`,
    [null, "TransactionInactiveError", ["a", "b"]],
  );

  gives(
    "is undone by an error, which bubbles to the database, unless a listener cancels that",
    `${helpers} const db = await connect(), seen = [];
     db.onerror = ({ target }) => void seen.push(target.error.name);
     const failing = store(db); failing.add("a", 1); failing.add("b", 1); failing.add("c", 2);
     const forgiven = store(db); forgiven.add("d", 1); forgiven.add("e", 1).onerror = (event) => event.preventDefault();
     return [await ended(failing.transaction), await ended(forgiven.transaction), seen, await values()]`,
    ["ConstraintError", "complete", ["ConstraintError", "AbortError", "ConstraintError"], ["d"]],
  );

  gives(
    "is undone when a listener throws",
    `${helpers} onerror = () => true; const one = store(await connect());
     one.put("a", 1).onsuccess = () => { throw 1 };
     return [await ended(one.transaction), await values()]`,
    ["AbortError", []],
  );

  it.each([
    ["is lost with a page that starts it in pagehide", "", []],
    ["outlives its page once it is committed", "one.transaction.commit()", ["a"]],
  ])("%s", async (_, ending, returns) => {
    const { warnings } = await play({
      routes: { "/": `<script>${helpers}</script>` },
      steps: [
        { open: "https://a.example/" },
        {
          eval: `connect().then((db) => void (onpagehide = () => { const one = store(db); one.put("a", 1); ${ending} }))`,
        },
        { close: "tab" },
        { open: "https://a.example/" },
        { eval: "values()", returns },
      ],
    });
    expect(warnings.includes("database-write-lost")).toBe(ending === "");
  });
});

describe("a database", () => {
  const routes = {
    "/": `<script>${helpers}</script>`,
    "/worker.js": js(";"),
    "/clear": { headers: { "Clear-Site-Data": '"storage"' } },
  };
  const held = [
    { open: "https://a.example/", as: "old" },
    { eval: "connect().then((db) => void (self.db = db))" },
  ];

  gives(
    "keeps its version and stores when an upgrade is aborted, and refuses a lower version",
    `${helpers} (await connect(2)).close();
     const fails = (...args) => connect(...args).catch(({ name }) => name);
     return [await fails(3, (db, upgrade) => { db.deleteObjectStore("s"); upgrade.abort() }), await fails(1),
       await indexedDB.databases(), [...(await connect()).objectStoreNames]]`,
    ["AbortError", "VersionError", [{ name: "d", version: 2 }], ["s"]],
  );

  gives(
    "is not listed during its first upgrade, and opens before a transaction that follows the upgrade runs",
    `${helpers} const log = []; let listed;
     const db = await connect(1, (db, upgrade) => {
       db.createObjectStore("s");
       listed = indexedDB.databases();
       for (let key = 0; key < 200; key++) upgrade.objectStore("s").put(key, key);
       upgrade.oncomplete = () => (store(db).count().onsuccess = () => log.push("counted"));
     });
     log.push("opened");
     await done(store(db).count());
     return [await listed, log]`,
    [[], ["opened", "counted"]],
  );

  it("is upgraded only once the other tab has closed", () =>
    play({
      routes,
      steps: [
        ...held,
        { open: "https://a.example/", as: "new" },
        { eval: "var log = []; connect(2, () => log.push('upgraded'), () => log.push('blocked')); 0" },
        { wait: "1h" },
        { eval: "log", returns: ["blocked"] },
        { close: "old" },
        { eval: "log", in: "new", returns: ["blocked", "upgraded"] },
      ],
    }));

  it("evicts a cached page that would hold up its upgrade", async () => {
    const { trace } = await play({
      routes,
      steps: [
        ...held,
        { goto: "https://a.example/?2" },
        { eval: "connect(2, () => {}).then((db) => db.version)", returns: 2 },
      ],
    });
    expect(trace.join("\n")).toContain("[bfcache-database]");
  });

  it("is closed and deleted by Clear-Site-Data", () =>
    play({
      routes,
      steps: [
        ...held,
        {
          eval: "new Promise((resolve) => { db.onclose = ({ type }) => resolve(type); fetch('/clear') })",
          returns: "close",
        },
        { eval: "indexedDB.databases()", returns: [] },
        { eval: "store(db)", throws: "InvalidStateError" },
      ],
    }));

  it("is one for a page and its workers, and another under another site", () =>
    play({
      routes,
      steps: [
        ...held,
        { worker: "data:text/javascript,", as: "opaque" },
        { eval: "indexedDB.open('d')", in: "opaque", throws: "SecurityError" },
        { worker: "https://a.example/worker.js", in: "old", as: "own" },
        { eval: "indexedDB.databases()", in: "own", returns: [{ name: "d", version: 1 }] },
        { open: "https://b.example/" },
        { iframe: "https://a.example/", as: "framed" },
        { eval: "indexedDB.databases()", in: "framed", returns: [] },
      ],
    }));
});
