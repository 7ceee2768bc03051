import { execFileSync } from "node:child_process";
import { scratch } from "./scratch.ts";

export function git(folder, ...args) {
  const settings = [
    "user.name=Test",
    "user.email=test@example.com",
    "commit.gpgsign=false",
    "core.autocrlf=false",
  ];
  execFileSync("git", ["-C", folder, ...settings.flatMap((setting) => ["-c", setting]), ...args], {
    stdio: "pipe",
  });
}

/** A git repository that has these files in its one commit. */
export function checkout(files) {
  const folder = scratch(files);
  git(folder, "init", "--initial-branch=main");
  git(folder, "add", ".");
  git(folder, "commit", "-m", "Start");
  return folder;
}

/** A made-up spec that has the shortname of a real one. */
export const spec = (shortname, text) =>
  `<pre class=metadata>\nShortname: ${shortname}\nMarkup Shorthands: markdown ${shortname === "fetch" ? "no" : "yes"}\n</pre>\n\n${text}`;
