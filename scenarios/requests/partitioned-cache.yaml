name: Each top-level site has an HTTP cache of its own
routes:
  https://fonts.example/serif.css: { headers: { Content-Type: text/css, Cache-Control: max-age=600 } }
x-font: &font { load: https://fonts.example/serif.css, element: stylesheet }
steps:
  - open: https://radio.example/
  - *font
  - navigate: /schedule
  - *font
  - expect: { request: https://fonts.example/serif.css, count: 1 }
  - expect: { cache: https://fonts.example/serif.css, partition: https://radio.example, stored: true }
  - expect: { cache: https://fonts.example/serif.css, partition: https://venue.example, stored: false }
  - goto: https://venue.example/
  - *font
  - expect: { request: https://fonts.example/serif.css, count: 2 }
