/**
 * Node 20 cannot run TypeScript. For a module that is still source, as in tests, this gives a script that runs it
 * through the loader that patches use.
 */
export function scriptForSource(url: string): string | undefined {
  const quoted = JSON.stringify(url);
  return url.endsWith(".ts")
    ? `require("node:module").createRequire(${quoted})("jiti").createJiti(${quoted}).import(${quoted})`
    : undefined;
}
