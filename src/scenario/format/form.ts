import * as z from "zod/mini";
import type { Schema } from "./values.ts";

type Shape = Record<string, Schema<unknown>>;

/** The fields that a shape reads. All but `Needed` may be left out. */
export type FieldsOf<Of extends Shape, Needed = never> = {
  [Key in keyof Of & Needed]: z.output<Of[Key]>;
} & { [Key in Exclude<keyof Of, Needed>]?: z.output<Of[Key]> };

/** All that the format knows of a verb, or of the subject of an expectation. */
export interface Form {
  /** Editors show it, from the JSON Schema. */
  readonly summary: string;
  /** The field whose value follows the word in a file, as in `open: URL`. Null if the word stands alone. */
  readonly argument: string | null;
  readonly fields: Shape;
  /** The fields that must be there, besides the argument. */
  readonly required?: readonly string[];
  /** Two fields that cannot both be given, and what to say at the second. */
  readonly conflict?: readonly [first: string, second: string, message: string];
  /** What is wrong with fields that are each well formed, and the key in the file that it is about. */
  fault?(fields: Record<string, unknown>): readonly [key: string, message: string] | undefined;
  /** How the argument is written back, where that is not as it stands. */
  writeArgument?(value: unknown): unknown;
}

/** A form whose argument and fields the compiler knows. */
export interface TypedForm<Of extends Shape, Argument extends string | null, Required extends string>
  extends Form {
  readonly argument: Argument;
  readonly fields: Of;
  readonly required?: readonly Required[];
}

/** What a step or an expectation of some form holds, besides its word. */
export type ValueOf<F> =
  F extends TypedForm<infer Of, infer Argument, infer Required> ? FieldsOf<Of, Argument | Required> : never;

type Key<Of> = keyof Of & string;

/** Checks that a form names only its own fields, and keeps their types. */
export function form<Of extends Shape, Argument extends Key<Of> | null, Required extends Key<Of> = never>(
  definition: TypedForm<Of, Argument, Required> & { conflict?: readonly [Key<Of>, Key<Of>, string] },
): NoInfer<TypedForm<Of, Argument, Required>> {
  return definition;
}

/** A form as a file spells it: the argument under the verb or subject, and then the options. */
export function schemaOf(word: string, form: Form, more: Shape = {}): Schema<Record<string, unknown>> {
  const shape: Shape = { [word]: z.literal([true, null, "browser"]) };
  for (const [key, schema] of Object.entries({ ...form.fields, ...more })) {
    if (key === form.argument) shape[word] = schema;
    else shape[key] = form.required?.includes(key) ? schema : z.optional(schema);
  }
  return z.strictObject(shape).register(z.globalRegistry, { description: form.summary });
}

/** The other way: the fields of a step or an expectation as a file spells them, with the word first. */
export function spell(word: string, form: Form, fields: Record<string, unknown>): Record<string, unknown> {
  if (form.argument === null) return { [word]: true, ...fields };
  const { [form.argument]: value, ...options } = fields;
  return { [word]: form.writeArgument ? form.writeArgument(value) : value, ...options };
}
