export * from "./extraction.ts";
export * from "./forbidden.ts";
export * from "./list.ts";
export * from "./methods.ts";
export * from "./ranges.ts";
export * from "./safelists.ts";
export * from "./user-agent.ts";
