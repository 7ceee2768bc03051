name: SameSite decides which cookies follow a request from another site
state:
  cookies:
    - url: https://bank.example/
      set: [strict=1; SameSite=Strict, lax=1; SameSite=Lax, none=1; SameSite=None; Secure]
steps:
  - open: https://radio.example/
  - load: https://bank.example/logo.png
  - expect: { request: https://bank.example/logo.png, headers: { cookie: none=1 } }
  - navigate: https://bank.example/offer
  - expect: { request: https://bank.example/offer, headers: { cookie: lax=1; none=1 } }
  - goto: https://bank.example/typed
  - expect: { request: https://bank.example/typed, headers: { cookie: strict=1; lax=1; none=1 } }
