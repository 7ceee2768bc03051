import type { Expression, Link } from "../prose/grammar/syntax.ts";
import { apply, applyNamed, applyTemplates, coerce } from "./calls.ts";
import type { Context } from "./context.ts";
import { fieldName } from "./names.ts";
import type { Type } from "./types.ts";
import { attempt, fail, firstOf, Rank, type Value, valueOf } from "./values.ts";
import { describe } from "./vocabulary.ts";

/** "A new X whose …": the table's way to make one takes the fields that it needs, and the rest are set after. */
export function newValue(context: Context, { link, fields }: Expression & { kind: "new" }): Value {
  const { vocabulary, types } = context.world;
  if (link.term.text === "header" && fields.map(([{ term }]) => term.text).join() === "name,value")
    return context.value({ kind: "tuple", items: fields.map(([, value]) => value) });
  const name = [...vocabulary.namesOf(link), link.term.text].find(
    (one) => vocabulary.named(`new ${one}`).length > 0,
  );
  if (name === undefined) return fail(`the model has no way to make a new ${describe(link)}`, Rank.term);
  const memberOf = (field: Link, type: Type): string =>
    /^(?:present)?\(?made\.(\w+)( \?\?.*| === undefined.*|\))?$/.exec(
      apply(context, field, [valueOf("made", type)]).code,
    )?.[1] ?? "";
  const nameOf = (field: Link) =>
    fieldName(vocabulary.terms.find(field.term)?.definition.texts[0] ?? field.term.text);
  const templates = vocabulary.named(`new ${name}`);
  const isKept = (field: Link) =>
    templates.some(({ parameters, returns }) => {
      const member = attempt(() => memberOf(field, types.parse(returns)));
      return (
        parameters.some((one) => one.name.replace(/^_/, "") === nameOf(field)) ||
        (typeof member === "string" && member !== "")
      );
    });
  // The model goes on passing over a field that it lacks, and that the step has always set so.
  const given = fields
    .filter((pair) => isKept(pair[0]) || !context.world.outline.hadBefore(context.step, pair))
    .map(([field, value]) => ({ field, name: nameOf(field), value: context.value(value) }));
  return firstOf(
    ...templates.map((template) => () => {
      const isTaken = (one: (typeof given)[number]) =>
        template.parameters.some((parameter) => parameter.name.replace(/^_/, "") === one.name);
      const args = given.filter(isTaken).map(({ name: parameter, value }) => ({ ...value, parameter }));
      const made = applyTemplates(context, [template], args);
      const rest = given
        .filter((one) => !isTaken(one))
        .map(({ field, value }) => {
          const member = memberOf(field, made.type);
          const type =
            types.memberType(made.type, member) ??
            fail(`the model has no way to set ${describe(field)}`, Rank.model);
          const { code } = coerce(context, value, type);
          if (member === "urlList" && made.type.join() === "Request")
            return `urlList: ${code} as [Url, ...Url[]]`;
          return code === member ? code : `${member}: ${code}`;
        });
      return rest.length === 0 ? made : valueOf(`{ ...${made.code}, ${rest.join(", ")} }`, made.type);
    }),
  );
}

/** "A copy of X, except for its A": the fields that are not copied are as in a new one. */
export function copyValue(context: Context, { original, except }: Expression & { kind: "copy" }): Value {
  const copy = applyNamed(context, "copy", [context.value(original)]);
  const fresh = except.flatMap((field) => {
    // Nothing can read a field that the model lacks.
    if (context.world.vocabulary.meaningsOf(field).length === 0) return [];
    const { code, type } = apply(context, field, [valueOf("made", copy.type)]);
    return /^made\.\w+$/.test(code) && type.includes("null")
      ? `${code.slice("made.".length)}: null`
      : fail(`the model does not know what ${describe(field)} is at first`, Rank.model);
  });
  return fresh.length === 0 ? copy : valueOf(`{ ...${copy.code}, ${fresh.join(", ")} }`, copy.type);
}
