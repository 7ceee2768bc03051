name: A frame in markup goes by its name, and its storage is partitioned
routes:
  https://venue.example/: { body: <iframe name="player" src="https://radio.example/player"></iframe> }
steps:
  - open: https://venue.example/
  - { eval: localStorage.volume = 9, in: player }
  - expect: { storage: https://radio.example, partition: https://venue.example, local: { volume: 9 } }
  - goto: https://radio.example/
  - { eval: localStorage.getItem("volume"), returns: null }
