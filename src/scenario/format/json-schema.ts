import * as z from "zod/mini";
import { subjectArguments, verbArguments } from "../arguments.ts";
import type { Subject, Verb } from "../types.ts";
import { expectationSchema, headFields, repeatForm, stepSchema } from "./file.ts";
import { options } from "./values.ts";

/** The JSON Schema of a scenario file, for editors. The loader has the last word. */
export function scenarioJsonSchema(): object {
  const expectation = z.union((Object.keys(subjectArguments) as Subject[]).map(expectationSchema));
  const verbs = Object.keys(verbArguments) as Verb[];
  const step: z.ZodMiniType = z.union([
    ...verbs.map((verb) => stepSchema(verb, expectation)),
    z.enum(verbs.filter((verb) => verbArguments[verb] === null)),
    z.extend(repeatForm, { steps: z.array(z.lazy(() => step)) }),
  ]);
  const schema = z.toJSONSchema(options({ ...headFields, steps: z.array(step) }), {
    target: "draft-7",
    io: "input",
    reused: "ref",
    unrepresentable: "any",
  });
  return { title: "uasim scenario", ...schema, required: ["steps"], patternProperties: { "^x-": {} } };
}
