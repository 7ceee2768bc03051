import { describe, expect, it } from "vitest";
import { run } from "../play.ts";

const HOME = "https://a.example/";
const gif = { body: "GIF89a", headers: { "Content-Type": "image/gif" } };

async function notModelled(markup, steps = [], rest = {}) {
  const { warnings, failures } = await run({
    agent: { bfcache: false },
    routes: { "/": `<!doctype html>${markup}`, "/i.gif": gif, "https://b.example/": "<!doctype html><p>" },
    steps: [{ open: HOME }, ...steps],
    ...rest,
  });
  expect(failures).toEqual([]);
  return warnings.filter(({ reason }) => reason === "not-modelled").map(({ text }) => text);
}

const only = (words) => [expect.stringContaining(words)];

describe("form controls that a browser would restore", () => {
  const form = `<input id=text value=a><input id=box type=checkbox><textarea id=area>a</textarea>
    <select id=list><option>a<option>b</select><input id=secret type=password><input id=off autocomplete=off>`;
  const andBack = [{ goto: `${HOME}next` }, { back: "tab" }];

  it.each(["text.value = 'b'", "box.click()", "area.value = 'b'", "list.value = 'b'"])(
    "are warned of after %s",
    async (edit) =>
      expect(await notModelled(form, [{ eval: edit }, ...andBack])).toEqual(only("form controls")),
  );

  it.each(["0", "text.value = 'a'", "secret.value = 'b'", "off.value = 'b'"])(
    "are not after %s",
    async (edit) => expect(await notModelled(form, [{ eval: edit }, ...andBack])).toEqual([]),
  );

  it("are not on a reload, or in a page that was cached", async () => {
    const edit = { eval: "box.click()" };
    expect(await notModelled(form, [edit, { eval: "location.reload()" }])).toEqual([]);
    expect(await notModelled(form, [edit, ...andBack], { agent: {} })).toEqual([]);
  });
});

describe("an image's size", () => {
  const images = "<img id=good src=/i.gif><img id=broken src=/><img id=sized src=/i.gif width=3>";

  it.each(["naturalWidth", "naturalHeight", "width"])("is warned of when %s is read", async (name) =>
    expect(await notModelled(images, [{ eval: `good.${name}` }])).toEqual(only("size of an image")),
  );

  it("is not where it is known", async () => {
    const step = {
      eval: "good.height = 2; [broken.naturalWidth, sized.width, good.height]",
      returns: [0, 3, 2],
    };
    expect(await notModelled(images, [step])).toEqual([]);
  });
});

describe("embedded documents", () => {
  it.each([
    ["<iframe credentialless src=/f></iframe>", "<iframe credentialless>"],
    [`<iframe csp="img-src 'none'" src=/f></iframe>`, "<iframe csp>"],
    [
      `<body><script>document.body.append(Object.assign(document.createElement("iframe"), { credentialless: true }))</script>`,
      "<iframe credentialless>",
    ],
    ["<object type=image/png data=https://b.example/></object>", "<object>"],
    ["<embed type=image/png src=https://b.example/>", "<embed>"],
  ])("are warned of for %s", async (markup, words) => {
    for (const spec of ["living", "chromium"])
      expect(await notModelled(markup, [], { spec })).toEqual(only(words));
  });

  it.each([
    `<iframe csp="" src=/f></iframe>`,
    "<object data=/i.gif></object>",
    `<meta http-equiv=content-security-policy content="object-src 'none'"><object data=https://b.example/></object>`,
  ])("are not for %s", async (markup) => expect(await notModelled(markup)).toEqual([]));
});
