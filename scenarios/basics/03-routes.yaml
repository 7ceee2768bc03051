name: Routes answer in turn, or by what the request says
routes:
  # A list is served in turn, and its last response repeats.
  https://radio.example/flaky: [{ fail: true }, { status: 503 }, { body: ok }]
  # A response with `when` goes first if the request's headers fit.
  https://radio.example/greeting:
    - { when: { Accept-Language: { contains: fr } }, body: bonjour }
    - { body: hello }
steps:
  - open: https://radio.example/
  - { repeat: 3, counter: n, steps: [{ fetch: /flaky, as: try$n }] }
  - expect: { fetch: try1, state: rejected, reason: connection-failed }
  - expect: { fetch: try2, state: fulfilled, status: 503 }
  - expect: { fetch: try3, body: ok }
  - { fetch: /greeting, headers: { Accept-Language: fr-CA }, as: greeting }
  - expect: { fetch: greeting, body: bonjour }
