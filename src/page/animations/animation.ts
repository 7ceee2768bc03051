import { defineInterface, instanceOf, PlatformObject, signature } from "../idl/interface.ts";
import * as idl from "../idl/types.ts";
import type { Deferred } from "../realm/realm.ts";
import { DomError, type Scope } from "../scope.ts";
import { nextFrameAfter } from "../window/rendering.ts";
import { KeyframeEffect } from "./effect.ts";

export class DocumentTimeline extends PlatformObject {
  /** The animations that have been played and not canceled, oldest first. */
  readonly animations = new Set<Animation>();

  static of(scope: Scope): DocumentTimeline {
    return scope.once(DocumentTimeline, () => new DocumentTimeline(scope));
  }

  get currentTime(): number {
    return this.scope.now();
  }
}

/** It starts at once, and is found to have finished in the first frame after its end. https://drafts.csswg.org/web-animations-1/#animation */
export class Animation extends PlatformObject {
  id = "";
  #effect: KeyframeEffect | null = null;
  readonly #timeline = DocumentTimeline.of(this.scope);
  timeline: unknown = DocumentTimeline.of(this.scope);
  readonly pending = false;
  readonly replaceState = "active";
  /** Its current time at `#since`, or null while it is idle. */
  #time: number | null = null;
  #since = 0;
  #rate = 1;
  #isPaused = false;
  #finished: Deferred | null = null;
  #hasFinished = false;
  /** Stands for the timer that is waiting for its end. */
  #wait: object | null = null;

  constructor(scope: Scope, effect: KeyframeEffect | null) {
    super(scope);
    this.effect = effect;
  }

  get effect(): KeyframeEffect | null {
    return this.#effect;
  }

  set effect(effect: KeyframeEffect | null) {
    if (this.#effect) this.#effect.player = null;
    this.#effect = effect;
    if (effect) effect.player = this;
    this.update();
  }

  get #end(): number {
    return this.effect?.endTime ?? 0;
  }

  get currentTime(): number | null {
    if (this.#time === null || this.#isPaused) return this.#time;
    const running = this.#time + (this.scope.now() - this.#since) * this.#rate;
    return this.#rate > 0
      ? Math.min(running, Math.max(this.#end, this.#time))
      : Math.max(running, Math.min(0, this.#time));
  }

  set currentTime(time: number | null) {
    this.#isPaused ||= this.#time === null;
    this.#seek(time ?? this.#time);
  }

  get startTime(): number | null {
    return this.#time === null || this.#isPaused ? null : this.#since - (this.#time / this.#rate || 0);
  }

  set startTime(time: number | null) {
    const { currentTime } = this;
    this.#isPaused = time === null;
    this.#seek(time === null ? currentTime : (this.scope.now() - time) * this.#rate);
  }

  get playbackRate(): number {
    return this.#rate;
  }

  set playbackRate(rate: number) {
    const { currentTime } = this;
    this.#rate = rate;
    this.#seek(currentTime);
  }

  get playState(): string {
    if (this.#time === null) return "idle";
    return this.#isPaused ? "paused" : this.#timeLeft() <= 0 ? "finished" : "running";
  }

  get ready(): Promise<unknown> {
    return this.scope.resolved(this.wrapper);
  }

  get finished(): Promise<unknown> {
    this.#finished ??= this.scope.defer();
    if (this.#hasFinished) this.#finished.resolve(this.wrapper);
    return this.#finished.promise;
  }

  /** Whether it is yet to end, or its effect lasts. */
  get isRelevant(): boolean {
    const { playState } = this;
    return (
      playState !== "idle" && (playState !== "finished" || this.effect?.getComputedTiming().progress !== null)
    );
  }

  play(): void {
    const { currentTime } = this;
    const goesOn =
      currentTime !== null && currentTime >= 0 && currentTime <= this.#end && this.#timeLeft() > 0;
    this.#isPaused = false;
    this.#seek(goesOn ? currentTime : this.#rate < 0 ? this.#finiteEnd("play reversed") : 0);
  }

  pause(): void {
    const { currentTime } = this;
    this.#isPaused = true;
    this.#seek(currentTime ?? 0);
  }

  reverse(): void {
    this.playbackRate = -this.#rate;
    this.play();
  }

  updatePlaybackRate(rate: number): void {
    this.playbackRate = rate;
  }

  finish(): void {
    const end = this.#rate < 0 ? 0 : this.#finiteEnd("finish");
    this.#isPaused = false;
    this.#seek(end);
    this.#notifyFinished();
  }

  cancel(): void {
    if (this.#time === null) return;
    const { scope } = this;
    if (this.#finished && !this.#hasFinished) {
      scope.react(this.#finished.promise, undefined, () => {});
      this.#finished.reject(scope.domException("AbortError", "The user aborted a request."));
    }
    this.#finished = null;
    this.#seek(null);
    scope.queueTask(() => this.fire("cancel"));
  }

  persist(): void {}

  commitStyles(): void {
    this.scope.ua.warn("not-modelled", "Animation.commitStyles()");
  }

  /** Call it when its times have changed. */
  update(): void {
    const wait = (this.#wait = {});
    const { playState, scope } = this;
    this.#timeline.animations[playState === "idle" ? "delete" : "add"](this);
    if (playState !== "finished" && this.#hasFinished) [this.#finished, this.#hasFinished] = [null, false];
    const left = Math.max(0, this.#timeLeft());
    if (this.#time === null || this.#isPaused || !Number.isFinite(left)) return;
    const { now } = scope.ua;
    scope.startTimer(
      left && nextFrameAfter(now + left) - now,
      () => this.#wait === wait && this.#notifyFinished(),
    );
  }

  #timeLeft(): number {
    if (this.#rate === 0) return Number.POSITIVE_INFINITY;
    return ((this.#rate > 0 ? this.#end : 0) - (this.currentTime ?? 0)) / this.#rate;
  }

  #finiteEnd(action: string): number {
    if (Number.isFinite(this.#end)) return this.#end;
    throw new DomError("InvalidStateError", `Cannot ${action} Animation with an infinite target effect end.`);
  }

  #seek(time: number | null): void {
    [this.#time, this.#since] = [time, this.scope.now()];
    this.update();
  }

  #notifyFinished(): void {
    if (this.#hasFinished) return;
    this.#hasFinished = true;
    this.#finished?.resolve(this.wrapper);
    if (!this.isRelevant) this.#timeline.animations.delete(this);
    const { now } = this.scope.ua;
    // An event comes with a frame, so that a listener which plays it again lets time pass.
    const delay = this.#since === this.scope.now() ? nextFrameAfter(now) - now : 0;
    this.scope.startTimer(delay, () => this.fire("finish"));
  }
}

const time = idl.nullable(idl.double);

defineInterface(DocumentTimeline, { name: "DocumentTimeline", attributes: ["currentTime"] });

defineInterface(Animation, {
  name: "Animation",
  inherits: "EventTarget",
  construct: signature(
    [idl.optional(idl.nullable(instanceOf(KeyframeEffect)), null)],
    (scope, effect) => new Animation(scope, effect),
  ),
  attributes: ["pending", "playState", "replaceState", "ready", "finished"],
  writable: {
    effect: idl.nullable(instanceOf(KeyframeEffect)),
    timeline: idl.any,
    id: idl.DOMString,
    currentTime: time,
    startTime: time,
    playbackRate: idl.double,
  },
  operations: {
    cancel: [],
    commitStyles: [],
    finish: [],
    pause: [],
    persist: [],
    play: [],
    reverse: [],
    updatePlaybackRate: [idl.double],
  },
  handlers: ["finish", "cancel", "remove"],
});
