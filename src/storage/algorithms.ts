export * from "./cache-explanations.ts";
export * from "./clear-site-data.ts";
export * from "./clearing.ts";
export * from "./cookie-explanations.ts";
export * from "./cookies.ts";
export * from "./http-cache.ts";
export * from "./partitions.ts";
export * from "./set-cookie.ts";
