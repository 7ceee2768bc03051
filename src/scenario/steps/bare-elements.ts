import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import type { ElementLoad } from "../../fetch/elements.ts";
import type { Destination } from "../../fetch/request.ts";
import { responseUrl, unfiltered } from "../../fetch/response.ts";
import type { Document, Navigable } from "../../navigables/records.ts";
import { speculationOf } from "../../speculation/records.ts";
import type { AppendedElement, Elements, PointerAction } from "../pages.ts";

type Attributes = Record<string, string>;

/** By tag, or for a `<link>`, by relation. */
const destinations: Record<string, Destination> = {
  img: "image",
  script: "script",
  stylesheet: "style",
  "compression-dictionary": "compression-dictionary",
};

/** Removing such an element does not stop its fetch. */
export function startLoad(ua: Agent, client: Environment, load: ElementLoad): AppendedElement {
  const element = { state: "pending" as AppendedElement["state"], navigable: null, remove() {} };
  const controller = ua.fetchElementResource(client, load, ({ ok }) => {
    element.state = ok ? "loaded" : "failed";
  });
  // A `<link>` whose URL is empty or does not parse fires no event.
  const isLink =
    load.hint !== undefined || load.destination === "style" || load.destination === "compression-dictionary";
  if (controller === null && !isLink) element.state = "failed";
  return element;
}

function appendFrame(
  ua: Agent,
  document: Document,
  { name, src, allow, sandbox, referrerpolicy }: Attributes,
): AppendedElement {
  const container = ua.createChildNavigable(document, name ?? ua.nextName("frame"), {
    src,
    allow,
    sandbox,
    referrerPolicy: referrerpolicy,
  });
  container.navigable.targetName = name ?? "";
  ua.processIframeAttributes(container, true);
  return {
    state: "loaded",
    navigable: container.navigable,
    remove: () => ua.destroyChildNavigable(container),
  };
}

/** Elements for documents that have no DOM. Each goes straight to the algorithm that a real one would call. */
export class BareElements implements Elements {
  append(ua: Agent, document: Document, tag: string, attributes: Attributes, text = ""): AppendedElement {
    if (tag === "iframe") return appendFrame(ua, document, attributes);
    if (tag === "a") {
      const link = ua.appendLink(document, attributes);
      return { state: "loaded", navigable: null, remove: () => ua.removeLink(document, link) };
    }
    if (attributes.type === "speculationrules") {
      const detach = speculationOf(document).plainLinks.appendSibling(tag, attributes);
      const ruleSet = ua.addInlineRuleSet(document, text);
      return {
        state: "loaded",
        navigable: null,
        remove() {
          detach();
          if (ruleSet) ua.unregisterRuleSet(document, ruleSet);
        },
      };
    }
    return startLoad(ua, document.environment, {
      url: attributes.src ?? attributes.href ?? "",
      destination: destinations[attributes.rel ?? tag] ?? "",
      hint: attributes.rel === "prefetch" ? "prefetch" : undefined,
      crossOrigin: attributes.crossorigin,
      referrerPolicy: attributes.referrerpolicy,
      integrity: tag === "img" ? null : attributes.integrity,
    });
  }

  point(
    ua: Agent,
    document: Document,
    action: PointerAction,
    selector: string,
  ): ReturnType<Elements["point"]> {
    const { plainLinks } = speculationOf(document);
    if (!plainLinks.isValidSelector(selector)) return "bad-selector";
    const link = plainLinks.links().find((candidate) => candidate.matches(selector));
    if (link === undefined) {
      if (!["html", "body"].includes(selector)) return "no-match";
      ua.movePointer(document, null);
    } else if (action === "hover") ua.movePointer(document, link);
    else if (action === "press") ua.pressLink(document, link);
    else ua.clickLink(document, link);
    return "done";
  }

  setFrameSource(ua: Agent, { container }: Navigable, url: string): void {
    if (container === null) return;
    container.src = url;
    ua.processIframeAttributes(container, false);
  }

  removeFrame(ua: Agent, { container }: Navigable): void {
    if (container !== null) ua.destroyChildNavigable(container);
  }

  startWorker(ua: Agent, owner: Environment, url: string, name: string): void {
    ua.fetchElementResource(owner, { url, destination: "worker" }, ({ ok, response }) => {
      const finalUrl = responseUrl(unfiltered(response));
      if (ok && finalUrl)
        ua.setUpWorkerEnvironment(owner, { kind: "dedicated-worker", name, url: finalUrl, response });
    });
  }
}
