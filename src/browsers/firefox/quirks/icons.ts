import type { IconLink } from "../../../navigables/icons.ts";
import { adjustingRequest } from "../../common/elements.ts";
import type { Quirk } from "../../quirk.ts";

declare module "../../../fetch/elements.ts" {
  interface ElementLoad {
    /** For `tab-icon-and-large-icon`. */
    readonly isIcon?: boolean;
  }
}

declare module "../../../navigables/records.ts" {
  interface Document {
    /** For `tab-icon-and-large-icon`, the URLs of the icons that it linked to when it was last looked at. */
    knownIcons?: ReadonlySet<string>;
  }
}

const TOUCH_RELATIONS = ["apple-touch-icon", "apple-touch-icon-precomposed", "fluid-icon"];
const TAB_WIDTH = 16;
const LARGE_WIDTH = 96;

const isForTouch = ({ relation = "" }: IconLink): boolean => TOUCH_RELATIONS.includes(relation);
const widthOf = ({ sizes }: IconLink): number => Number(/^\s*(\d+)x\d+\b/i.exec(sizes)?.[1] ?? 0);

function hasFormat({ type, url }: IconLink, types: RegExp, extension: string): boolean {
  return type ? types.test(type) : url.replace(/[?#].*/s, "").endsWith(extension);
}

/** The first of these tests that any link passes decides, and of several that pass it the last wins. */
function tabIcon(icons: readonly IconLink[]): IconLink | undefined {
  const nearest = Math.min(...icons.map(widthOf).filter((width) => width >= TAB_WIDTH));
  const tests: ((icon: IconLink) => boolean)[] = [
    (icon) => hasFormat(icon, /^image\/svg\+xml$/, ".svg"),
    (icon) => widthOf(icon) === TAB_WIDTH,
    (icon) => hasFormat(icon, /^image\/(x-icon|vnd\.microsoft\.icon)$/, ".ico"),
    (icon) => widthOf(icon) === nearest,
    () => true,
  ];
  return tests.map((test) => icons.findLast(test)).find(Boolean);
}

function largeIcon(icons: readonly IconLink[]): IconLink | undefined {
  const large = icons.filter((icon) => isForTouch(icon) || widthOf(icon) >= LARGE_WIDTH);
  return large.sort((a, b) => widthOf(b) - widthOf(a))[0];
}

const twoIcons: Quirk = {
  id: "tab-icon-and-large-icon",
  summary:
    "A page gets one icon for its tab, by preference an SVG, and also its largest icon or `apple-touch-icon`. Whatever the HTTP cache has for them will do, even a 404.",
  source: "browser/modules/FaviconLoader.sys.mjs: selectIcons",
  needs: ["any-status-is-stored"],
  algorithms: (base) => ({
    ...adjustingRequest((request, { isIcon }) => {
      if (isIcon) request.cacheMode = "force-cache";
    })(base),

    iconRelations: (ua) => [...base.iconRelations(ua), ...TOUCH_RELATIONS],

    /** Only the links that are new take part in a choice. */
    updateIcon(ua, document, icons, occasion) {
      const added = icons.filter(({ url }) => !document.knownIcons?.has(url));
      document.knownIcons = new Set(icons.map(({ url }) => url));
      const forTab = added.filter((icon) => !isForTouch(icon));
      const fallback = occasion === "load" ? ua.iconCandidates(document, [])[0] : undefined;
      for (const icon of new Set([largeIcon(added), tabIcon(forTab) ?? fallback]))
        if (icon) ua.fetchIcon(document, [{ ...icon, isIcon: true }]);
    },
  }),
};

export const icons = [twoIcons];
