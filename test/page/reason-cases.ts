const synchronous = `const request = new XMLHttpRequest(); request.open("GET", "/held", false); request.send()`;
const withDatabase = (script) => `const request = indexedDB.open("a");
  request.onupgradeneeded = () => request.result.createObjectStore("s");
  request.onsuccess = () => { const db = request.result; ${script} }`;

/** Scripts that cause the reason codes which need a page. `/held` is never answered. */
export const pageCases = {
  "preload-unclaimed": `document.head.innerHTML = "<link rel=preload as=script href=/a.js>"`,
  "post-not-repeated": `document.body.innerHTML = "<iframe name=f src=/a></iframe><form method=post target=f action=/p></form>";
    const turns = [() => document.forms[0].submit(), () => (f.location = "/b"), () => history.back()];
    document.querySelector("iframe").onload = () => setTimeout(turns.shift())`,
  "sync-xhr-policy": `document.body.innerHTML = \`<iframe allow="sync-xhr 'none'" srcdoc='<script>${synchronous}</script>'></iframe>\``,
  "cut-off-by-leaving": `onpagehide = () => fetch("/a"); location.reload()`,
  "set-has-src": `document.body.append(Object.assign(document.createElement("script"), { type: "speculationrules", src: "/r" }))`,
  sandboxed: `document.body.innerHTML = "<iframe sandbox srcdoc='<script>0</script>'></iframe>"`,
  "sync-fetch-unanswered": synchronous,
  "cache-refused": `caches.open("a").then((cache) => cache.add(new Request("https://b.example/", { mode: "no-cors" })))`,
  "database-write-lost": withDatabase(
    `onpagehide = () => db.transaction("s", "readwrite").objectStore("s").put(1, 1); location.reload()`,
  ),
  "form-invalid": `document.body.innerHTML = "<form><input required></form>"; document.forms[0].requestSubmit()`,
  "bfcache-lock": `navigator.locks.request("a", () => new Promise(() => (location = "/a")))`,
  "object-fallback": `document.body.innerHTML = "<object data=/gone></object>"`,
  "not-modelled": "scrollTo(0, 1)",
  "timer-never-ran": "onpagehide = () => setTimeout(() => {}); location.reload()",
};

/** The same, under the `chromium` patch. */
export const chromiumPageCases = {
  "bfcache-unload-listener": `onunload = () => {}; location = "/a"`,
  "bfcache-history-changed": `onpagehide = () => history.replaceState(1, ""); location = "https://b.example/"`,
  "bfcache-message": `self.channel = new BroadcastChannel("a"); open("/posts", "", "noopener"); location = "/a"`,
  "bfcache-database": withDatabase(
    `location = URL.createObjectURL(new Blob(["<script>indexedDB.deleteDatabase('a')</script>"], { type: "text/html" }))`,
  ),
  "sync-xhr-leaving": `onpagehide = () => { ${synchronous} }; location.reload()`,
  "page-inactive": `document.onfreeze = () => fetch("/b"); location = "/a"`,
  "instant-network": `fetch("/a"); location.reload()`,
};
