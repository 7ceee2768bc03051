const MiB = 1024 * 1024;

/** What a scenario may ask for. Past any of these it is refused as bad input. */
export const limits = {
  fileBytes: 16 * MiB,
  /** Words, punctuation and runs of space in one file, with long texts counted as many. The parser's memory grows with these. */
  tokens: 1_000_000,
  nesting: 100,
  /** Values in one file, with every alias and `repeat` written out. */
  values: 1_000_000,
  /** Characters in those values. */
  characters: 64 * MiB,
  steps: 100_000,
  /** Of one body, and of all the body files of a scenario file together. */
  bodyBytes: 64 * MiB,
} as const;
