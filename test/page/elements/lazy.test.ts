import { describe, expect, it } from "vitest";
import { requestsOf } from "../play.ts";

describe.each(["img", "iframe"])("a lazy %s that is hidden", (name) => {
  const markup = `<div id=box hidden><${name} id=lazy loading=lazy src=/late></${name}></div>`;
  const after = async (script) =>
    (await requestsOf(markup, {}, { eval: script }, { wait: 100 })).map(({ url }) => url);

  it("is not requested", async () => expect(await after("0")).toEqual([]));
  it("is requested once it is shown", async () =>
    expect(await after("box.hidden = false")).toEqual(["/late"]));
  it("is requested once it is eager", async () =>
    expect(await after(`lazy.setAttribute("loading", "eager")`)).toEqual(["/late"]));
  it("is requested only at its last address", async () =>
    expect(await after(`lazy.src = "/other"; box.hidden = false`)).toEqual(["/other"]));
  it("is not requested once it is removed", async () =>
    expect(await after("lazy.remove(); box.hidden = false")).toEqual([]));
});
