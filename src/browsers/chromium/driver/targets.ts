import type { CDPSession, Protocol } from "puppeteer-core";
import { removeItem } from "../../../infra/lists.ts";
import { BadInput } from "../../../scenario/bad-input.ts";
import { HELD } from "../../driving/view.ts";
import { ignore, until } from "../../driving/waiting.ts";
import { Stalled } from "../../observation.ts";
import { type Description, REPORT } from "../../page-script.ts";
import { ServiceWorkers } from "./service-workers.ts";

type TargetInfo = Protocol.Target.TargetInfo;

/** Chromium never stops a service worker that DevTools is attached to. */
const ALL_BUT_SERVICE_WORKERS: Protocol.Target.FilterEntry[] = [
  { type: "service_worker", exclude: true },
  {},
];

export interface Told {
  readonly frame: Protocol.Page.Frame;
  readonly named: Description["named"];
}

/** A tab, a page in it, a frame in a process of its own, or a worker, as DevTools shows it. */
export class Target {
  readonly session: CDPSession;
  readonly parent: Target | null;
  info: TargetInfo;
  children: Target[] = [];
  /** The main world of each frame. */
  readonly contexts = new Map<string, number>();
  /** Each frame as it last told of itself, which it does even while it cannot be asked. */
  readonly frames = new Map<string, Told>();
  /** The frames that are loading. */
  readonly loading = new Set<string>();
  /** The documents, by loader id, that came back from the back/forward cache. */
  readonly restored = new Set<string>();
  /** The latest status of each speculative load, by loader id, action and URL. */
  readonly preloads = new Map<string, string>();
  hasCrashed = false;
  /** For a worker, whether its script has come. To ask it anything sooner crashes its process. */
  isRunning = false;
  /** All the children that it has had. */
  readonly adopted: Target[] = [];
  #pings = 0;
  readonly #touch: () => void;

  constructor(session: CDPSession, info: TargetInfo, parent: Target | null, touch: () => void) {
    this.session = session;
    this.info = info;
    this.parent = parent;
    this.#touch = touch;
    session.on("Target.attachedToTarget", (event) => this.#adopt(event));
    session.on("Target.detachedFromTarget", ({ sessionId }) => {
      const gone = this.children.find((child) => child.session.id() === sessionId);
      this.children = this.children.filter((child) => child !== gone);
      if (gone) touch();
    });
    session.on("Target.targetInfoChanged", ({ targetInfo }) => {
      const child = this.children.find(({ info }) => info.targetId === targetInfo.targetId);
      if (child) child.info = targetInfo;
    });
  }

  /** A tab's page, as opposed to those that it prerenders. */
  get page(): Target | undefined {
    return this.children.findLast(({ info }) => info.type === "page" && !info.subtype);
  }

  get withDescendants(): Target[] {
    return [this, ...this.children.flatMap((child) => child.withDescendants)];
  }

  async attachChildren(filter = ALL_BUT_SERVICE_WORKERS): Promise<void> {
    await this.session.send("Target.setAutoAttach", {
      autoAttach: true,
      waitForDebuggerOnStart: true,
      flatten: true,
      filter,
    });
  }

  /** DevTools holds back the commands for a process's top frame for as long as that frame is navigating. */
  get isHeld(): boolean {
    return this.#pings > 0;
  }

  /** Sends a command that does nothing, to learn when commands get through again. */
  ping(): void {
    this.#pings++;
    const answered = () => {
      this.#pings--;
      this.#touch();
    };
    this.session.send("Runtime.getIsolateId", undefined, { timeout: 0 }).then(answered, answered);
  }

  async use<Result>(steps: (session: CDPSession) => Promise<Result>): Promise<Result> {
    const isNavigating = this.loading.has(this.info.targetId);
    if (!(await until(() => !this.isHeld, isNavigating ? 3000 : 20_000))) throw new Stalled(HELD);
    // A command that crashes its process is never answered.
    return new Promise((resolve, reject) => {
      const crashed = () => reject(new Stalled("the browser's page crashed"));
      this.session.on("Inspector.targetCrashed", crashed);
      steps(this.session)
        .finally(() => this.session.off("Inspector.targetCrashed", crashed))
        .then(resolve, reject);
    });
  }

  #adopt({ sessionId, targetInfo }: Protocol.Target.AttachedToTargetEvent): void {
    const session = this.session.connection()?.session(sessionId);
    if (!session) return;
    const child = new Target(session, targetInfo, this, this.#touch);
    this.children.push(child);
    this.adopted.push(child);
    this.#touch();
    const started = [child.attachChildren(), ...child.#listen()];
    const resume = () => session.send("Runtime.runIfWaitingForDebugger");
    // A tab waits for its page's listeners to be in place. The others get their commands in order anyway.
    void Promise.allSettled([...started, targetInfo.type === "tab" ? started[0]?.then(resume) : resume()]);
  }

  #listen(): Promise<unknown>[] {
    const { session, info } = this;
    if (info.type === "worker") {
      session.once("Inspector.workerScriptLoaded", () => {
        this.isRunning = true;
        this.#touch();
      });
      return [session.send("Runtime.enable")];
    }
    if (info.type !== "page" && info.type !== "iframe") return [];
    this.#followContexts();
    this.#followFrames();
    this.#followLoading();
    this.#followPreloads();
    session.on("Inspector.targetCrashed", () => (this.hasCrashed = true));
    session.on("Inspector.targetReloadedAfterCrash", () => (this.hasCrashed = false));
    session.on("Page.javascriptDialogOpening", ({ type }) => {
      session.send("Page.handleJavaScriptDialog", { accept: type === "beforeunload" }).catch(ignore);
    });
    const enabled = [
      session.send("Page.enable"),
      session.send("Runtime.enable"),
      session.send("Runtime.addBinding", { name: REPORT }),
    ];
    return info.type === "page" ? [...enabled, session.send("Preload.enable")] : enabled;
  }

  #followContexts(): void {
    const { session, contexts } = this;
    session.on("Runtime.executionContextCreated", ({ context: { id, auxData } }) => {
      if (auxData?.isDefault) contexts.set(auxData.frameId, id);
    });
    session.on("Runtime.executionContextDestroyed", ({ executionContextId }) => {
      for (const [frame, id] of contexts) if (id === executionContextId) contexts.delete(frame);
    });
    session.on("Runtime.executionContextsCleared", () => contexts.clear());
  }

  #followFrames(): void {
    const { session, frames, contexts } = this;
    const blank = (id: string, parentId?: string) => ({
      frame: { id, parentId, url: "about:blank" } as Protocol.Page.Frame,
      named: [],
    });
    if (this.info.type === "page") frames.set(this.info.targetId, blank(this.info.targetId));
    session.on("Page.frameAttached", ({ frameId, parentFrameId }) =>
      frames.set(frameId, blank(frameId, parentFrameId)),
    );
    session.on("Page.frameDetached", ({ frameId }) => frames.delete(frameId));
    session.on("Page.frameNavigated", ({ frame }) => {
      if (frame.id === this.info.targetId) frames.clear();
      frames.set(frame.id, { frame, named: [] });
    });
    session.on("Runtime.bindingCalled", ({ executionContextId, payload }) => {
      for (const [id, told] of frames)
        if (contexts.get(id) === executionContextId) frames.set(id, { ...told, named: JSON.parse(payload) });
    });
  }

  #followLoading(): void {
    const { session, loading } = this;
    const touch = this.#touch;
    session.on("Page.frameStartedNavigating", ({ frameId, navigationType }) => {
      if (!/samedocument/i.test(navigationType)) loading.add(frameId);
      if (frameId === this.info.targetId) this.ping();
      touch();
    });
    for (const event of ["Page.frameStoppedLoading", "Page.frameDetached"] as const) {
      session.on(event, ({ frameId }) => {
        loading.delete(frameId);
        touch();
      });
    }
    session.on("Page.frameRequestedNavigation", touch);
    session.on("Page.frameNavigated", ({ frame, type }) => {
      if (type === "BackForwardCacheRestore") {
        this.restored.add(frame.loaderId);
        this.attachChildren().catch(ignore);
      }
      touch();
    });
  }

  #followPreloads(): void {
    const note = (
      { key, status }: { key: Protocol.Preload.PreloadingAttemptKey; status: string },
      action: string,
    ) => {
      this.preloads.set(`${key.loaderId} ${action} ${key.url.replace(/#.*/, "")}`, status);
      this.#touch();
    };
    this.session.on("Preload.prefetchStatusUpdated", (event) => note(event, "prefetch"));
    this.session.on("Preload.prerenderStatusUpdated", (event) => note(event, "prerender"));
  }
}

/** Every tab but the blank one that keeps the browser open. */
export class Tabs {
  readonly root: CDPSession;
  /** A session that outlives every scenario. */
  readonly blankPage: CDPSession;
  readonly #top: Target;
  readonly #before: Set<string>;
  readonly #workers = new ServiceWorkers();
  #lastTold = 0;

  private constructor(root: CDPSession, blankPage: CDPSession, before: TargetInfo[]) {
    const touch = () => void (this.#lastTold = performance.now());
    this.root = root;
    this.blankPage = blankPage;
    this.#top = new Target(root, { type: "browser" } as TargetInfo, null, touch);
    this.#before = new Set(before.map(({ targetId }) => targetId));
  }

  static async watch(root: CDPSession): Promise<Tabs> {
    const { targetInfos } = await root.send("Target.getTargets", { filter: [{}] });
    const blank = targetInfos.find(({ type }) => type === "page");
    if (blank === undefined) throw new BadInput("the browser started with no tab");
    const { sessionId } = await root.send("Target.attachToTarget", {
      targetId: blank.targetId,
      flatten: true,
    });
    const tabs = new Tabs(root, root.connection()?.session(sessionId) ?? root, targetInfos);
    await tabs.#top.attachChildren([{ type: "tab" }]);
    await tabs.#workers.watch(tabs.blankPage);
    return tabs;
  }

  /** When DevTools last told of anything, or until when something is known to be going on. */
  get lastActive(): number {
    return Math.max(this.#lastTold, this.#workers.lastActive);
  }

  get all(): Target[] {
    return this.#top.children.filter((tab) => this.#isOurs(tab));
  }

  /** The tabs that have opened since the last call, though they may have closed again. */
  takeNew(): Target[] {
    const { adopted } = this.#top;
    const shown = adopted.filter((tab) =>
      tab.adopted.some(({ info }) => info.type === "page" && !info.subtype),
    );
    for (const tab of shown) removeItem(adopted, tab);
    return shown.filter((tab) => this.#isOurs(tab));
  }

  #isOurs({ info }: Target): boolean {
    return !this.#before.has(info.targetId) && !info.url.startsWith("chrome");
  }
}
