import { join } from "node:path";
import { quote } from "../scenario/bad-input.ts";
import type { CommandDefinition } from "./command.ts";
import { exitStatus } from "./output.ts";
import { writeFileSet } from "./write-file.ts";

const SCHEMA = "uasim.schema.json";

const starter = `# yaml-language-server: $schema=${SCHEMA}
name: A beacon outlives its tab

# The web that the browser sees. A URL with no route gets an empty 200.
routes:
  https://log.example/*: { status: 204, uploadDelay: 200ms }

steps:
  - open: https://shop.example/
  - { sendBeacon: https://log.example/visit, body: hello }
  - close: tab
  - expect: { request: https://log.example/visit, count: 0 }
  - wait: 1s
  - expect:
      request: https://log.example/visit
      body: hello
      headers: { sec-fetch-site: cross-site, referer: https://shop.example/ }
`;

export const initCommand: CommandDefinition<object> = {
  usage: "init [folder]",
  summary: "write a first scenario, and the JSON Schema for your editor",
  examples: ["init", "init test/browser"],
  async run([folder = "scenarios"], _, output) {
    const { scenarioJsonSchema } = await import("../scenario/format/json-schema.ts");
    const files = new Map([
      [join(folder, "first.yaml"), starter],
      [join(folder, SCHEMA), `${JSON.stringify(scenarioJsonSchema(), null, 2)}\n`],
    ]);
    writeFileSet(files, "move it, or name another folder");
    const { plain, bold } = output.style;
    const shown = /^[\w./-]+$/.test(folder) ? folder : quote(folder);
    output.text(
      [...files.keys()].map((path) => plain(`Wrote ${path}`)),
      `Next: ${bold(`uasim run ${shown} --trace`)}`,
    );
    output.json({ ok: true, files: [...files.keys()] });
    return exitStatus.ok;
  },
};
