import type { CDPSession } from "puppeteer-core";

/**
 * A worker that replaces another may be left activating for a second before it gets its event, in case the browser is
 * shutting down. See `ServiceWorkerRegistration::ActivateWaitingVersion`. This allows a little more.
 */
const ACTIVATION_PAUSE = 1200;

/** Follows the life cycles of all service workers, without attaching to any. */
export class ServiceWorkers {
  #lastTold = 0;
  /** By version, when it began to activate. */
  readonly #activating = new Map<string, number>();

  /** It is in the future while a worker may be in its pause. */
  get lastActive(): number {
    return Math.max(
      this.#lastTold,
      ...[...this.#activating.values()].map((since) => since + ACTIVATION_PAUSE),
    );
  }

  async watch(session: CDPSession): Promise<void> {
    session.on("ServiceWorker.workerVersionUpdated", ({ versions }) => {
      this.#lastTold = performance.now();
      for (const { versionId, status } of versions) {
        if (status !== "activating") this.#activating.delete(versionId);
        else if (!this.#activating.has(versionId)) this.#activating.set(versionId, this.#lastTold);
      }
    });
    await session.send("ServiceWorker.enable");
  }
}
