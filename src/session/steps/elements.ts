import { quote } from "../../scenario/bad-input.ts";
import type { Step } from "../../scenario/types.ts";
import { BadStep, type StepCheck } from "../failure.ts";
import type { AppendedElement } from "../pages.ts";
import type { Session } from "../session.ts";
import { startLoad } from "./bare-elements.ts";
import { oneOf } from "./bare-fetch.ts";
import { judgeInput } from "./input.ts";

type Attributes = Record<string, string | undefined>;

/** The attribute by which a link's name finds its element. */
const NAME = "data-uasim-name";

function nameAttribute(name: string): string {
  return Buffer.from(name).toString("hex");
}

/** Finds the link that a step has named. */
export function selectorOfLink(name: string): string {
  return `[${NAME}="${nameAttribute(name)}"]`;
}

function append(
  { ua, names, elements }: Session,
  step: { in?: string },
  tag: string,
  given: Attributes,
  text?: string,
): AppendedElement {
  const attributes: Record<string, string> = {};
  for (const name in given) if (given[name] !== undefined) attributes[name] = given[name];
  return elements.append(ua, names.document(step.in), tag, attributes, text);
}

function nameElement(
  session: Session,
  step: Step<"load" | "link" | "rules">,
  create: () => AppendedElement,
): void {
  const { names, ua } = session;
  const [owner, since] = [names.actor(step.in), ua.log.entries.length];
  names.bind(step.as, {
    kind: step.verb,
    owner,
    since,
    url: "url" in step ? step.url : "",
    element: create(),
  });
}

function iframe(session: Session, step: Step<"iframe">): void {
  const { url: src, as: name, allow, sandbox, referrerPolicy: referrerpolicy } = step;
  const { navigable } = append(session, step, "iframe", { name, allow, sandbox, referrerpolicy, src });
  if (navigable) session.names.bind(name, { kind: "navigable", navigable });
}

function load(session: Session, step: Step<"load">): void {
  const { url, element = "img", crossOrigin, referrerPolicy, integrity } = step;
  nameElement(session, step, () => {
    if (step.destination !== undefined) {
      const destination = oneOf(
        "destination",
        session.ua.enumerations.RequestDestination,
        step.destination,
        "",
      );
      return startLoad(session.ua, session.names.actor(step.in), {
        url,
        destination,
        crossOrigin,
        referrerPolicy,
        integrity,
      });
    }
    const isLink = element !== "img" && element !== "script";
    return append(session, step, isLink ? "link" : element, {
      crossorigin: crossOrigin,
      referrerpolicy: referrerPolicy,
      integrity,
      rel: isLink ? element : undefined,
      href: isLink ? url : undefined,
      src: isLink ? undefined : url,
    });
  });
}

function link(session: Session, step: Step<"link">): void {
  const { url: href, id, rel, target, referrerPolicy: referrerpolicy } = step;
  const name = step.as && nameAttribute(step.as);
  nameElement(session, step, () =>
    append(
      session,
      step,
      "a",
      { href, id, class: step.class, rel, target, referrerpolicy, [NAME]: name },
      href,
    ),
  );
}

function rules(session: Session, step: Step<"rules">): void {
  const text = typeof step.rules === "string" ? step.rules : JSON.stringify(step.rules);
  nameElement(session, step, () => append(session, step, "script", { type: "speculationrules" }, text));
}

function remove({ ua, names, elements }: Session, { name }: Step<"remove">): void {
  const handle = names.find(name, ["navigable", "rules", "link", "load"], "remove");
  if (handle.kind !== "navigable") {
    handle.element.remove();
  } else if (handle.navigable.container === null) {
    throw new BadStep(`${quote(name)} is a tab, which has no element; "close" closes it`, "remove");
  } else {
    elements.removeFrame(ua, handle.navigable);
  }
}

function point(session: Session, step: Step<"click" | "hover" | "press">): StepCheck | undefined {
  const { ua, names, elements } = session;
  const { verb, selector } = step;
  const owner = names.wasEverBound(selector) ? names.lookUp(selector, ["link"])?.owner.document : null;
  const document = step.in === undefined && owner?.state === "active" ? owner : names.document(step.in);
  const result = elements.point(ua, document, verb, owner ? selectorOfLink(selector) : selector);
  return judgeInput(session, result, verb, selector, document);
}

export const elementVerbs = { click: point, hover: point, press: point, iframe, load, link, rules, remove };
