import { it } from "node:test";
import * as uasim from "uasim";
import * as model from "uasim/model";
import checks from "./checks.cjs";

for (const [name, check] of Object.entries(checks(uasim, model))) {
  await it(`with fake timers ${name}`, ({ mock }) => {
    mock.timers.enable();
    return check();
  });
  await it(name, check);
}
