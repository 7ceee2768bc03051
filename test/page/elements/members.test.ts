import { expect, it } from "vitest";
import { gives, requestsOf } from "../play.ts";

const urlsOf = async (markup) => (await requestsOf(markup)).map(({ url }) => url);

it("scripts of a contextual fragment run, and those of innerHTML do not", async () => {
  const script = String.raw`
    document.body.innerHTML = "<script src=/inert.js><\/script>";
    document.body.append(document.createRange().createContextualFragment("<p><script src=/run.js><\/script>"));`;
  expect(await urlsOf(`<body><script>${script}</script>`)).toEqual(["/run.js"]);
});

it("an image of a type that cannot be shown is not preloaded", async () => {
  const link = (type) => `<link rel=preload as=image type=${type} href=/${type}>`;
  expect(await urlsOf(link("image/x-none") + link("image/webp"))).toEqual(["/image/webp"]);
});

gives(
  "a control hides its form's member of that name, for as long as it is there",
  `const [form] = document.forms;
  const hidden = [thrown(() => form.submit()), form.action.value];
  form.replaceChildren();
  form.action = "/b";
  return [...hidden, typeof form.submit, form.action]`,
  ["TypeError", "z", "function", "https://a.example/b"],
  { "/": "<form action=/a><button id=submit></button><input name=action value=z></form>" },
);

gives(
  "a popup that an opener policy parts from its opener looks closed",
  `const popups = ["/plain", "/apart", "/back"].map((path) => open("https://b.example" + path));
  await sleep(0); for (let turn = 0; turn < 4; turn++) await fetch("/");
  return popups.map(({ closed }) => closed)`,
  [false, true, true],
  {
    "https://b.example/back": {
      status: 302,
      headers: { Location: "https://a.example/done", "Cross-Origin-Opener-Policy": "same-origin" },
    },
    "https://b.example/apart": { headers: { "Cross-Origin-Opener-Policy": "same-origin" } },
  },
);
