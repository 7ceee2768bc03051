// The package's parser on its own: its index also loads the Web IDL wrappers, which the model never uses.
declare module "whatwg-url/lib/url-state-machine.js" {
  import * as library from "whatwg-url";
  export default library;
}

declare module "whatwg-url/lib/percent-encoding.js" {
  import * as library from "whatwg-url";
  export default library;
}
