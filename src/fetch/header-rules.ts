export * from "./headers/algorithms.ts";
