name: A document's fetches run on as a navigation starts, even into the back/forward cache
description: They are terminated, and the document is not cached.
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - fetch: /h
  - goto: https://x.example/
  - expect: { request: https://a.example/h, outcome: pending }
  - back: tab
  - expect: { document: tab, source: bfcache }
---
name: A tab shows an error page for a status from 400 up that has no body
description: The response makes a document.
routes:
  https://a.example/1: { status: 404 }
steps:
  - open: https://a.example/
  - navigate: /1
  - expect: { document: tab, origin: "null" }
---
name: A 304 that revalidates nothing makes no document
description: It makes an empty one.
routes:
  https://a.example/1: { status: 304 }
steps:
  - open: https://a.example/
  - navigate: /1
  - expect: { document: tab, url: https://a.example/ }
---
name: A frame that is refused as mixed content stays as it was
description: It gets an error page.
steps:
  - open: https://a.example/
  - { iframe: http://h.example/, as: f }
  - expect: { document: f, url: about:blank }
---
name: A page cannot navigate its tab to a `data:` URL
description: It can.
steps:
  - open: https://a.example/
  - navigate: data:text/html,a
  - expect: { document: tab, url: https://a.example/ }
---
name: For 5 s after a press, a `navigate` step has `Sec-Fetch-User` too
description: Page steps never have user activation.
steps:
  - open: https://a.example/
  - { link: "#a", as: l }
  - click: l
  - navigate: /1
  - expect: { request: https://a.example/1, headers: { sec-fetch-user: ?1 } }
---
name: "`X-Frame-Options` judges a sandboxed frame by its URL"
description: Its origin is opaque, so `SAMEORIGIN` refuses it.
routes:
  https://a.example/f: { headers: { X-Frame-Options: SAMEORIGIN } }
steps:
  - open: https://a.example/
  - { iframe: /f, as: f, sandbox: allow-scripts }
  - { fetch: https://x.example/, mode: no-cors, credentials: include, in: f }
  - { fetchLater: https://x.example/1, in: f }
---
name: A CSP `sandbox` does not conflict with an opener policy
description: Together they give an error page.
routes:
  https://a.example/:
    {
      headers: { Content-Security-Policy: sandbox allow-scripts allow-same-origin, Cross-Origin-Opener-Policy: same-origin }
    }
steps:
  - open: https://a.example/
  - expect: { document: tab, origin: https://a.example }
---
name: A refresh that takes over a second adds a history entry
description: It replaces the entry.
routes:
  https://a.example/1: { headers: { Refresh: 2; url=/2 } }
steps:
  - open: https://a.example/
  - navigate: /1
  - wait: 3s
  - eval: history.go(-1)
  - expect: { document: tab, url: https://a.example/1 }
---
name: A refresh to the same URL is a reload
description: It is a navigation, which does not revalidate.
routes:
  https://a.example/: [ { headers: { Refresh: "1" } }, {} ]
steps:
  - open: https://a.example/
  - wait: 2s
  - expect: { request: https://a.example/, count: 2, headers: { cache-control: max-age=0 } }
---
name: A press activates the frames of its origin too, and a popup uses the activation up
description: Only a click's own navigation has it.
steps:
  - open: https://a.example/
  - { iframe: /f, as: f }
  - { link: /l, as: l }
  - press: l
  - { navigate: /1, in: f }
  - expect: { request: https://a.example/1, headers: { sec-fetch-user: "?1" } }
  - popup: /2
  - navigate: /3
  - expect: { request: https://a.example/3, headers: { sec-fetch-user: null } }
  - { open: https://a.example/, as: other }
  - { link: /l, as: m }
  - press: m
  - popup: ""
  - iframe: /4
  - expect: { request: https://a.example/4, headers: { sec-fetch-user: null } }
---
name: A navigation that `upgrade-insecure-requests` upgrades loses its `Referer`
description: It is sent.
routes:
  https://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: https://a.example/
  - iframe: http://a.example/1
  - expect: { request: https://a.example/1, headers: { referer: null } }
---
name: A tab's redirects are not upgraded
description: Each hop is.
routes:
  https://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
  https://a.example/r: { status: 302, headers: { Location: http://a.example/1 } }
steps:
  - open: https://a.example/
  - navigate: /r
  - expect: { document: tab, url: http://a.example/1 }
---
name: A redirect cannot nest a URL in itself twice
description: Only `src` is checked.
routes:
  https://a.example/r: { status: 302, headers: { Location: / } }
steps:
  - open: https://a.example/
  - { iframe: /, as: f }
  - { iframe: /r, in: f, as: g }
  - expect: { document: g, url: about:blank }
---
name: A frame that gets a 204 or a download is not checked for framing
description: It can get an error page.
routes:
  https://a.example/1: { status: 204, headers: { X-Frame-Options: DENY } }
steps:
  - open: https://a.example/
  - { iframe: /1, as: f }
  - expect: { document: f, url: about:blank }
---
name: A name that the sandbox puts out of reach opens a new tab
description: The link does nothing.
steps:
  - open: https://a.example/
  - { iframe: /f, as: f }
  - { iframe: /g, as: g, sandbox: allow-scripts allow-popups }
  - { link: /1, target: f, in: g, as: l }
  - click: l
  - expect: { request: https://a.example/1, headers: { sec-fetch-dest: document } }
---
name: A frame or a link whose URL does not parse goes to `about:blank#blocked`
description: It goes to `about:blank`, or nowhere.
steps:
  - open: https://a.example/
  - { iframe: "https://[", as: f }
  - expect: { document: f, url: "about:blank#blocked" }
  - open: about:blank
  - { iframe: /relative, as: g }
  - expect: { document: g, url: about:blank }
---
name: A frame that is sent to `about:srcdoc` gets an empty document
description: It gets an error page.
steps:
  - open: https://a.example/
  - { iframe: about:srcdoc, as: f }
  - expect: { document: f, origin: https://a.example }
---
name: Another origin's `blob:` URL is ignored
description: It gives an error page.
steps:
  - open: https://a.example/
  - navigate: blob:https://x.example/1
  - expect: { document: tab, url: https://a.example/ }
---
name: Audio and video are requested again, with `Range`, for their player
description: One request.
routes:
  https://a.example/v: { headers: { Content-Type: video/mp4 } }
steps:
  - open: https://a.example/
  - navigate: /v
  - expect: { request: https://a.example/v, count: 2, headers: { range: bytes=0- } }
---
name: Plain text, XML and untyped responses wait for 1 KiB, or their end, to be sniffed
description: They show at once.
routes:
  https://a.example/t: { headers: { Content-Type: text/plain }, body: abc, holdAfter: 1 }
steps:
  - open: https://a.example/
  - { iframe: /t, as: f }
  - expect: { document: f, url: about:blank }
  - release: https://a.example/t
  - expect: { document: f, url: https://a.example/t }
---
name: A document whose body breaks off never finishes loading, so `navigate` replaces it
description: It finishes.
routes:
  https://a.example/b: { body: abc, failAfter: 1 }
steps:
  - open: https://a.example/
  - navigate: /b
  - navigate: /1
  - back: tab
  - expect: { document: tab, url: https://a.example/ }
---
name: For 3 s, a navigation that repeats the one under way is ignored
description: It takes over.
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - goto: https://a.example/h
  - goto: https://a.example/h
  - expect: { request: https://a.example/h, count: 1 }
---
name: The request for a worker's script outlives its page
description: It is terminated.
routes:
  https://a.example/w: { hold: true, status: 302, headers: { Location: /1 } }
steps:
  - open: https://a.example/
  - worker: /w
  - reload: tab
  - release: https://a.example/w
  - expect: { request: https://a.example/1, count: 1 }
---
name: A download whose status is not 2xx gives an error page
description: It makes no document.
routes:
  https://a.example/d: { status: 503, headers: { Content-Type: text/csv }, body: a }
steps:
  - open: https://a.example/
  - navigate: /d
  - expect: { document: tab, origin: "null" }
---
name: Another origin's frame is found by its name only within a document of the link's origin
description: It is found anywhere in the tab.
steps:
  - open: https://a.example/
  - { iframe: https://b.example/, as: b }
  - { iframe: https://c.example/, as: c }
  - { link: /1, target: c, as: l, in: b }
  - click: l
  - expect: { request: https://b.example/1, headers: { sec-fetch-dest: document } }
---
name: A click that navigates another site's frame or tab has no `Sec-Fetch-User`
description: It has.
steps:
  - open: https://a.example/
  - { iframe: https://b.example/, as: b }
  - { link: /1, target: _parent, as: l, in: b }
  - click: l
  - expect: { request: https://b.example/1, headers: { sec-fetch-user: null } }
---
name: A link cannot send a parent frame of another origin elsewhere
description: It can, unless it is sandboxed.
steps:
  - open: https://a.example/
  - { iframe: https://b.example/, as: f }
  - { iframe: https://c.example/, as: g, in: f }
  - { link: /1, target: _parent, as: l, in: g }
  - click: l
  - expect: { document: f, url: https://b.example/ }
---
name: A click in another site's frame that navigates the tab leaves the page activated
description: Page steps never have user activation.
steps:
  - open: https://a.example/
  - { iframe: https://b.example/, as: f }
  - { link: /1, target: _top, as: l, in: f }
  - click: l
  - back: tab
  - iframe: /2
  - expect: { request: https://a.example/2, headers: { sec-fetch-user: "?1" } }
---
name: History and speculative loads see a navigation's URL as it is upgraded
description: Only its fetch upgrades it.
routes:
  https://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1] }] }
  - navigate: http://a.example/1
  - expect: { request: https://a.example/1, count: 1 }
---
name: Only its parent's own policy upgrades a frame
description: That of the document that navigates it does, or of any above that.
routes:
  http://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: http://a.example/
  - { iframe: /f, as: f }
  - { iframe: http://b.example/, in: f }
  - expect: { request: https://a.example/f, count: 1 }
  - expect: { request: https://b.example/, count: 0 }
---
name: A tab's navigation is upgraded by its page's URL, whatever the port
description: By its page's origin, which a blank page inherits, and only for the same port.
routes:
  http://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: http://a.example/
  - navigate: http://a.example:8080/1
  - expect: { request: "https://a.example:8080/1", count: 1 }
  - goto: http://a.example/
  - navigate: about:blank
  - navigate: http://a.example/2
  - expect: { request: http://a.example/2, count: 1 }
---
name: Until it is pressed, another origin's frame cannot send its tab to another site
description: It can, unless it is sandboxed.
steps:
  - open: https://a.example/
  - { iframe: https://x.example/, as: f }
  - { eval: top.location = "https://x.example/top", in: f, throws: SecurityError }
  - { eval: 'open("/top", "_top") === null', in: f, returns: true }
  - expect: { request: https://x.example/top, count: 0 }
  - { eval: top.location = "https://www.a.example/", in: f }
  - expect: { document: tab, url: https://www.a.example/ }
---
name: Of two navigations that one script starts, the first makes its request too
description: It is superseded before that.
steps:
  - open: https://a.example/
  - eval: location = "/first"; location = "/second"
  - expect: { request: https://a.example/first, count: 1 }
  - expect: { document: tab, url: https://a.example/second }
---
name: A secure page's form is not sent to `http:`, and its tab shows a warning in place of the response
description: It is sent.
routes:
  https://a.example/: { body: <form method=post action=http://x.example/in><button>Send</button></form> }
steps:
  - open: https://a.example/
  - click: button
  - expect: { request: http://x.example/in, count: 0 }
---
name: Setting `location` straight after submitting a form drops the form
description: The form's navigation takes over.
routes:
  https://a.example/: { body: <form method=post action=/save></form> }
steps:
  - open: https://a.example/
  - eval: document.forms[0].submit(); location = "/thanks"
  - expect: { request: https://a.example/save, count: 0 }
  - expect: { document: tab, url: https://a.example/thanks }
