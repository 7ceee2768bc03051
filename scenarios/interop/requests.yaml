name: The keepalive budget during a preflight
description: A body counts against the 64 KiB only once it is about to be sent, so a second request fits.
routes:
  OPTIONS https://b.example/log: { hold: true }
steps:
  - open: https://a.example/
  - { fetch: https://b.example/log, keepalive: true, method: PUT, body: { bytes: 40000 } }
  - { fetch: /log, keepalive: true, method: POST, body: { bytes: 40000 } }
  - expect: { request: https://a.example/log, count: 1 }
---
name: Integrity metadata on a response with no body
description: The fetch fails, since there is no body to check.
steps:
  - open: https://a.example/
  - { fetch: /file, method: HEAD, integrity: sha256-47DEQpj8HBSa+/TImW+5JCeuQeRkm5NMpJWZG3hSuFU=, as: head }
  - expect: { fetch: head, state: rejected }
---
name: An empty fragment before a redirect
description: The next URL inherits it, and ends in `#`.
routes:
  https://a.example/old: { status: 302, headers: { Location: /new } }
steps:
  - open: https://a.example/
  - navigate: /old#
  - expect: { document: tab, url: https://a.example/new# }
---
name: "`location.href` of a URL with a password"
description: It is the whole URL.
steps:
  - open: https://user:secret@a.example/
  - { eval: location.href, returns: "https://user:secret@a.example/" }
