// The graph of a module service worker. The model fetches it, and keeps it for each time that the worker starts.
import { present } from "../../agent/errors.ts";
import type { Url } from "../../infra/url.ts";
import type { ModuleOutline } from "../../service-workers/program.ts";
import { ImportMap } from "../scripts/import-map.ts";
import { link, type ModuleScript, Modules } from "../scripts/modules.ts";
import { describeSyntaxError, parseModule } from "../scripts/parse.ts";
import type { ScopeOfWorker } from "./clients.ts";

/** What a module imports, or why it cannot be run. */
export function outlineModule(source: string, base: Url): ModuleOutline | string {
  try {
    const { requests, isAsync } = parseModule(source);
    const importMap = new ImportMap();
    return {
      imports: requests.map(({ specifier, type }) => ({ url: importMap.resolve(specifier, base), type })),
      isAsync,
    };
  } catch (error) {
    if (error instanceof SyntaxError)
      return `SyntaxError: ${describeSyntaxError(error, source).message} (${base.href})`;
    if (error instanceof TypeError) return `TypeError: ${error.message} (${base.href})`;
    throw error;
  }
}

/** Makes and links the worker's modules, from the responses that it has stored. */
export function linkStoredModules(scope: ScopeOfWorker): ModuleScript {
  const { scriptUrl, scriptResourceMap } = scope.worker;
  const modules = Modules.of(scope);
  const made = new Map<string, ModuleScript>();
  const failures: ModuleScript[] = [];
  const visit = (url: Url, type: string): ModuleScript => {
    const known = made.get(url.href);
    if (known !== undefined) return known;
    const script = modules.fromResponse(present(scriptResourceMap.get(url.href)), type, {});
    made.set(url.href, script);
    if (script === null || "error" in script) failures.push(script);
    else
      for (const request of script.record.requests) {
        const child = visit(modules.importMap.resolve(request.specifier, script.base ?? url), request.type);
        if (child !== null && "record" in child) script.record.dependencies.set(request, child.record);
      }
    return script;
  };
  const root = visit(scriptUrl, "javascript");
  return failures.length > 0 ? (failures[0] ?? null) : (scope.stack.run(scope, () => link(root)) ?? null);
}
