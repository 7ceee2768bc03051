/** Names that browsers have and a page here lacks. */

function names(text: string): ReadonlySet<string> {
  return new Set(text.trim().split(/\s+/));
}

/** Globals whose absence changes what a page sends or how it goes on, however it looks for them. */
export const FEATURES = names(`
  AudioContext OffscreenCanvas ReportingObserver WebSocketStream
  WebTransport cookieStore createImageBitmap scheduler speechSynthesis visualViewport`);

/** The other globals that scripts name, less those that React and Vue test for to no effect. */
export const OTHER_GLOBALS = names(`
  Accelerometer AudioBuffer AudioDecoder AudioEncoder AudioWorkletNode
  BlobEvent CSSAnimation CSSStyleValue CSSTransition CanvasGradient CanvasPattern
  CanvasRenderingContext2D ClipboardEvent ClipboardItem CloseWatcher CommandEvent DOMMatrix DOMMatrixReadOnly
  DOMPoint DOMPointReadOnly DOMQuad DataTransfer DragEvent EditContext EyeDropper
  Gyroscope Highlight IdleDetector
  ImageBitmap ImageCapture ImageData ImageDecoder LanguageDetector LanguageModel
  MediaError MediaMetadata MediaQueryListEvent MediaRecorder MediaSource MediaStream MediaStreamTrack
  Notification Observable OfflineAudioContext PasswordCredential Path2D PaymentRequest PerformanceLongTaskTiming
  PressureObserver Profiler PublicKeyCredential
  PushManager RTCIceCandidate RTCPeerConnection RTCSessionDescription SVGAElement SVGCircleElement
  SVGForeignObjectElement SVGImageElement SVGMatrix SVGPathElement SVGRectElement SVGTextElement SVGUseElement Sanitizer
  ScrollTimeline SpeechRecognition SpeechSynthesisUtterance Summarizer
  TaskController Temporal TextTrack Touch Translator VTTCue VideoDecoder VideoEncoder VideoFrame ViewTimeline
  WebGL2RenderingContext WebGLRenderingContext WebKitCSSMatrix XSLTProcessor clientInformation showDirectoryPicker
  showOpenFilePicker showSaveFilePicker`);

/** The members of each interface. */
export const MEMBERS: Record<string, ReadonlySet<string>> = {
  Document: names(`caretPositionFromPoint caretRangeFromPoint elementFromPoint elementsFromPoint
    execCommand exitFullscreen hasStorageAccess queryCommandSupported requestStorageAccess
    startViewTransition`),
  ShadowRoot: names("elementFromPoint getHTML setHTMLUnsafe"),
  Element: names(`computedStyleMap getHTML moveBefore
    requestFullscreen requestPointerLock setHTML setHTMLUnsafe`),
  CSS: names("highlights paintWorklet percent px registerProperty"),
  Location: names("ancestorOrigins"),
  Navigator: names(`clipboard connection credentials geolocation getBattery gpu mediaCapabilities mediaDevices
    mediaSession permissions registerProtocolHandler storage userAgentData vibrate wakeLock`),
  Screen: names("orientation"),
  ServiceWorkerRegistration: names(
    "backgroundFetch cookies getNotifications periodicSync pushManager showNotification",
  ),
};

/** Parts of the language that some of the supported versions of Node lack. */
export const NEWER_LANGUAGE = names(`
  AsyncDisposableStack DisposableStack Float16Array Iterator
  Array.fromAsync Error.isError Map.groupBy Map.prototype.getOrInsert Map.prototype.getOrInsertComputed Math.sumPrecise
  Object.groupBy Promise.try RegExp.escape Set.prototype.difference Set.prototype.intersection
  Set.prototype.isDisjointFrom Set.prototype.isSubsetOf Set.prototype.isSupersetOf Set.prototype.symmetricDifference
  Set.prototype.union Uint8Array.fromBase64 Uint8Array.fromHex Uint8Array.prototype.toBase64 Uint8Array.prototype.toHex`);
