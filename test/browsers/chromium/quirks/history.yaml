name: Going back has `Sec-Fetch-User` only for an entry that was typed
description: Going back with the button sends `Sec-Fetch-User` for every entry.
spec: chromium/traversal-by-user-only-if-typed
routes:
  https://a.example/1: { fail: true }
steps:
  - open: https://a.example/
  - navigate: /1
  - goto: https://x.example/
  - back: tab
  - expect: { request: https://a.example/1, headers: { sec-fetch-user: null } }
---
name: A page that goes to a fragment becomes the initiator of that entry's reloads
description: Every entry of a document has the initiator that first loaded it.
spec: chromium/entry-has-own-initiator
steps:
  - open: https://a.example/
  - navigate: "#a"
  - reload: tab
  - expect: { request: https://a.example/, headers: { sec-fetch-site: same-origin } }
---
name: "`location.reload()` has the page itself as its `Referer`"
description: A reload has the referrer that the entry was first loaded with.
spec: chromium/reload-refers-to-itself
steps:
  - open: https://a.example/
  - eval: location.reload()
  - expect: { request: https://a.example/, headers: { referer: https://a.example/ } }
---
name: A parent gets `pagehide` before its frames
description: A parent gets `pagehide` after its frames.
spec: chromium/parent-unloads-first
routes:
  https://a.example/f: { body: <!doctype html><script>onpagehide = () => localStorage.last = 'frame'</script> }
steps:
  - open: https://a.example/
  - iframe: /f
  - eval: onpagehide = () => localStorage.last = 'top'
  - reload: tab
  - { eval: localStorage.last, returns: frame }
---
name: A tab keeps six pages in the back/forward cache
description: The cache holds any number of pages.
agent: { bfcachePageLimit: 6 }
steps:
  - open: https://a.example/
  - navigate: /1
  - navigate: /2
  - navigate: /3
  - navigate: /4
  - navigate: /5
  - navigate: /6
  - navigate: /7
  - back: tab
  - back: tab
  - back: tab
  - back: tab
  - back: tab
  - back: tab
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A page is not cached when the next page has the same URL, apart from the fragment
description: The page goes into the back/forward cache, and is restored.
spec: chromium/bfcache-needs-new-group
steps:
  - open: https://a.example/#a
  - goto: https://a.example/
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A page with a popup or an opener does not go into the back/forward cache
description: The page goes into the back/forward cache, and is restored.
agent: { bfcacheBlockers: true }
steps:
  - open: https://a.example/
  - popup: /1
  - navigate: /2
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A cached page is evicted when one of its fetches is redirected
description: A page's fetches are terminated as it starts to navigate, so none is redirected later.
spec: chromium/redirect-evicts-cached-page
routes:
  https://a.example/h: { status: 302, headers: { Location: /1 }, hold: true }
steps:
  - open: https://a.example/
  - fetch: /h
  - goto: https://x.example/
  - release: https://a.example/h
  - expect: { request: https://a.example/h, outcome: completed }
  - expect: { request: https://a.example/1, count: 0 }
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A `no-store` page that has fetched something `no-store` does not go into the back/forward cache
description: A `no-store` page is cached like any other.
agent: { bfcacheNoStoreRules: true }
routes:
  https://a.example/: { headers: { Cache-Control: no-store } }
  https://a.example/1: { headers: { Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - fetch: /1
  - goto: https://x.example/
  - back: tab
  - expect: { document: tab, source: network }
---
name: Only a page that a GET brought with status 200 goes into the back/forward cache
description: A page is cached whatever its status.
agent: { bfcacheBlockers: true }
routes:
  https://a.example/s: { status: 201, headers: { Cache-Control: max-age=60 } }
steps:
  - open: https://a.example/
  - navigate: /s
  - navigate: /1
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A page is not cached on going back to one that could not be cached, since they share a browsing context group
description: The page goes into the back/forward cache, and is restored.
spec: chromium/bfcache-needs-new-group
routes:
  https://a.example/s: { status: 201 }
steps:
  - open: https://a.example/s
  - navigate: /1
  - back: tab
  - forward: tab
  - expect: { document: tab, source: cache }
---
name: A cached page stays, with its fetches, when its history entry is removed
description: A cached page is destroyed with its last history entry.
spec: chromium/bfcache-keeps-unreachable-pages
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - navigate: /1
  - fetch: /h
  - back: tab
  - navigate: /2
  - expect: { request: https://a.example/h, outcome: pending }
---
name: Going to an entry at which a page was once restored leaves its frames where they are
description: A traversal always takes frames to their own entries.
spec: chromium/restored-entry-forgets-frames
steps:
  - open: https://a.example/
  - { iframe: /1, as: f }
  - { navigate: /2, in: f }
  - navigate: /3
  - back: tab
  - back: tab
  - forward: tab
  - expect: { document: f, url: https://a.example/1 }
---
name: Typing the present URL adds an entry if it has a fragment
description: Typing the present URL replaces its entry.
spec: chromium/typed-fragment-is-a-navigation
steps:
  - open: https://a.example/
  - goto: "https://a.example/#x"
  - goto: "https://a.example/#x"
  - back: tab
  - expect: { document: tab, url: "https://a.example/#x" }
---
name: Typing a fragment ends the navigation under way
description: A navigation goes on when the user types a fragment.
spec: chromium/typed-fragment-is-a-navigation
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - goto: https://a.example/h
  - goto: "https://a.example/#x"
  - expect: { request: https://a.example/h, outcome: canceled }
---
name: A typed fragment's entry has no initiator and no referrer
description: A fragment's entry has the initiator and the referrer of its document.
spec: chromium/entry-has-own-initiator
steps:
  - open: https://a.example/
  - navigate: /1
  - goto: https://a.example/1#a
  - reload: tab
  - expect: { request: https://a.example/1, headers: { sec-fetch-site: none, referer: null } }
---
name: Going back in a frame leaves the tab's navigation under way
description: Any traversal ends the tab's navigation.
spec: chromium/frame-traversal-spares-tab
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - { iframe: /1, as: f }
  - { navigate: /2, in: f }
  - goto: https://a.example/h
  - back: tab
  - release: https://a.example/h
  - expect: { document: tab, url: https://a.example/h }
---
name: A frame's entries outlast it, and going back through them does nothing
description: A frame's entries are removed with the frame.
spec: chromium/entries-outlast-their-frame
steps:
  - open: https://a.example/
  - navigate: /1
  - { iframe: /2, as: f }
  - { navigate: /3, in: f }
  - remove: f
  - back: tab
  - expect: { document: tab, url: https://a.example/1 }
---
name: A page whose opener policy changes as it is reloaded is cached, with its fetches
description: A page that is reloaded is destroyed.
spec: chromium/bfcache-keeps-unreachable-pages
routes:
  https://a.example/: [{}, { headers: { Cross-Origin-Opener-Policy: same-origin } }]
  https://a.example/held: { hold: true }
steps:
  - open: https://a.example/
  - fetch: /held
  - reload: tab
  - expect: { request: https://a.example/held, outcome: pending }
---
name: A `no-store` page is not restored if its own response overwrote a cookie, or if its cookies were cleared
description: Cookies have no bearing on the back/forward cache.
spec: chromium/no-store-page-overwrites-cookie
routes:
  https://a.example/: { headers: { Cache-Control: no-store, Set-Cookie: [a=1, a=2] } }
  https://b.example/: { headers: { Cache-Control: no-store, Set-Cookie: a=1 } }
  https://b.example/clear: { headers: { Clear-Site-Data: '"cookies"' } }
steps:
  - open: https://a.example/
  - navigate: https://c.example/
  - back: tab
  - expect: { document: tab, source: network }
  - goto: https://b.example/
  - navigate: https://c.example/
  - back: tab
  - expect: { document: tab, source: bfcache }
  - fetch: /clear
  - navigate: https://c.example/
  - back: tab
  - expect: { document: tab, source: network }
---
name: A `no-store` page is cached in spite of a `no-store` redirect, a refused response or another origin's frame's fetch
description: The page is not cached, because its pending fetch is terminated as it starts to navigate.
spec: chromium/fetches-run-on-during-navigation
agent: { bfcacheNoStoreRules: true }
routes:
  https://a.example/: { headers: { Cache-Control: no-store } }
  https://a.example/r: { status: 302, headers: { Cache-Control: no-store, Location: /held } }
  https://a.example/held: { hold: true }
  https://b.example/n: { headers: { Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - fetch: /r
  - fetch: https://b.example/n
  - { iframe: https://b.example/, as: f }
  - { fetch: /n, in: f }
  - navigate: https://c.example/
  - back: tab
  - expect: { document: tab, source: bfcache }
---
name: A page with an opener policy is cached, with its fetches, when an error page replaces it, but not when `about:blank` does
description: A page that is replaced is always destroyed.
spec: [chromium/opener-policy-without-response, chromium/bfcache-keeps-unreachable-pages]
routes:
  https://a.example/: { headers: { Cross-Origin-Opener-Policy: same-origin } }
  https://a.example/held: { hold: true }
  https://a.example/fails: { fail: true }
steps:
  - open: https://a.example/
  - fetch: /held
  - { navigate: about:blank, replace: true }
  - expect: { request: https://a.example/held, outcome: canceled }
  - goto: https://a.example/
  - fetch: /held
  - { navigate: /fails, replace: true }
  - expect: { request: https://a.example/held, count: 2, outcome: pending }
---
name: A document that replaces one of the same URL takes over that one's fragment entries
description: Going to one of those entries loads the document again.
spec: chromium/same-url-keeps-fragment-entries
routes:
  https://a.example/: { headers: { Cache-Control: no-store } }
steps:
  - open: https://a.example/
  - navigate: "#x"
  - back: tab
  - navigate: https://a.example/
  - forward: tab
  - expect: { request: https://a.example/, count: 2 }
---
name: After `pushState` or `replaceState`, a reload counts as the page's own, and has its Strict cookies
description: A reload has the initiator that first loaded the document.
spec: chromium/entry-has-own-initiator
routes:
  https://a.example/: { headers: { Set-Cookie: id=1; SameSite=Strict } }
steps:
  - open: https://x.example/
  - navigate: https://a.example/
  - eval: history.replaceState(null, "", "/home")
  - reload: tab
  - expect: { request: https://a.example/home, headers: { sec-fetch-site: same-origin, cookie: id=1 } }
---
name: When a traversal loads a page again, the frames in its markup go back to where they were
description: Frames always start from their `src`.
agent: { frameRestoration: true, bfcache: false }
routes:
  https://a.example/: [{ body: <iframe src=/first></iframe>, headers: { Cache-Control: no-store } }, { body: <iframe src=/new></iframe> }]
steps:
  - open: https://a.example/
  - eval: frames[0].location = "/second"
  - navigate: /away
  - back: tab
  - { eval: "frames[0].location.pathname", returns: /second }
  - back: tab
  - { eval: "frames[0].location.pathname", returns: /first }
  - expect: { request: https://a.example/new, count: 0 }
---
name: A tab keeps 50 history entries
description: The session history has any number of entries.
agent: { historyLimit: 50 }
steps:
  - open: https://a.example/
  - eval: for (let i = 1; i <= 60; i++) history.pushState(null, "", i)
  - { eval: history.length, returns: 50 }
  - eval: history.go(-49)
  - expect: { document: tab, url: https://a.example/11 }
---
name: A page that holds a Web Lock is cached, until another page waits for that lock
description: A page that holds a lock is not cached, and leaving it releases the lock.
spec: chromium/bfcache-keeps-locks
routes:
  https://a.example/*: { body: <p>Inbox }
steps:
  - open: https://a.example/
  - eval: new Promise((done) => navigator.locks.request("sync", () => new Promise(() => done())))
  - goto: https://a.example/next
  - back: tab
  - expect: { document: tab, source: bfcache }
  - goto: https://a.example/next
  - { eval: 'navigator.locks.request("sync", ({ name }) => name)', returns: sync }
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A page that saves its scroll position in its history entry as it is left for another site is loaded again
description: The entry keeps the new state, and the page is restored.
spec: chromium/late-history-change-is-lost
routes:
  https://a.example/: { body: '<script>onpagehide = () => history.replaceState({ scroll: 1 }, "")</script>' }
steps:
  - open: https://a.example/
  - goto: https://b.example/
  - wait: 500ms
  - back: tab
  - expect: { document: tab, source: cache }
  - { eval: history.state === null, returns: true }
---
name: A page that a frame replaces is the `Referer` when the new page is reloaded
description: A reload has the referrer that the entry was first loaded with.
spec: chromium/replaced-page-becomes-referrer
steps:
  - open: https://a.example/old
  - { iframe: /frame, as: frame }
  - { eval: 'top.location.replace("/new")', in: frame }
  - expect: { request: https://a.example/new, headers: { referer: https://a.example/frame } }
  - reload: tab
  - expect: { request: https://a.example/new, headers: { referer: https://a.example/old } }
---
name: A page that has reloaded itself is the initiator of the user's next reload
description: A reload has the initiator that the entry was first loaded with.
spec: chromium/entry-has-own-initiator
steps:
  - open: https://b.example/
  - navigate: https://a.example/
  - eval: location.reload()
  - reload: tab
  - expect: { request: https://a.example/, headers: { sec-fetch-site: same-origin } }
---
name: A sandboxed page is not cached when the user types its URL without the fragment
description: The page goes into the back/forward cache, and is restored.
spec: chromium/bfcache-needs-new-group
routes:
  https://a.example/: { headers: { Content-Security-Policy: sandbox allow-scripts } }
steps:
  - open: https://a.example/#a
  - goto: https://a.example/
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A tab keeps its `window.name` when it goes to another origin
description: A tab with no opener loses its name.
spec: chromium/tab-keeps-its-name
steps:
  - open: https://a.example/
  - eval: window.name = "mine"
  - navigate: https://x.example/
  - { eval: window.name, returns: mine }
---
name: The state given to `navigation.navigate()` does not reach a new document
description: The new document's entry has the state.
spec: chromium/navigation-state-stays-behind
steps:
  - open: https://a.example/
  - eval: 'void navigation.navigate("/1", { state: 7 })'
  - wait: 100ms
  - { eval: typeof navigation.currentEntry.getState(), returns: undefined }
---
name: The time that a page spends in the back/forward cache counts towards its timers
description: A timer stands still while its page is cached.
spec: chromium/cached-time-counts-for-timers
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - eval: self.ran = false; setTimeout(() => (ran = true), 2000); 0
  - navigate: https://x.example/
  - wait: 3s
  - back: tab
  - wait: 300ms
  - { eval: ran, returns: true }
