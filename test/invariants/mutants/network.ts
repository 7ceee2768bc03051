import { editingHeaders, mutant, routes, without } from "./mutant.ts";

const socket = routes({ "https://a.example/live": { socket: [{ body: "a" }] } });
const connect = 'eval: new WebSocket("/live"); 0';

export default [
  mutant(
    "repeats-need-reuse",
    "had a new connection",
    (base) => ({
      *obtainConnection(...args) {
        return Object.assign(yield* base.obtainConnection(...args), { wasUsed: true });
      },
      makeHttpRequest: (ua, params, credentials) =>
        base.makeHttpRequest(
          ua,
          { ...params, request: { ...params.request, isOnReusedConnection: false } },
          credentials,
        ),
    }),
    "load: https://b.example/",
    routes({ "https://b.example/": [{ drop: true }, {}] }),
  ),
  mutant(
    "hints-need-trust",
    "has Sec-CH-DPR",
    editingHeaders((headers) => headers.append("Sec-CH-DPR", "1")),
    "goto: http://b.example/",
  ),
  mutant("streams-follow-page", "is not closed", without("closeStreamsOf"), `${connect}\nclose: tab`, socket),
  mutant(
    "streams-follow-page",
    "is not open",
    () => ({ announceWebSocket: (_ua, record) => void (record.readyState = "open") }),
    connect,
    socket,
  ),
];
