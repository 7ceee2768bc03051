import { latestNotes, type Note } from "../../log/notes.ts";
import type { Document } from "../../navigables/records.ts";
import { quote } from "../../scenario/bad-input.ts";
import { BadStep, failed, type StepCheck } from "../failure.ts";
import type { InputResult, InputStep } from "../pages.ts";
import type { Session } from "../session.ts";

/** What may have kept a page from showing an element. */
function whyNoElement({ ua, traffic }: Session, { url, environment }: Document): Note[] {
  const page = traffic.served.findLast(({ request }) => request.url.href === url.hrefWithoutFragment);
  const status = page?.response?.status ?? 200;
  const hint = status === 404 ? '; a single-page app\'s folder needs a "fallback"' : "";
  const errors = ua.log.entries.flatMap(({ event }) =>
    event.type === "uncaught-error" && event.environment === environment.id
      ? { text: `a script threw ${event.text}` }
      : [],
  );
  const notes = [
    ...(page?.route === null ? [{ text: "no route answers that URL, so the page is empty" }] : []),
    ...(status >= 400 ? [{ text: `the server answered ${status} for it${hint}` }] : []),
    ...latestNotes(errors),
  ];
  const wait = ua.runtime.clock.nextDue - ua.now;
  if (notes.length > 0 || !Number.isFinite(wait) || !environment.page) return notes;
  return [
    {
      text: `a timer or a response is due in ${Math.ceil(wait)} ms; if the element comes later, add a "wait" step`,
    },
  ];
}

/** Whether the user could do to an element what a step says. */
export function judgeInput(
  session: Session,
  result: InputResult,
  verb: string,
  selector: string,
  document: Document,
): StepCheck | undefined {
  if (result === "done") return undefined;
  if (result === "bad-selector") throw new BadStep(`${quote(selector)} is not a valid selector`, verb);
  if (result === "no-match")
    return failed(
      verb,
      `nothing in ${document.url.href} matches ${quote(selector)}`,
      ...whyNoElement(session, document),
    );
  return failed(
    verb,
    `cannot ${verb === "key" ? "press a key in" : verb} ${quote(selector)}: ${result.obstacle}`,
  );
}

function input(session: Session, step: InputStep): StepCheck | undefined {
  const { ua, names, pages } = session;
  const { verb } = step;
  if (pages === null) throw new BadStep(`${verb} needs a DOM; open the browser with { dom: true }`, verb);
  const document = names.document(step.in);
  return judgeInput(
    session,
    pages.input(ua, document, step),
    verb,
    verb === "key" ? step.target : step.selector,
    document,
  );
}

export const inputVerbs = { fill: input, select: input, check: input, key: input };
