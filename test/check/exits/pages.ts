import { runExits } from "../../../src/index.ts";

export const SHOP = "https://shop.example/";

export const pageOf = (script, { routes = {}, steps = [{ wait: 500 }], markup = "" } = {}) => ({
  routes: { [SHOP]: { body: `<body>${markup}<script>${script}</script>` }, ...routes },
  steps: [{ open: SHOP }, ...steps],
});

/** In Chromium alone, unless the options name a spec. */
export const exitsOf = (script, { routes, steps, markup, ...options } = {}) =>
  runExits(pageOf(script, { routes, steps, markup }), { spec: "chromium", ...options });

/** For one row on one network, each exit that is not simply one delivery, as `fate count reason`. */
export function mishaps({ exits }, network = "instant", row = 0) {
  const cells = exits
    .filter((one) => one.network === network)
    .map(({ exit, requests }) => {
      const request = requests.find((one) => one.row === row);
      return [exit, request ? `${request.fate} ${request.count} ${request.why?.reason ?? ""}`.trim() : "-"];
    });
  return Object.fromEntries(cells.filter(([, text]) => text !== "delivered 1"));
}
