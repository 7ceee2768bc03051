/**
 * A broken model, and steps in a tab at https://a.example/ under which it breaks the invariant `id` with a message like
 * `says`. `change` is a built-in patch's id, or a patch's fields, or its `algorithms`. `head` is the rest of the file.
 */
export function mutant(id, says, change, steps, head = "") {
  const fields = typeof change === "function" ? { algorithms: change } : change;
  const patch = typeof change === "string" ? change : { id: "mutant", summary: says, ...fields };
  return { id, says, patch, steps, head };
}

/** Routes, from URLs to responses. */
export const routes = (table) => `routes: ${JSON.stringify(table)}\n`;

export const redirect = (to, headers = {}) => ({ status: 302, headers: { Location: to, ...headers } });
export const post = (bytes) => `method: POST, body: { bytes: ${bytes} }`;
export const held = routes({ "https://a.example/held": { hold: true } });

/** Lines of steps, one for each number from 1 to `count`. */
export const times = (count, line) => Array.from({ length: count }, (_, index) => line(index + 1)).join("\n");

/** Replaces algorithms with ones that do nothing, and give `result`. */
export const without = (name, result) => () => ({ [name]: () => result });

/** Runs an algorithm twice. */
export const twice = (name) => (base) => ({
  [name](...args) {
    base[name](...args);
    return base[name](...args);
  },
});

/** Changes the headers of each request as it leaves. */
export const editingHeaders = (edit) => (base) => ({
  appendRequestHeaders(ua, request, ...rest) {
    base.appendRequestHeaders(ua, request, ...rest);
    edit(request.headerList, request);
  },
});
