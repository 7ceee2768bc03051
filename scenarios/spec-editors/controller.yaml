name: Terminating a fetch's controller hangs up on the server
routes:
  https://radio.example/stream: { body: { bytes: 1MiB }, holdAfter: 1KiB }
steps:
  - open: https://radio.example/
  - { bareFetch: /stream, as: stream }
  - expect: { fetch: stream, status: 200, state: pending, controller: ongoing }
  - { control: stream, operation: terminate }
  - expect: { fetch: stream, state: rejected, controller: terminated }
  - expect: { request: https://radio.example/stream, outcome: canceled }
