/** What is changed in the text of jsdom's files. The build makes the same changes to those that it bundles. */

/** The names that a file sees in place of Node's. */
export const parameters = [
  "exports",
  "require",
  "module",
  "__dirname",
  "Promise",
  "queueMicrotask",
  "setTimeout",
  "TypeError",
] as const;

/** Code to run at the end of a file, which can reach what the file keeps private. */
const appended: Record<string, string> = {
  "jsdom/living/interfaces.js": "exports.all = generatedInterfaces;",
  "jsdom/browser/parser/html.js": "module.exports.TreeAdapter = JSDOMParse5Adapter;",
  "jsdom/living/css/helpers/stylesheets.js": "exports.parseImportedStyleSheet = parseImportedStyleSheet;",
  "jsdom/living/css/helpers/computed-style.js": `exports.replaceAuthorRules = (applyAuthorRules) => {
    applyStyleSheetRules = (element, declaration) => {
      parsedDefaultStyleSheet ??= parseStyleSheet(defaultStyleSheet, element._globalObject);
      handleSheet(parsedDefaultStyleSheet, element, declaration, new Map());
      applyAuthorRules(element, declaration);
    };
  };`,
  "jsdom/living/css/helpers/css-parser.js": `exports.takeOverBlocks = (take) => {
    const populate = populateDeclarationsAndNestedRules;
    populateDeclarationsAndNestedRules = (block, rule, ...rest) => take(block, rule) || populate(block, rule, ...rest);
  };`,
  "jsdom/living/helpers/form-controls.js": `const ownerInTree = exports.formOwner;
    exports.formOwner = (control) => control._parserForm ?? ownerInTree(control);`,
  "jsdom/living/helpers/mutation-observers.js": `module.exports.reset = () => {
    mutationObserverMicrotaskQueueFlag = false;
    activeMutationObservers.clear();
    signalSlotList.length = 0;
  };`,
};

/** The body of the function that a file becomes. Its path is the one under lib/. */
export function changedSource(path: string, source: string): string {
  return `${source}\n${appended[path] ?? ""}`;
}
