name: Beacons in flight share 64 KiB
routes:
  https://stats.example/*: { delay: 300ms }
steps:
  - open: https://radio.example/
  - { sendBeacon: https://stats.example/1, body: { bytes: 48KiB }, returns: true }
  - { sendBeacon: https://stats.example/2, body: { bytes: 48KiB }, returns: false }
  # The bytes come back when the first beacon has been answered.
  - wait: 300ms
  - { sendBeacon: https://stats.example/3, body: { bytes: 48KiB }, returns: true }
  - expect: { request: "https://stats.example/*", count: 2 }
