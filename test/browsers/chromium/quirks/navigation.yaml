name: A document's fetches run on as a navigation starts, even into the back/forward cache
description: A document's fetches are terminated as a navigation starts, and it is then not cached.
spec: chromium/fetches-run-on-during-navigation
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
description: The response makes an empty document.
spec: chromium/error-page-for-bare-failure
routes:
  https://a.example/1: { status: 404 }
steps:
  - open: https://a.example/
  - navigate: /1
  - expect: { document: tab, origin: "null" }
---
name: A 304 that revalidates nothing makes no document
description: The 304 makes an empty document.
spec: chromium/304-makes-no-document
routes:
  https://a.example/1: { status: 304 }
steps:
  - open: https://a.example/
  - navigate: /1
  - expect: { document: tab, url: https://a.example/ }
---
name: A frame that is refused as mixed content stays as it was
description: The frame gets an error page.
spec: chromium/refusal-without-error-page
steps:
  - open: https://a.example/
  - { iframe: http://h.example/, as: f }
  - expect: { document: f, url: about:blank }
---
name: A page cannot navigate its tab to a `data:` URL
description: A page can navigate its tab to a `data:` URL.
agent: { navigationRestrictions: true }
steps:
  - open: https://a.example/
  - navigate: data:text/html,a
  - expect: { document: tab, url: https://a.example/ }
---
name: For 5 s after a press, a `navigate` step has `Sec-Fetch-User` too
description: Only a click's own navigation has user activation.
agent: { transientActivation: true }
steps:
  - open: https://a.example/
  - { link: "#a", as: l }
  - click: l
  - navigate: /1
  - expect: { request: https://a.example/1, headers: { sec-fetch-user: ?1 } }
---
name: "`X-Frame-Options` judges a sandboxed frame by its URL"
description: A sandboxed frame's origin is opaque, so `SAMEORIGIN` refuses it.
spec: chromium/x-frame-options-by-url
routes:
  https://a.example/f: { headers: { X-Frame-Options: SAMEORIGIN }, body: <title>shown</title> }
steps:
  - open: https://a.example/
  - { iframe: /f, as: f, sandbox: allow-scripts }
  - { eval: document.title, in: f, returns: shown }
---
name: A CSP `sandbox` does not conflict with an opener policy
description: A response with both gives an error page.
spec: chromium/opener-policy-beside-csp-sandbox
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
description: A refresh always replaces the entry.
spec: chromium/refresh-reloads-or-pushes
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
description: A refresh is an ordinary navigation, which does not revalidate.
spec: chromium/refresh-reloads-or-pushes
routes:
  https://a.example/: [ { headers: { Refresh: "1" } }, {} ]
steps:
  - open: https://a.example/
  - wait: 2s
  - expect: { request: https://a.example/, count: 2, headers: { cache-control: max-age=0 } }
---
name: A press activates the frames of its origin too, and a popup uses the activation up
description: Only a click's own navigation has user activation.
agent: { transientActivation: true }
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
description: The referrer is chosen for the upgraded URL, and is sent.
spec: chromium/navigation-upgraded-once
routes:
  https://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: https://a.example/
  - iframe: http://a.example/1
  - expect: { request: https://a.example/1, headers: { referer: null } }
---
name: "`upgrade-insecure-requests` does not upgrade a tab's redirects"
description: Each hop is upgraded.
spec: chromium/navigation-upgraded-once
routes:
  https://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
  https://a.example/r: { status: 302, headers: { Location: http://a.example/1 } }
steps:
  - open: https://a.example/
  - navigate: /r
  - expect: { document: tab, url: http://a.example/1 }
---
name: A redirect cannot nest a URL in itself twice
description: Only a frame's `src` is checked.
spec: chromium/recursive-frame-on-every-hop
routes:
  https://a.example/r: { status: 302, headers: { Location: / } }
steps:
  - open: https://a.example/
  - { iframe: /, as: f }
  - { iframe: /r, in: f, as: g }
  - expect: { document: g, url: about:blank }
---
name: A frame that gets a 204 or a download is not checked for framing
description: The framing check comes first, and gives an error page.
spec: chromium/no-framing-check-without-document
routes:
  https://a.example/1: { status: 204, headers: { X-Frame-Options: DENY } }
steps:
  - open: https://a.example/
  - { iframe: /1, as: f }
  - expect: { document: f, url: about:blank }
---
name: A link whose target the sandbox puts out of reach opens a new tab
description: The link does nothing.
agent: { navigationRestrictions: true }
steps:
  - open: https://a.example/
  - { iframe: /f, as: f }
  - { iframe: /g, as: g, sandbox: allow-scripts allow-popups }
  - { link: /1, target: f, in: g, as: l }
  - click: l
  - expect: { request: https://a.example/1, headers: { sec-fetch-dest: document } }
---
name: A frame or a link whose URL does not parse goes to `about:blank#blocked`
description: The frame goes to `about:blank`, and the link does nothing.
spec: chromium/malformed-url-is-blocked-page
steps:
  - open: https://a.example/
  - { iframe: "https://[", as: f }
  - expect: { document: f, url: "about:blank#blocked" }
  - open: about:blank
  - { iframe: /relative, as: g }
  - expect: { document: g, url: about:blank }
---
name: A frame that is sent to `about:srcdoc` gets an empty document
description: The frame gets an error page.
spec: chromium/about-srcdoc-is-empty
steps:
  - open: https://a.example/
  - { iframe: about:srcdoc, as: f }
  - expect: { document: f, origin: https://a.example }
---
name: A navigation to another origin's `blob:` URL is ignored
description: The navigation gives an error page.
agent: { navigationRestrictions: true }
steps:
  - open: https://a.example/
  - navigate: blob:https://x.example/1
  - expect: { document: tab, url: https://a.example/ }
---
name: Audio and video are requested again, with `Range`, for their player
description: A media document makes only one request.
spec: chromium/media-document-player
routes:
  https://a.example/v: { headers: { Content-Type: video/mp4 } }
steps:
  - open: https://a.example/
  - navigate: /v
  - expect: { request: https://a.example/v, count: 2, headers: { range: bytes=0- } }
---
name: Plain text, XML and untyped responses wait for 1 KiB, or their end, to be sniffed
description: A document is shown as soon as its headers have come.
spec: chromium/navigation-waits-to-sniff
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
description: A document finishes loading when its body breaks off.
spec: chromium/broken-document-never-loads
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
description: The second navigation takes the place of the first.
spec: chromium/duplicate-navigation-ignored
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - goto: https://a.example/h
  - goto: https://a.example/h
  - expect: { request: https://a.example/h, count: 1 }
---
name: The request for a worker's script outlives its page
description: The request ends with its page.
spec: chromium/worker-script-outlives-page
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
description: A download makes no document, whatever its status.
spec: chromium/error-page-for-bare-failure
routes:
  https://a.example/d: { status: 503, headers: { Content-Type: text/csv }, body: a }
steps:
  - open: https://a.example/
  - navigate: /d
  - expect: { document: tab, origin: "null" }
---
name: Another origin's frame is found by its name only within a document of the link's origin
description: A frame is found by its name anywhere in the tab.
agent: { navigationRestrictions: true }
steps:
  - open: https://a.example/
  - { iframe: https://b.example/, as: b }
  - { iframe: https://c.example/, as: c }
  - { link: /1, target: c, as: l, in: b }
  - click: l
  - expect: { request: https://b.example/1, headers: { sec-fetch-dest: document } }
---
name: A click that navigates another site's frame or tab has no `Sec-Fetch-User`
description: A click's navigation always has `Sec-Fetch-User`.
spec: chromium/gesture-lost-across-sites
steps:
  - open: https://a.example/
  - { iframe: https://b.example/, as: b }
  - { link: /1, target: _parent, as: l, in: b }
  - click: l
  - expect: { request: https://b.example/1, headers: { sec-fetch-user: null } }
---
name: A link cannot send a parent frame of another origin elsewhere
description: Only a sandbox keeps a link from navigating a parent frame.
agent: { navigationRestrictions: true }
steps:
  - open: https://a.example/
  - { iframe: https://b.example/, as: f }
  - { iframe: https://c.example/, as: g, in: f }
  - { link: /1, target: _parent, as: l, in: g }
  - click: l
  - expect: { document: f, url: https://b.example/ }
---
name: A click in another site's frame that navigates the tab leaves the page activated
description: Only a click's own navigation has user activation.
spec: chromium/navigation-uses-activation-up
steps:
  - open: https://a.example/
  - { iframe: https://b.example/, as: f }
  - { link: /1, target: _top, as: l, in: f }
  - click: l
  - back: tab
  - iframe: /2
  - expect: { request: https://a.example/2, headers: { sec-fetch-user: "?1" } }
---
name: A prefetch of an `https:` URL serves a navigation that is upgraded to that URL
description: The URL is upgraded only as it is fetched, so the prefetch does not match.
spec: chromium/upgrade-as-navigation-starts
routes:
  https://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: https://a.example/
  - rules: { prefetch: [{ urls: [/1] }] }
  - navigate: http://a.example/1
  - expect: { request: https://a.example/1, count: 1 }
---
name: Only its parent's own `upgrade-insecure-requests` upgrades a frame
description: The policy of the document that navigates the frame counts, and of any above that.
spec: chromium/frame-upgraded-by-parent
routes:
  http://a.example/: { headers: { Content-Security-Policy: upgrade-insecure-requests } }
steps:
  - open: http://a.example/
  - { iframe: /f, as: f }
  - { iframe: http://b.example/, in: f }
  - expect: { request: https://a.example/f, count: 1 }
  - expect: { request: https://b.example/, count: 0 }
---
name: A tab's navigation is upgraded if it has the host of its page's URL, whatever the port
description: The host and port must be those of the page's origin, which a blank page inherits.
spec: chromium/upgrade-by-page-host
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
description: Only a sandbox keeps a frame from navigating its tab.
spec: chromium/frame-busting-needs-gesture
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
description: The first navigation is superseded before it makes a request.
spec: chromium/superseded-navigation-is-sent
steps:
  - open: https://a.example/
  - eval: location = "/first"; location = "/second"
  - expect: { request: https://a.example/first, count: 1 }
  - expect: { document: tab, url: https://a.example/second }
---
name: A secure page's form is not sent to `http:`, and its tab shows a warning in place of the response
description: The form is sent.
spec: chromium/insecure-form-warning
routes:
  https://a.example/: { body: <form method=post action=http://x.example/in><button>Send</button></form> }
steps:
  - open: https://a.example/
  - click: button
  - expect: { request: http://x.example/in, count: 0 }
---
name: Setting `location` straight after submitting a form drops the form
description: The form's navigation takes over.
spec: chromium/location-drops-submitted-form
routes:
  https://a.example/: { body: <form method=post action=/save></form> }
steps:
  - open: https://a.example/
  - eval: document.forms[0].submit(); location = "/thanks"
  - expect: { request: https://a.example/save, count: 0 }
  - expect: { document: tab, url: https://a.example/thanks }
---
name: A page can navigate away while its own reload is under way
description: A page's navigation is ignored during a reload or a traversal.
spec: chromium/page-interrupts-own-reload
routes:
  https://a.example/: [{}, { hold: true }]
steps:
  - open: https://a.example/
  - eval: location.reload(); setTimeout(() => (location = "/1"), 300); 0
  - wait: 1s
  - expect: { document: tab, url: https://a.example/1 }
---
name: A press in a frame activates its sibling of the same origin
description: Only a click's own navigation has user activation.
spec: chromium/activation-of-same-origin-frames
steps:
  - open: https://a.example/
  - { iframe: /f, as: f }
  - { iframe: /g, as: g }
  - { link: /l, as: l, in: f }
  - press: l
  - { navigate: /1, in: g }
  - expect: { request: https://a.example/1, headers: { sec-fetch-user: "?1" } }
---
name: A page that navigates its tab has no user activation left for its next navigation
description: Only a click's own navigation has user activation.
spec: chromium/navigation-uses-activation-up
routes:
  https://a.example/none: { status: 204 }
steps:
  - open: https://a.example/
  - { link: /l, as: l }
  - press: l
  - navigate: /none
  - navigate: /1
  - expect: { request: https://a.example/none, headers: { sec-fetch-user: "?1" } }
  - expect: { request: https://a.example/1, headers: { sec-fetch-user: null } }
---
name: A frame whose `mailto:` URL is forbidden by `frame-src` gets an error page
description: The URL is handed to other software, and CSP is not consulted.
spec: chromium/csp-before-external-scheme
routes:
  https://a.example/: { headers: { Content-Security-Policy: frame-src 'self' } }
steps:
  - open: https://a.example/
  - { iframe: mailto:someone@a.example, as: f }
  - expect: { document: f, origin: "null" }
---
name: A frame that was waiting for another frame's response asks the server itself as their page is left
description: A frame waits for no other, and all of a page's frames are cut off at once.
spec: chromium/frames-go-one-by-one
agent: { cacheTransactions: true }
routes:
  https://a.example/h: { hold: true }
steps:
  - open: https://a.example/
  - iframe: /h
  - iframe: /h
  - expect: { request: https://a.example/h, count: 1 }
  - navigate: /1
  - expect: { request: https://a.example/h, count: 2, outcome: canceled }
