name: The fetch algorithm's callbacks come in order, and a broken body has no end
routes:
  https://radio.example/whole: { body: { bytes: 100 } }
  https://radio.example/broken: { body: { bytes: 100 }, failAfter: 40 }
steps:
  - open: https://radio.example/
  - { bareFetch: /whole, method: POST, body: hello, as: whole }
  - expect: { fetch: whole, callbacks: [requestBodyChunk, requestEndOfBody, response, responseEndOfBody, consumeBody] }
  - { bareFetch: /broken, callbacks: [response, responseEndOfBody, consumeBody], as: broken }
  - expect: { fetch: broken, callbacks: [response, consumeBody], reason: body-broken }
