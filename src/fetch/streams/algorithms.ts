export * from "./event-source.ts";
export * from "./leaving.ts";
export * from "./socket-handshake.ts";
export * from "./socket-protocol.ts";
export * from "./web-socket.ts";
