name: A new tab with no opener activates a page that was prerendered for `_blank`
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1], target_hint: _blank }] }
  - { popup: /1, as: p, noopener: true }
  - expect: { document: p, source: prerender }
  - expect: { request: https://a.example/1, count: 1 }
---
name: A link's `target` stands in for the `target_hint` of a prerender rule
routes:
  "*": { body: "<body>" }
steps:
  - open: https://a.example/
  - { link: /1, target: _blank, as: l }
  - rules: { prerender: [{ where: { href_matches: /1 }, eagerness: immediate }] }
  - click: l
  - expect: { document: popup1, source: prerender }
---
name: A prerendering page's video is requested only on activation
routes:
  https://a.example/1: { body: "<video src=/v.mp4 autoplay></video>" }
steps:
  - open: https://a.example/
  - rules: { prerender: [{ urls: [/1] }] }
  - wait: 1s
  - expect: { request: https://a.example/v.mp4, count: 0 }
  - navigate: /1
  - wait: 1s
  - expect: { request: https://a.example/v.mp4, count: 1 }
