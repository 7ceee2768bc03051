// The wording that the terminal, the JSON and an editor's report share.
import type { Confirmation } from "./confirm.ts";
import { type BrowserPart, culpritsOf, type Group } from "./group.ts";
import type { SpecSteps } from "./spec-steps.ts";

const inWords = new Intl.ListFormat("en", { type: "conjunction" });

export const namesOf = (browsers: readonly { readonly name: string }[]): string =>
  inWords.format(browsers.map(({ name }) => name));

/** Who stands alone, and who has no say. */
export function standingSentence(group: Group): string {
  const culprits = culpritsOf(group);
  const names = namesOf(culprits);
  const lacking = group.browsers.filter(({ does }) => does === "lacks");
  const absent = lacking.map(({ name, lacks }) => `${name} lacks ${lacks}`);
  const apart = group.browsers.filter(({ does }) => does === "apart");
  const said = {
    "likely spec bug": `The specs stand alone: ${names} agree against them`,
    "no agreement":
      apart.length > 0
        ? `${names} departs from the specs, and ${namesOf(apart)} differs in something else, so cannot be compared`
        : "The browsers differ from the specs, and from each other",
    "one browser differs": `${names} stands alone`,
    "left to browsers": `The specs allow what ${names} ${culprits.length > 1 ? "do" : "does"}${group.isOrderOnly ? ", under another order of tasks" : ""}`,
    "missing feature": null,
  }[group.kind];
  return `${[...(said ? [said] : []), ...absent].join("; ")}.`;
}

export function valueOf({ does, value, lacks }: BrowserPart): string {
  return value ?? (does === "lacks" ? `it lacks ${lacks}` : "it has gone its own way by then");
}

/** The quirks and settings that are a browser's cause, as `--spec` and `agent` take them. */
export function causeNames({ browser, quirks, settings }: BrowserPart): string[] {
  return [...quirks.map(({ id }) => `${browser}/${id}`), ...settings.map((name) => `setting ${name}`)];
}

export function stepsPhrase({ title, steps }: SpecSteps): string {
  return steps === null ? title : `${title}, ${/[-,]/.test(steps) ? "steps" : "step"} ${steps}`;
}

export function confirmationPhrase({ version, verdict, why }: Confirmation): string {
  const said = { confirmed: "confirmed in", refuted: "refuted by", "not observable": "not observable in" }[
    verdict
  ];
  return `${said} ${version}${why ? `: ${why}` : ""}`;
}
