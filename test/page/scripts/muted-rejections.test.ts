import { expect, it } from "vitest";
import { js, play } from "../play.ts";

it("fires no unhandledrejection for any value that another origin's script rejects with", async () => {
  const { errors } = await play({
    allowErrors: true,
    routes: {
      "/": `<!doctype html><script>seen = []; onunhandledrejection = ({ reason }) => seen.push(reason)</script>
        <script src=https://b.example/s.js></script><script>Promise.reject("own")</script>`,
      "https://b.example/s.js": js(`Promise.reject("now"); setTimeout(async () => { throw "later" })`),
    },
    steps: [{ open: "https://a.example/" }, { wait: 10 }, { eval: "seen", returns: ["own"] }],
  });
  expect(errors).toHaveLength(3);
});
