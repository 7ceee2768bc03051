// The ways of leaving a page, as a scenario's steps.
import type { Route, Step } from "../../scenario/types.ts";

export const exitNames = [
  "close",
  "reload",
  "link",
  "typed-url",
  "back-forward",
  "discard",
  "crash",
  "offline",
  "quit",
] as const;

export type ExitName = (typeof exitNames)[number];

export const networkNames = ["instant", "slow"] as const;

export type NetworkName = (typeof networkNames)[number];

/** A blank page on another site. */
export const ELSEWHERE = "https://elsewhere.example/";

export const elsewhereRoute: Route = { url: ELSEWHERE, responses: [{}] };

const LINK = "the link out";

/** What the user does. A move ends with the next. */
export interface Move {
  /** `leave` takes the page from the user's sight, `return` shows it or loads it again, and `linger` does neither. */
  readonly kind: "leave" | "return" | "linger";
  readonly steps: readonly Step[];
}

export interface Way {
  readonly tab: string;
  /** The selector of one of the page's own links. Without it, a link to another site is added to the page. */
  readonly link?: string | undefined;
  /** How long the user stays where a page is shown, and how long a last request has to arrive. */
  readonly stay: number;
  /** How long a tab is hidden or offline, and how long the user is away before going back. */
  readonly pause: number;
}

/** A real Chromium lasts for some tens of milliseconds after its last tab has closed. */
const BEFORE_QUITTING = 10;

const wait = (duration: number): Step => ({ verb: "wait", duration });
const leave = (...steps: Step[]): Move => ({ kind: "leave", steps });
const linger = (...steps: Step[]): Move => ({ kind: "linger", steps });
const comeBack = (...steps: Step[]): Move => ({ kind: "return", steps });

function followLink({ tab, link }: Way): Step[] {
  if (link !== undefined) return [{ verb: "click", selector: link, in: tab }];
  return [
    { verb: "link", url: ELSEWHERE, target: "_self", in: tab, as: LINK },
    { verb: "click", selector: LINK, in: tab },
  ];
}

const ways: Record<ExitName, (way: Way) => Move[]> = {
  close: ({ tab, stay }) => [leave({ verb: "close", tab }, wait(stay))],
  reload: ({ tab, stay }) => [leave({ verb: "reload", tab }, wait(stay))],
  link: (way) => [leave(...followLink(way), wait(way.stay))],
  "typed-url": ({ tab, stay }) => [leave({ verb: "goto", url: ELSEWHERE, in: tab }, wait(stay))],
  "back-forward": (way) => [
    leave(...followLink(way), wait(way.pause)),
    comeBack({ verb: "back", tab: way.tab }, wait(way.stay)),
    leave({ verb: "forward", tab: way.tab }, wait(way.stay)),
  ],
  discard: ({ tab, stay, pause }) => [
    leave({ verb: "hide", tab }, wait(pause), { verb: "discard", tab }, wait(stay)),
  ],
  crash: ({ tab, stay }) => [leave({ verb: "crash", tab }, wait(stay))],
  offline: ({ tab, stay, pause }) => [
    linger({ verb: "offline" }, wait(pause), { verb: "online" }, wait(stay)),
    leave({ verb: "close", tab }, wait(stay)),
  ],
  quit: ({ tab }) => [leave({ verb: "close", tab }, wait(BEFORE_QUITTING), { verb: "quit" })],
};

export function movesOf(exit: ExitName, way: Way): Move[] {
  return ways[exit](way);
}

/** Whether the tab is still there after these steps, if only as a crashed one. */
export function keepsTab(steps: readonly Step[]): boolean {
  return steps.every(({ verb }) => verb !== "close");
}
