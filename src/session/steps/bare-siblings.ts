import type { Agent } from "../../agent/agent.ts";
import { getOrCreate, removeItem } from "../../infra/lists.ts";
import type { Document } from "../../navigables/records.ts";
import { speculationOf } from "../../speculation/records.ts";

interface Sibling {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
  detach?: () => void;
}

/** A response that is no markup is shown in one element. */
function builtIn(ua: Agent, { arrival, isErrorPage }: Document): Sibling[] {
  const essence =
    arrival && !isErrorPage ? ua.extractMimeType(arrival.response.headerList)?.essence : undefined;
  return essence === undefined || /^text\/html$|[/+]xml$/.test(essence)
    ? []
    : [{ tag: "pre", attributes: {} }];
}

/** The elements beside the links of documents that have no DOM. Most documents never get a link, so these wait here for one. */
export class BareSiblings {
  readonly #waiting = new Map<Document, Sibling[]>();

  /** Gives what removes it. */
  append(ua: Agent, document: Document, tag: string, attributes: Sibling["attributes"]): () => void {
    const sibling: Sibling = { tag, attributes };
    const waiting = this.#waitingIn(ua, document);
    waiting.push(sibling);
    if (document.speculation !== null) this.place(ua, document);
    return () => {
      removeItem(waiting, sibling);
      sibling.detach?.();
    };
  }

  /** Shows them to the document's selectors. */
  place(ua: Agent, document: Document): void {
    const { plainLinks } = speculationOf(document);
    for (const sibling of this.#waitingIn(ua, document).splice(0))
      sibling.detach = plainLinks.appendSibling(sibling.tag, sibling.attributes);
  }

  #waitingIn(ua: Agent, document: Document): Sibling[] {
    return getOrCreate(this.#waiting, document, () => builtIn(ua, document));
  }
}
