import { atob, btoa } from "node:buffer";
import { isSameOrigin } from "../../infra/origin.ts";
import { Crypto } from "../crypto/crypto.ts";
import { CryptoKey } from "../crypto/keys.ts";
import { SubtleCrypto } from "../crypto/subtle.ts";
import { FormData } from "../fetch/form-data.ts";
import { Headers } from "../fetch/headers.ts";
import { exposeFetch, exposeFetchLater } from "../fetch/methods.ts";
import { Request } from "../fetch/request.ts";
import { Response } from "../fetch/response.ts";
import { XMLHttpRequest, XMLHttpRequestEventTarget, XMLHttpRequestUpload } from "../fetch/xhr.ts";
import { exposeInterfaces, exposeSingleton } from "../idl/interface.ts";
import { defineOperation, exposeMembers } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { exposeIndexedDb } from "../indexeddb/factory.ts";
import { Signal } from "../jsdom/events.ts";
import { extendDomInterface } from "../jsdom/interfaces.ts";
import type { AnyFunction } from "../realm/realm.ts";
import { DomError, type Scope } from "../scope.ts";
import { runClassicScript } from "../scripts/classic.ts";
import { Modules } from "../scripts/modules.ts";
import { exposeServiceWorkers } from "../service-workers/container.ts";
import { Blob, File } from "./blob.ts";
import { exposeCaches } from "./caches.ts";
import { CompressionStream, DecompressionStream } from "./compression.ts";
import { exposeConsole } from "./console.ts";
import { checkEval, exposeCsp } from "./csp.ts";
import { TextDecoder, TextDecoderStream, TextEncoder, TextEncoderStream } from "./encoding.ts";
import { EventSource } from "./event-source.ts";
import { FileReader } from "./file-reader.ts";
import { makeLanguageDeterministic } from "./language.ts";
import { Lock, LockManager } from "./locks.ts";
import { BroadcastChannel, MessageChannel, MessagePort } from "./messaging.ts";
import { exposePerformance } from "./performance.ts";
import { exposePerformanceObserver } from "./performance-observer.ts";
import { QuotaExceededError } from "./quota-exceeded-error.ts";
import { exposeStreams } from "./streams.ts";
import { serialize, serializeOptions } from "./structured-clone.ts";
import { exposeTimers } from "./timers.ts";
import { URL, URLSearchParams } from "./url.ts";
import { URLPattern } from "./url-pattern.ts";
import { WebSocket } from "./web-socket.ts";

const INTERFACES = [
  Blob,
  BroadcastChannel,
  CompressionStream,
  Crypto,
  DecompressionStream,
  EventSource,
  File,
  FileReader,
  FormData,
  Headers,
  MessageChannel,
  MessagePort,
  QuotaExceededError,
  Request,
  Response,
  TextDecoder,
  TextDecoderStream,
  TextEncoder,
  TextEncoderStream,
  URL,
  URLPattern,
  URLSearchParams,
  WebSocket,
  XMLHttpRequest,
  XMLHttpRequestEventTarget,
  XMLHttpRequestUpload,
];

function base64(convert: (text: string) => string, verb: string): (text: string) => string {
  return (text) => {
    const fault = /[^\0-\xff]/.test(text)
      ? "contains characters outside of the Latin1 range"
      : "is not correctly encoded";
    try {
      return convert(text);
    } catch {
      throw new DomError("InvalidCharacterError", `The string to be ${verb} ${fault}.`);
    }
  };
}

/** Only a window of the tab's own origin counts, as if none were given the `cross-origin-isolated` permission. */
function isCrossOriginIsolated({ environment }: Scope): boolean {
  const top = environment.document?.navigable.tab.navigable.activeDocument;
  return top?.openerPolicy === "same-origin-plus-coep" && isSameOrigin(top.origin, environment.origin);
}

/** What windows and workers both have. https://html.spec.whatwg.org/multipage/webappapis.html#windoworworkerglobalscope */
export function exposeCommonApis(scope: Scope): void {
  const members = {
    origin: scope.environment.origin.serialized,
    isSecureContext: scope.environment.isSecureContext,
    crossOriginIsolated: isCrossOriginIsolated(scope),
    atob: base64(atob, "decoded"),
    btoa: base64(btoa, "encoded"),
    reportError: (error: unknown) => scope.reportException(error),
    queueMicrotask: (callback: AnyFunction) => scope.queueMicrotask(() => scope.call(callback, undefined)),
    structuredClone: (value: unknown, { transfer }: { transfer?: object[] }) =>
      serialize(value, transfer)(scope).value,
  };
  exposeMembers(scope, members, {
    replaceable: ["origin"],
    attributes: ["isSecureContext", "crossOriginIsolated"],
    operations: {
      atob: [idl.DOMString],
      btoa: [idl.DOMString],
      reportError: [idl.any],
      queueMicrotask: [idl.callback],
      structuredClone: [idl.any, serializeOptions],
    },
  });
  makeLanguageDeterministic(scope);
  exposeCsp(scope);
  Modules.exposeImportHook(scope);
  exposeInterfaces(scope, ...INTERFACES);
  if (scope.environment.isSecureContext) exposeInterfaces(scope, CryptoKey, Lock, LockManager, SubtleCrypto);
  exposeSingleton(scope, "crypto", () => new Crypto(scope));
  exposeTimers(scope, (source) => checkEval(scope, source) && runClassicScript(scope, { source }));
  for (const expose of [
    exposeCaches,
    exposeConsole,
    exposeStreams,
    exposeFetch,
    exposeFetchLater,
    exposeIndexedDb,
    exposePerformance,
    exposePerformanceObserver,
    exposeServiceWorkers,
    exposeSignalTimeout,
  ])
    expose(scope);
}

/** jsdom's own goes through the page's `setTimeout`. */
function exposeSignalTimeout(scope: Scope): void {
  extendDomInterface(scope, "AbortSignal", (_, interfaceObject) =>
    defineOperation(scope, interfaceObject, "timeout", 1, (_self, [delay]) => {
      const signal = Signal.create(scope);
      scope.startTimer(idl.enforcedSize(delay), () =>
        signal.abort(scope.domException("TimeoutError", "signal timed out")),
      );
      return signal.wrapper;
    }),
  );
}
