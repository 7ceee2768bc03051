import { getOrCreate } from "../../infra/lists.ts";
import { quote } from "../bad-input.ts";
import { subjectForms } from "../format/expectations.ts";
import { repeatForm } from "../format/file.ts";
import { type Form, schemaOf } from "../format/form.ts";
import { stepOptions, verbForms } from "../format/steps.ts";
import type { Schema } from "../format/values.ts";
import { limits } from "../limits.ts";
import { closest, suggest } from "../suggest.ts";
import type { Step } from "../types.ts";
import { check, describeValue, refuse } from "./check.ts";
import { type Budget, isPlainMap, isRecord, type Path, type Tree } from "./tree.ts";

type Fields = Record<string, unknown>;

/** Steps and expectations are both a map with one leading word, its argument, and options. */
interface Grammar {
  whole: string;
  tag: "verb" | "subject";
  forms: Readonly<Record<string, Form>>;
  /** The options that every form has. */
  common?: Form["fields"];
}

const stepGrammar: Grammar = { whole: "a step", tag: "verb", forms: verbForms, common: stepOptions };
const expectationGrammar: Grammar = { whole: "an expectation", tag: "subject", forms: subjectForms };

/** Each is made when a file first uses its word. */
const schemas = new Map<Form, Schema<Fields>>();

function leadingWord({ whole, tag, forms: words }: Grammar, raw: Fields, tree: Tree, path: Path): string {
  const keys = Object.keys(raw);
  const [word, second] = keys.filter((key) => Object.hasOwn(words, key));
  if (second !== undefined) {
    const hint = [word, second].includes("name")
      ? '"as" names what a step creates'
      : 'start the second with "- "';
    const message = `${whole} has one ${tag}, but this has both "${word}" and "${second}"`;
    refuse(tree, tag === "verb" ? `${message}; ${hint}` : message, [...path, second], "key");
  }
  if (word !== undefined) return word;
  const known = tag === "verb" ? [...Object.keys(words), "repeat"] : Object.keys(words);
  const key = keys.find((candidate) => closest(candidate, known)) ?? keys[0];
  if (key === undefined) refuse(tree, `${whole} needs a ${tag}`, path);
  return refuse(tree, `unknown ${tag} ${quote(key)}${suggest(key, known)}`, [...path, key], "key");
}

function readForm(grammar: Grammar, raw: unknown, tree: Tree, path: Path): Fields {
  if (!isRecord(raw)) {
    const hint =
      typeof raw === "string" ? `; write "${grammar.tag}: value", with a space after the colon` : "";
    refuse(tree, `${grammar.whole} is a map, but this is ${describeValue(raw)}${hint}`, path);
  }
  const word = leadingWord(grammar, raw, tree, path);
  const form = grammar.forms[word] as Form;
  const schema = getOrCreate(schemas, form, () => schemaOf(word, form, grammar.common));
  const { [word]: value, ...options } = check(schema, raw, tree, path);
  if (form.conflict) {
    const [first, second, message] = form.conflict;
    if (options[first] !== undefined && options[second] !== undefined)
      refuse(tree, message, [...path, second], "key");
  }
  const fields = { [grammar.tag]: word, ...(form.argument && { [form.argument]: value }), ...options };
  const fault = form.fault?.(fields);
  return fault ? refuse(tree, fault[1], [...path, fault[0]]) : fields;
}

function readStep(raw: unknown, tree: Tree, path: Path): Step {
  const isBareVerb = typeof raw === "string" && stepGrammar.forms[raw]?.argument === null;
  const fields = readForm(stepGrammar, isBareVerb ? { [raw]: true } : raw, tree, path);
  if (fields.verb === "expect")
    fields.that = readForm(expectationGrammar, fields.that, tree, [...path, "expect"]);
  return fields as Step;
}

/** A copy of a value in which `change` has been applied to every part that is not a list or map. */
function mapLeaves(value: unknown, change: (leaf: unknown) => unknown): unknown {
  if (Array.isArray(value)) return value.map((item) => mapLeaves(item, change));
  // Code may give bytes, regular expressions and the matchers of its test runner.
  if (!isPlainMap(value)) return change(value);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapLeaves(item, change)]));
}

/** Reads a list of steps, writing out each `repeat`. `paths` says where each step stands in the file. */
export function readSteps(list: unknown[], tree: Tree, budget: Budget): { steps: Step[]; paths: Path[] } {
  const steps: Step[] = [];
  const paths: Path[] = [];

  function readRepeat(raw: Fields, path: Path): void {
    const { repeat, counter, steps: body } = check(repeatForm, raw, tree, path);
    const placeholder = counter && new RegExp(`\\$${counter}(?![a-zA-Z])`, "g");
    for (let round = 1; round <= repeat && body.length > 0; round++) {
      const copy = mapLeaves(body, (leaf) => {
        budget.spend(leaf, () => tree.locate([...path, "repeat"]));
        return placeholder && typeof leaf === "string" ? leaf.replace(placeholder, String(round)) : leaf;
      });
      readList(copy as unknown[], [...path, "steps"]);
    }
  }

  function readList(items: unknown[], listPath: Path): void {
    for (const [index, raw] of items.entries()) {
      const path = listPath.concat(index);
      if (isRecord(raw) && "repeat" in raw) readRepeat(raw, path);
      else if (paths.push(path) <= limits.steps) steps.push(readStep(raw, tree, path));
      else refuse(tree, `a scenario may have ${limits.steps} steps at most`, path);
    }
  }

  readList(list, ["steps"]);
  return { steps, paths };
}
