import { languagesOf } from "../../infra/locale.ts";
import { bodyInit, type PageBodyInit } from "../fetch/body-init.ts";
import { sendBeacon } from "../fetch/methods.ts";
import { defineInterface, PlatformObject } from "../idl/interface.ts";
import { defineAccessor } from "../idl/members.ts";
import * as idl from "../idl/types.ts";
import { windowParts } from "../jsdom/globals.ts";
import type { Scope } from "../scope.ts";
import { addServiceWorkerAttribute } from "../service-workers/container.ts";
import type { WindowScope } from "../window/window-scope.ts";
import { watchMembers } from "./absent-apis.ts";
import { LockManager } from "./locks.ts";

/** The same on every machine. https://html.spec.whatwg.org/multipage/system-state.html#the-navigator-object */
abstract class CommonNavigator extends PlatformObject {
  readonly appCodeName = "Mozilla";
  readonly appName = "Netscape";
  readonly userAgent: string = this.scope.ua.environmentDefaultUserAgent(this.scope.environment);
  /** https://html.spec.whatwg.org/multipage/system-state.html#concept-navigator-compatibility-mode */
  protected readonly isGecko: boolean = this.userAgent.includes(" Gecko/");
  readonly appVersion: string = this.isGecko ? "5.0 (X11)" : this.userAgent.slice("Mozilla/".length);
  readonly platform = "Linux x86_64";
  readonly product = "Gecko";
  readonly language: string = this.scope.ua.settings.locale;
  readonly languages: object = Object.freeze(this.scope.createArray(languagesOf(this.language)));
  readonly hardwareConcurrency = 4;

  get onLine(): boolean {
    return this.scope.ua.online;
  }
}

export class WorkerNavigator extends CommonNavigator {}

/** https://html.spec.whatwg.org/multipage/interaction.html#the-useractivation-interface */
export class UserActivation extends PlatformObject {
  declare readonly scope: WindowScope;

  get isActive(): boolean {
    return this.scope.isActivated;
  }

  get hasBeenActive(): boolean {
    return this.scope.browser.activations.has(this.scope.document);
  }
}

export class Navigator extends CommonNavigator {
  readonly productSub: string = this.isGecko ? "20100101" : "20030107";
  readonly vendor: string = this.isGecko ? "" : "Google Inc.";
  readonly vendorSub = "";
  readonly cookieEnabled = true;
  readonly doNotTrack = null;
  readonly webdriver = false;
  readonly maxTouchPoints = 0;
  readonly pdfViewerEnabled = false;
  readonly plugins: object = windowParts.instance(this.scope, "PluginArray");
  readonly mimeTypes: object = windowParts.instance(this.scope, "MimeTypeArray");
  readonly userActivation: UserActivation = new UserActivation(this.scope);

  javaEnabled(): boolean {
    return false;
  }

  sendBeacon(url: string, data: PageBodyInit | null): boolean {
    return sendBeacon(this.scope, url, data);
  }
}

function extend(scope: Scope, prototype: object): void {
  if (scope.environment.isSecureContext)
    defineAccessor(scope, prototype, "locks", () => scope.once(LockManager, () => new LockManager(scope)));
  addServiceWorkerAttribute(scope, prototype);
  watchMembers(scope, "Navigator", prototype);
}

const common = [
  "appCodeName",
  "appName",
  "appVersion",
  "userAgent",
  "platform",
  "product",
  "language",
  "languages",
  "hardwareConcurrency",
  "onLine",
] as const;

defineInterface(UserActivation, { name: "UserActivation", attributes: ["isActive", "hasBeenActive"] });
defineInterface(WorkerNavigator, {
  name: "WorkerNavigator",
  extend,
  attributes: [...common],
});
defineInterface(Navigator, {
  name: "Navigator",
  extend,
  attributes: [
    ...common,
    "productSub",
    "vendor",
    "vendorSub",
    "cookieEnabled",
    "doNotTrack",
    "webdriver",
    "maxTouchPoints",
    "pdfViewerEnabled",
    "plugins",
    "mimeTypes",
    "userActivation",
  ],
  operations: { javaEnabled: [], sendBeacon: [idl.USVString, idl.optional(bodyInit, null)] },
});
