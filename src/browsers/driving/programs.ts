import { accessSync, constants, statSync } from "node:fs";
import { posix, win32 } from "node:path";
import { BadInput, quote } from "../../scenario/bad-input.ts";

type Host = Pick<NodeJS.Process, "platform" | "env">;

/** Where a browser's installers put it. */
export interface Installation {
  /** As in "there is no …". */
  readonly title: string;
  readonly commands: readonly string[];
  /** Under an Applications folder. */
  readonly mac: readonly string[];
  /** Under a folder of programs. */
  readonly windows: readonly string[];
}

function macLocations({ mac }: Installation, { HOME }: Host["env"]): string[] {
  const folders = ["/Applications", ...(HOME ? [posix.join(HOME, "Applications")] : [])];
  return mac.flatMap((path) => folders.map((folder) => posix.join(folder, path)));
}

function windowsLocations({ windows }: Installation, env: Host["env"]): string[] {
  const folders = ["ProgramFiles", "ProgramFiles(x86)", "LOCALAPPDATA"].flatMap((name) => env[name] || []);
  return windows.flatMap((path) => folders.map((folder) => win32.join(folder, path)));
}

/** Where a browser may be: on `PATH`, and then where its installers put it. */
export function usualLocations(browser: Installation, { platform, env }: Host): string[] {
  const [paths, names] =
    platform === "win32"
      ? [win32, [...new Set(browser.windows.map((path) => win32.basename(path)))]]
      : [posix, browser.commands];
  const folders = (env.PATH ?? "").split(paths.delimiter).filter(Boolean);
  return [
    ...names.flatMap((name) => folders.map((folder) => paths.join(folder, name))),
    ...(platform === "darwin" ? macLocations(browser, env) : []),
    ...(platform === "win32" ? windowsLocations(browser, env) : []),
  ];
}

/** What tells a program from another, whatever links lead to it. Nothing for what is not a program. */
function identityOf(path: string): string | undefined {
  try {
    accessSync(path, constants.X_OK);
    const stats = statSync(path, { bigint: true });
    return stats.isFile() ? `${stats.dev} ${stats.ino}` : undefined;
  } catch {
    return undefined;
  }
}

/** The programs to try, in order: the given one, or all that are installed. Throws `BadInput` if there is none. */
export function findPrograms(browser: Installation, given: string | undefined): string[] {
  const found = new Map<string, string>();
  for (const path of given === undefined ? usualLocations(browser, process) : [given]) {
    const identity = identityOf(path);
    if (identity !== undefined && !found.has(identity)) found.set(identity, path);
  }
  if (found.size > 0) return [...found.values()];
  throw new BadInput(
    given === undefined
      ? `there is no ${browser.title} on PATH or where it is usually installed; install one, or name it with --browser-path`
      : `--browser-path: ${quote(given)} is not a program`,
  );
}
