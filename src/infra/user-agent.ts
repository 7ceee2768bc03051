/**
 * Sites choose what to send by this, so it reads as a common browser's does. Its last word says who is really asking.
 * https://fetch.spec.whatwg.org/#default-user-agent-value
 */
export const USER_AGENT =
  "Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36 uasim";
