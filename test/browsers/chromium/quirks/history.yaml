name: Going back has `Sec-Fetch-User` only for an entry that was typed
description: For every entry.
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
description: The document's first initiator stays.
steps:
  - open: https://a.example/
  - navigate: "#a"
  - reload: tab
  - expect: { request: https://a.example/, headers: { sec-fetch-site: same-origin } }
---
name: "`location.reload()` has the page itself as its `Referer`"
description: The entry's first referrer.
steps:
  - open: https://a.example/
  - eval: location.reload()
  - expect: { request: https://a.example/, headers: { referer: https://a.example/ } }
---
name: A parent gets `pagehide` before its frames
description: After them.
routes:
  https://a.example/f: { body: <!doctype html><script>onpagehide = () => localStorage.last = 'frame'</script> }
steps:
  - open: https://a.example/
  - iframe: /f
  - eval: onpagehide = () => localStorage.last = 'top'
  - reload: tab
  - { eval: localStorage.last, returns: frame }
---
name: A tab keeps six pages
description: Any number.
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
name: A page is not kept when the next has the same URL, fragments aside
description: It is kept.
steps:
  - open: https://a.example/#a
  - goto: https://a.example/
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A page with a popup or an opener is not kept
description: It is kept.
steps:
  - open: https://a.example/
  - popup: /1
  - navigate: /2
  - back: tab
  - expect: { document: tab, source: cache }
---
name: A cached page is evicted when one of its fetches is redirected
description: Its fetches have ended by then.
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
name: A `no-store` page is kept only until its cookies change or it fetches something `no-store`
description: It is kept like any other.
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
name: Only a 200 that answered a GET, and whose body has come, is kept
description: Any document is.
routes:
  https://a.example/s: { status: 201 }
steps:
  - open: https://a.example/
  - navigate: /s
  - navigate: /1
  - back: tab
  - expect: { document: tab, source: cache }
---
name: Nor is a page that took over the browsing context group of one that was not kept, on going back to that
description: It is kept.
routes:
  https://a.example/s: { status: 201 }
steps:
  - open: https://a.example/s
  - navigate: /1
  - back: tab
  - forward: tab
  - expect: { document: tab, source: cache }
---
name: A kept page stays, with its fetches, when its entry goes
description: It is destroyed.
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
name: An entry at which a page was restored leaves its frames where they are
description: It takes them to their entries.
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
description: It replaces the entry.
steps:
  - open: https://a.example/
  - goto: "https://a.example/#x"
  - goto: "https://a.example/#x"
  - back: tab
  - expect: { document: tab, url: "https://a.example/#x" }
---
name: Typing a fragment ends the navigation under way
description: It goes on.
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - goto: https://a.example/h
  - goto: "https://a.example/#x"
  - expect: { request: https://a.example/h, outcome: canceled }
---
name: A typed fragment's entry has no initiator and no referrer
description: It has those of its document.
steps:
  - open: https://a.example/
  - navigate: /1
  - goto: https://a.example/1#a
  - reload: tab
  - expect: { request: https://a.example/1, headers: { sec-fetch-site: none, referer: null } }
---
name: Going back in a frame leaves the tab's navigation under way
description: It ends that.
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
description: They go with the frame.
steps:
  - open: https://a.example/
  - navigate: /1
  - { iframe: /2, as: f }
  - { navigate: /3, in: f }
  - remove: f
  - back: tab
  - expect: { document: tab, url: https://a.example/1 }
---
name: A page whose opener policy changes as it is reloaded is kept, with its fetches
description: It is destroyed.
routes:
  https://a.example/: [{}, { headers: { Cross-Origin-Opener-Policy: same-origin } }]
  https://a.example/held: { hold: true }
steps:
  - open: https://a.example/
  - fetch: /held
  - reload: tab
  - expect: { request: https://a.example/held, outcome: pending }
---
name: Overwriting a cookie in its own response counts as a change, and so does clearing one
description: Cookies do not matter.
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
name: A `no-store` redirect, refused response or cross-origin frame's fetch does not count against it
description: Nothing does.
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
name: So is one with an opener policy that an error page replaces, but not one that `about:blank` does
description: Both are destroyed.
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
name: A document that replaces one of its URL takes over that one's fragment entries
description: Going to them loads it again.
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
description: The document's first initiator stays.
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
description: They start from their `src`.
agent: { bfcache: false }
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
name: A tab keeps 50 entries
description: Any number.
steps:
  - open: https://a.example/
  - eval: for (let i = 1; i <= 60; i++) history.pushState(null, "", i)
  - { eval: history.length, returns: 50 }
  - eval: history.go(-49)
  - expect: { document: tab, url: https://a.example/11 }
