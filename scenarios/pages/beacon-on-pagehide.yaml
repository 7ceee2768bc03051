name: A page's own script sends a beacon when a click takes the user away
description: A response with markup gets a DOM, and its scripts run.
routes:
  https://radio.example/:
    body: |
      <a id="gigs" href="https://venue.example/">Tonight's gigs</a>
      <script>
        let songs = 0;
        setInterval(() => songs++, 180_000);
        addEventListener("pagehide", () => navigator.sendBeacon("/heard", `${songs} songs`));
      </script>
steps:
  - open: https://radio.example/
  - wait: 10min
  - { eval: songs, returns: 3 }
  # Without its quotes, the # would start a comment.
  - click: "#gigs"
  - expect: { request: https://radio.example/heard, method: POST, body: 3 songs }
  - expect: { document: tab, url: https://venue.example/ }
