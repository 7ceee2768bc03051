import type { Agent } from "../../agent/agent.ts";
import type { Environment } from "../../agent/environment.ts";
import type { ElementLoad } from "../../fetch/elements.ts";
import type { Destination } from "../../fetch/request.ts";
import { responseUrl, unfiltered } from "../../fetch/response.ts";
import type { Document, Navigable } from "../../navigables/records.ts";
import { speculationOf } from "../../speculation/records.ts";
import { hasDocumentRules } from "../../speculation/rules.ts";
import type { AppendedElement, Elements, PointerAction } from "../pages.ts";
import { BareSiblings } from "./bare-siblings.ts";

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

function appendRules(ua: Agent, document: Document, text: string): AppendedElement {
  const ruleSet = ua.addInlineRuleSet(document, text);
  return {
    state: "loaded",
    navigable: null,
    remove: () => ruleSet && ua.unregisterRuleSet(document, ruleSet),
  };
}

function appendOther(
  ua: Agent,
  document: Document,
  tag: string,
  attributes: Attributes,
  text: string,
): AppendedElement {
  if (tag === "iframe") return appendFrame(ua, document, attributes);
  if (attributes.type === "speculationrules") return appendRules(ua, document, text);
  return startLoad(ua, document.environment, {
    url: attributes.src ?? attributes.href ?? "",
    destination: destinations[attributes.rel ?? tag] ?? "",
    hint: attributes.rel === "prefetch" ? "prefetch" : undefined,
    crossOrigin: attributes.crossorigin,
    referrerPolicy: attributes.referrerpolicy,
    integrity: tag === "img" ? null : attributes.integrity,
  });
}

/** Elements for documents that have no DOM. Each goes straight to the algorithm that a real one would call. */
export class BareElements implements Elements {
  readonly #siblings = new BareSiblings();
  readonly #frames = new Map<Navigable, AppendedElement>();

  append(ua: Agent, document: Document, tag: string, attributes: Attributes, text = ""): AppendedElement {
    if (tag === "a") {
      this.#siblings.place(ua, document);
      const link = ua.appendLink(document, attributes);
      return { state: "loaded", navigable: null, remove: () => ua.removeLink(document, link) };
    }
    const detach = this.#siblings.append(ua, document, tag, attributes);
    const element = appendOther(ua, document, tag, attributes, text);
    const remove = element.remove.bind(element);
    element.remove = () => {
      detach();
      remove();
      if (document.speculation?.ruleSets.some(hasDocumentRules)) ua.considerSpeculativeLoads(document);
    };
    if (element.navigable) this.#frames.set(element.navigable, element);
    return element;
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

  removeFrame(_ua: Agent, frame: Navigable): void {
    this.#frames.get(frame)?.remove();
  }

  startWorker(ua: Agent, owner: Environment, url: string, name: string): void {
    ua.fetchElementResource(owner, { url, destination: "worker" }, ({ ok, response }) => {
      const finalUrl = responseUrl(unfiltered(response));
      if (ok && finalUrl)
        ua.setUpWorkerEnvironment(owner, { kind: "dedicated-worker", name, url: finalUrl, response });
    });
  }
}
