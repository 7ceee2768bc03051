import { getOrCreate, removeItem } from "../../infra/lists.ts";
import type { Document } from "../../navigables/records.ts";
import { speculationOf } from "../../speculation/records.ts";

interface Sibling {
  readonly tag: string;
  readonly attributes: Readonly<Record<string, string>>;
  detach?: () => void;
}

/** The elements beside the links of documents that have no DOM. Most documents never get a link, so these wait here for one. */
export class BareSiblings {
  readonly #waiting = new Map<Document, Sibling[]>();

  /** Gives what removes it. */
  append(document: Document, tag: string, attributes: Sibling["attributes"]): () => void {
    const sibling: Sibling = { tag, attributes };
    const waiting = getOrCreate(this.#waiting, document, () => []);
    waiting.push(sibling);
    if (document.speculation !== null) this.place(document);
    return () => {
      removeItem(waiting, sibling);
      sibling.detach?.();
    };
  }

  /** Shows them to the document's selectors. */
  place(document: Document): void {
    const { plainLinks } = speculationOf(document);
    for (const sibling of this.#waiting.get(document)?.splice(0) ?? [])
      sibling.detach = plainLinks.appendSibling(sibling.tag, sibling.attributes);
  }
}
