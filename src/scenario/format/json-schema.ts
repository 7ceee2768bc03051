import * as z from "zod/mini";
import { subjectForms } from "./expectations.ts";
import { headFields, repeatForm } from "./file.ts";
import { type Form, schemaOf } from "./form.ts";
import { stepOptions, verbForms } from "./steps.ts";
import { options } from "./values.ts";

/** The JSON Schema of a scenario file, for editors. The loader has the last word. */
export function scenarioJsonSchema(): object {
  const that = z.union(Object.entries<Form>(subjectForms).map(([subject, form]) => schemaOf(subject, form)));
  const verbs = Object.entries<Form>({ ...verbForms, expect: { ...verbForms.expect, fields: { that } } });
  const step: z.ZodMiniType = z.union([
    ...verbs.map(([verb, form]) => schemaOf(verb, form, stepOptions)),
    z.enum(verbs.flatMap(([verb, { argument }]) => (argument === null ? verb : []))),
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
