name: Replacing a deferred fetch sends only the last value
steps:
  - open: https://radio.example/
  - { fetchLater: https://stats.example/heard, method: POST, body: 1 song, as: first }
  - abort: first
  - { fetchLater: https://stats.example/heard, method: POST, body: 2 songs, as: second }
  - expect: { deferred: first, state: aborted }
  - expect: { deferred: second, state: pending, activated: false }
  # Entering the back/forward cache sends what is pending, as closing does.
  - goto: https://venue.example/
  - expect: { request: https://stats.example/heard, count: 1, body: 2 songs }
