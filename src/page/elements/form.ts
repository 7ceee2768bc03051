import { utf8Encode } from "../../infra/bytes.ts";
import { splitOnAsciiWhitespace } from "../../infra/http-syntax.ts";
import { getOrCreate } from "../../infra/lists.ts";
import { isHttpUrl, type Url, urlOf, withFragment } from "../../infra/url.ts";
import type { PostResource } from "../../navigables/history-entries.ts";
import { parseLinkRelations } from "../../navigables/link-relations.ts";
import type { Navigable } from "../../navigables/records.ts";
import { encodingOf } from "../api/encoding.ts";
import { constructEntryList, type Entry } from "../fetch/form-data.ts";
import { encodeMultipart, encodePlainText, encoderFor, encodeUrlencoded } from "../fetch/form-encoding.ts";
import { describeElement, inclusiveAncestors } from "../input/reach.ts";
import { invalidControlOf } from "../jsdom/controls.ts";
import { fireEvent } from "../jsdom/events.ts";
import { reportValidity } from "../jsdom/hooks.ts";
import { type DomElement, isHTML } from "../jsdom/nodes.ts";
import { causedBy } from "../window/navigation-api/index.ts";
import type { Cause } from "../window/navigation-api/ongoing.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { areCustomControlsValid } from "./custom-controls.ts";
import { closeDialog } from "./dialog.ts";
import { defaultTarget } from "./hyperlink.ts";

const firingEvents = new WeakSet<DomElement>();
/** The latest plan of each form. */
const plans = new WeakMap<DomElement, object>();
const plannedNavigations = new WeakMap<Navigable, Set<DomElement>>();

/** The forms that have just been submitted to a tab or a frame are not sent after all. */
export function dropPlannedNavigations(target: Navigable): void {
  plannedNavigations.get(target)?.clear();
}

/** Validates the form and fires `submit`. False if that stops it. */
function requestSubmission(scope: WindowScope, form: DomElement, submitter: DomElement | null): boolean {
  if (firingEvents.has(form)) return false;
  firingEvents.add(form);
  const isValid =
    form.hasAttribute("novalidate") ||
    submitter?.hasAttribute("formnovalidate") ||
    ![reportValidity(form), areCustomControlsValid(scope, form)].includes(false);
  const invalid = isValid ? undefined : invalidControlOf(form);
  if (invalid) scope.ua.warn("form-invalid", describeElement(invalid));
  const goesOn =
    isValid && fireEvent(form, "submit", { as: "SubmitEvent", bubbles: true, cancelable: true, submitter });
  firingEvents.delete(form);
  return goesOn;
}

function encodePost(
  scope: WindowScope,
  entries: Entry[],
  enctype: string | undefined,
  encoding: string,
): PostResource {
  const encode = encoderFor(encoding);
  const { bytes, type } =
    enctype === "multipart/form-data"
      ? encodeMultipart(scope, entries, encode)
      : enctype === "text/plain"
        ? encodePlainText(entries, encode)
        : { bytes: utf8Encode(encodeUrlencoded(entries, encode)), type: null };
  return { body: bytes, contentType: type ?? "application/x-www-form-urlencoded" };
}

function withQuery(url: Url, query: string): Url {
  return withFragment(urlOf(`${url.hrefWithoutFragment.replace(/\?.*/s, "")}?${query}`), url.fragment);
}

/** https://html.spec.whatwg.org/multipage/form-control-infrastructure.html#form-submission-algorithm */
export function submitForm(
  scope: WindowScope,
  form: DomElement,
  submitter: DomElement | null,
  direct: boolean,
): void {
  const canNavigate = () => form.isConnected && scope.document.state === "active";
  if (!canNavigate() || scope.isSandboxed("forms") || !(direct || requestSubmission(scope, form, submitter)))
    return;
  const setting = (name: string) => submitter?.getAttribute(`form${name}`) ?? form.getAttribute(name);
  const encoding = encodingOf(
    ...splitOnAsciiWhitespace(form.getAttribute("accept-charset") ?? scope.dom.characterSet),
  );
  const entries = constructEntryList(scope, form, submitter, encoding);
  const method = setting("method")?.toLowerCase();
  if (entries === null || !canNavigate()) return;
  const dialog = method === "dialog" && inclusiveAncestors(form).find((each) => isHTML(each, "dialog"));
  if (dialog) closeDialog(scope, dialog, submitter?.getAttribute("value") ?? undefined);
  if (method === "dialog") return;
  const action = scope.parseUrl(scope.encodeUrl(setting("action") || scope.url.href));
  if (action === null) return;
  const resource =
    method === "post" && isHttpUrl(action)
      ? encodePost(scope, entries, setting("enctype")?.toLowerCase(), encoding)
      : undefined;
  const url =
    method === "post" || action.scheme === "javascript"
      ? action
      : withQuery(action, encodeUrlencoded(entries, encoderFor(encoding)));
  const cause = { element: submitter ?? form, isByUser: scope.stack.isEmpty, entries: resource && entries };
  planNavigation(scope, form, setting("target") ?? defaultTarget(scope) ?? "", url, resource, cause);
}

function planNavigation(
  scope: WindowScope,
  form: DomElement,
  target: string,
  url: Url,
  resource: PostResource | undefined,
  cause: Cause,
): void {
  const { ua, document, isActivated } = scope;
  const { noreferrer, noopener } = parseLinkRelations(form.getAttribute("rel"), target);
  const navigable = ua.chooseNavigable(document, target, noopener);
  if (navigable === null) return;
  if (!ua.isAllowedToNavigate(document, navigable, isActivated))
    return ua.warn("sandbox-navigation", url.href);
  const options = {
    source: document,
    historyHandling: navigable === document.navigable && !document.isCompletelyLoaded ? "replace" : "auto",
    referrerPolicy: noreferrer ? "no-referrer" : "",
    resource,
    hasUserActivation: isActivated,
    isFormSubmission: true,
  } as const;
  const planned = getOrCreate(plannedNavigations, navigable, () => new Set()).add(form);
  plans.set(form, options);
  ua.planToNavigate(document, navigable, () => {
    if (plans.get(form) === options && planned.delete(form))
      scope.enter(() => causedBy(scope, cause, () => ua.navigate(navigable, url, options)));
  });
}
