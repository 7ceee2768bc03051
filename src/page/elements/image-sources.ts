import { isSupportedImageType } from "../../infra/mime.ts";
import { VIEWPORT } from "../../infra/viewport.ts";
import type { Attributes } from "../jsdom/nodes.ts";
import { splitOutsideBrackets } from "../style/syntax.ts";
import { matchesMedia, pixelsOf } from "../window/media.ts";

/** https://html.spec.whatwg.org/multipage/images.html#parse-a-sizes-attribute */
function sourceSize(sizes: string | null): number {
  for (const size of splitOutsideBrackets(sizes ?? "", ",")) {
    const words = splitOutsideBrackets(size, " ");
    const width = pixelsOf(words.pop() ?? "");
    if (width >= 0 && matchesMedia(words.join(" "))) return width;
  }
  return VIEWPORT.width;
}

/** The candidate that best suits a screen of density 1. */
export function bestForScreen<Candidate extends { density: number }>(
  candidates: Candidate[],
): Candidate | undefined {
  const sorted = candidates.toSorted((a, b) => a.density - b.density);
  return sorted.find(({ density }) => density >= 1) ?? sorted.at(-1);
}

export function chooseFromSourceSet(
  sourceSet: string | null,
  sizes: string | null,
  fallback: string | null,
): string | null {
  const candidates = [...(sourceSet ?? "").matchAll(/([^\s,]\S*?)(?:,+(?:\s|$)|\s+([^,]*)|$)/g)].map(
    ([, url = "", descriptor = ""]) => {
      const [, number = "1", unit] = /^([\d.]+)([wx])/.exec(descriptor) ?? [];
      return { url, unit, density: Number(number) / (unit === "w" ? sourceSize(sizes) : 1) };
    },
  );
  if (fallback && !candidates.some(({ unit }) => unit === "w"))
    candidates.push({ url: fallback, unit: "x", density: 1 });
  return bestForScreen(candidates)?.url ?? fallback;
}

/** `sources` are those before the image in its `<picture>`. https://html.spec.whatwg.org/multipage/images.html#select-an-image-source */
export function sourceAmong(sources: Attributes[], image: Attributes): string | null {
  const source = sources.find(
    (each) =>
      each.getAttribute("srcset") &&
      matchesMedia(each.getAttribute("media")) &&
      isSupportedImageType(each.getAttribute("type") ?? ""),
  );
  const chosen = source ?? image;
  const fallback = source ? null : image.getAttribute("src");
  return chooseFromSourceSet(chosen.getAttribute("srcset"), chosen.getAttribute("sizes"), fallback);
}

/** `sources` are null outside a `<picture>`. */
export function isImageSet(image: Attributes, sources: Attributes[] | null): boolean {
  return sources !== null || image.hasAttribute("srcset");
}

export function isLazy(image: Attributes): boolean {
  return image.getAttribute("loading")?.toLowerCase() === "lazy";
}
