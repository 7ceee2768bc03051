import { gives } from "../play.ts";

const both = "return [document.wasDiscarded, frames[0].document.wasDiscarded]";
const routes = { "/": "<iframe src=/frame></iframe>" };
const [discard, reload] = [{ discard: "tab" }, { reload: "tab" }];

gives(
  "a page and its frames know that they bring a discarded tab back",
  both,
  [true, true],
  routes,
  discard,
  reload,
);
gives("the page after that does not", both, [false, false], routes, discard, reload, reload);
gives("a crash is no discard", both, [false, false], routes, { crash: "tab" }, reload);
