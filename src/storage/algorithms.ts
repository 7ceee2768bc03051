export * from "./clear-site-data.ts";
export * from "./clearing.ts";
export * from "./cookies.ts";
export * from "./http-cache.ts";
export * from "./partitions.ts";
export * from "./set-cookie.ts";
