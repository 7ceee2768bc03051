import { isSameOrigin } from "../../infra/origin.ts";
import { parseUrl } from "../../infra/url.ts";
import { hasDocumentRules } from "../../speculation/rules.ts";
import { lastModifiedString } from "../api/time-zone.ts";
import { dialogSteps } from "../elements/dialog.ts";
import { embeddedSteps } from "../elements/embedded.ts";
import { nameOnDocument, nameOnForm } from "../elements/extras.ts";
import { submitForm } from "../elements/form.ts";
import { watchFormState } from "../elements/form-state.ts";
import { containerOfFrame, frameSteps } from "../elements/frame.ts";
import { followHyperlink } from "../elements/hyperlink.ts";
import { imageSteps } from "../elements/image.ts";
import { invokeTarget } from "../elements/invokers.ts";
import { importStyleSheet, linkSteps, styleParsed } from "../elements/link.ts";
import { baseSteps, metaSteps } from "../elements/metadata.ts";
import { hidePopover } from "../elements/popover.ts";
import { scriptSteps } from "../elements/script.ts";
import type { ElementSteps } from "../elements/steps.ts";
import { svgSteps } from "../elements/svg.ts";
import { failedTo } from "../idl/calls.ts";
import { forPage } from "../idl/members.ts";
import { autofocus } from "../input/focus.ts";
import type { DocumentHooks } from "../jsdom/hooks.ts";
import { type DomElement, isHTML } from "../jsdom/nodes.ts";
import { hideNonce, nonceOf } from "../jsdom/nonces.ts";
import { noteSheetChange, noteUrlInStyle, sheetOf } from "../jsdom/style-sheets.ts";
import { readCookies, writeCookie } from "./cookies.ts";
import { callingWindow, entryWindow, navigateLocation } from "./navigation.ts";
import { Rendering } from "./rendering.ts";
import { viewOf } from "./window-proxy.ts";
import type { WindowScope } from "./window-scope.ts";

const STEPS = new Map<string, ElementSteps>(
  Object.entries({
    ...embeddedSteps,
    base: baseSteps,
    dialog: dialogSteps,
    form: { connected: nameOnDocument },
    frame: frameSteps,
    iframe: frameSteps,
    img: imageSteps,
    link: linkSteps,
    meta: metaSteps,
    script: scriptSteps,
  }),
);

function hasHeaderPolicy({ environment: { policyContainer } }: WindowScope): boolean {
  return [...policyContainer.cspList, ...policyContainer.monitoredCspList].some((each) => each.isFromHeader);
}

/** Connects jsdom's document to the model's. */
export function createDocumentHooks(scope: WindowScope): DocumentHooks {
  const { ua, document } = scope;
  const stepsOf = (element: DomElement) =>
    scope.isGone ? undefined : (isHTML(element) ? STEPS : svgSteps).get(element.localName);
  // jsdom calls these from a page's stack, so what they throw must be the page's own.
  const guarded =
    <Args extends unknown[]>(steps: (...args: Args) => unknown) =>
    (...args: Args) =>
      void forPage(scope, () => void steps(...args));
  let judgedBase: { href: string; isAllowed: boolean } | undefined;
  return {
    connected: guarded((element) => {
      if (nonceOf(element) !== "" && hasHeaderPolicy(scope)) hideNonce(element);
      if (isHTML(element, "input", "select", "textarea")) watchFormState(scope, element);
      if (isHTML(element, "button", "input", "select", "textarea")) nameOnForm(scope, element);
      if (element.hasAttribute("autofocus") && !scope.isGone) autofocus(scope, element);
      stepsOf(element)?.connected?.(scope, element);
    }),
    disconnected: guarded((element) => {
      hidePopover(scope, element);
      if (sheetOf(element) !== null) noteSheetChange(element);
      stepsOf(element)?.disconnected?.(scope, element);
    }),
    attributeChanged: guarded((element, name, _, oldValue) => {
      if (sheetOf(element) !== null) noteSheetChange(element);
      if (name === "background") noteUrlInStyle(element);
      stepsOf(element)?.attributeChanged?.(scope, element, name, oldValue);
    }),
    buttonActivated: guarded((button) => invokeTarget(scope, button)),
    childrenChanged: guarded((element) => stepsOf(element)?.childrenChanged?.(scope, element)),
    adopted: guarded((element) => stepsOf(element)?.adopted?.(scope, element)),
    followHyperlink: guarded((link) => followHyperlink(scope, link)),
    submitForm: guarded((form, submitter, direct) => submitForm(scope, form, submitter, direct)),
    importStyleSheet: guarded((...args) => importStyleSheet(scope, ...args)),
    navigate: (url, member) =>
      void forPage(
        scope,
        () => navigateLocation(callingWindow(scope), document, url, member === "replace", entryWindow(scope)),
        () => (member === "href" ? failedTo.set : failedTo.execute)(member, "Location"),
      ),
    reload: guarded(() => document.state === "active" && ua.reload(document.navigable, document)),
    open: guarded(() => scope.loading.open()),
    write: guarded((text) => scope.loading.write(text)),
    close: guarded(() => scope.loading.close()),
    styleParsed: (style) => styleParsed(scope, style),
    allowsInline: (...args) => scope.allowsInline(...args),
    mutated() {
      if (document.speculation?.ruleSets.some(hasDocumentRules)) ua.considerSpeculativeLoads(document);
      Rendering.of(scope).requestFrame();
      scope.styleLoads.schedule();
    },
    contentDocument(frame) {
      const content = containerOfFrame(frame)?.navigable.activeDocument;
      return content && isSameOrigin(content.origin, document.origin) ? scope.reach(content).dom : null;
    },
    contentWindow(frame) {
      const container = containerOfFrame(frame);
      return container ? viewOf(callingWindow(scope), container.navigable) : null;
    },
    allowsBase(href) {
      // jsdom asks whenever it works the base URL out again, and one violation is reported once.
      if (judgedBase?.href === href) return judgedBase.isAllowed;
      const [global, url] = [scope.environment, parseUrl(href, document.url) ?? document.url];
      const refused = ua.enforceUrlCsp(global.policyContainer, { global, directive: "base-uri", url }, [url]);
      judgedBase = { href, isAllowed: refused === null };
      return judgedBase.isAllowed;
    },
    get url() {
      return document.url.record;
    },
    get locationHref() {
      return ua.locationHref(document);
    },
    get fallbackBaseURL() {
      return (document.aboutBaseUrl ?? document.url).record;
    },
    get visibilityState() {
      return document.visibility;
    },
    referrer: document.referrer,
    get currentDate() {
      return lastModifiedString(ua.runtime.clock.unixTime, scope.timeZone);
    },
    get cookie() {
      return forPage(
        scope,
        () => readCookies(scope),
        () => failedTo.read("cookie", "Document"),
      ) as string;
    },
    set cookie(line) {
      forPage(
        scope,
        () => writeCookie(scope, line),
        () => failedTo.set("cookie", "Document"),
      );
    },
  };
}
