import { languagesOf } from "../../../infra/locale.ts";
import type { Switchable } from "../../driving/settings.ts";

type Preferences = Record<string, string | number | boolean>;

/** Every connection goes to the proxy, which looks up no name. Nothing may go round it. */
function loopbackOnly(port: number): Preferences {
  return {
    "network.proxy.type": 1,
    "network.proxy.socks": "127.0.0.1",
    "network.proxy.socks_port": port,
    "network.proxy.socks5_remote_dns": true,
    "network.proxy.allow_hijacking_localhost": true,
    "network.proxy.testing_localhost_is_secure_when_hijacked": true,
    "network.proxy.allow_bypass": false,
    "network.proxy.failover_direct": false,
    "network.dns.disabled": true,
    "network.trr.mode": 5,
    "network.http.http3.enable": false,
    "media.peerconnection.enabled": false,
    "network.protocol-handler.external-default": false,
    "network.protocol-handler.external.mailto": false,
  };
}

/** What Firefox does for itself, which would only cost time. */
const quiet: Preferences = {
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "browser.aboutwelcome.enabled": false,
  "browser.newtab.preload": false,
  "browser.newtabpage.enabled": false,
  "browser.pagethumbnails.capturing_disabled": true,
  "browser.preonboarding.enabled": false,
  "browser.region.update.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "browser.shell.checkDefaultBrowser": false,
  "browser.startup.homepage_override.mstone": "ignore",
  "browser.startup.page": 0,
  "browser.translations.enable": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "devtools.jsonview.enabled": false,
  "dom.push.connection.enabled": false,
  "extensions.update.enabled": false,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.manage-offline-status": false,
  "signon.rememberSignons": false,
  "termsofuse.bypassNotification": true,
  "toolkit.cosmeticAnimations.enabled": false,
  "ui.prefersReducedMotion": 1,
};

/** The text of a profile's `user.js`. */
export function preferencesFor(port: number, { bfcache, thirdPartyCookies, locale }: Switchable): string {
  const preferences: Preferences = {
    // Under automation, Firefox would turn off its cookie partitioning and more that users have.
    "remote.prefs.recommended": false,
    ...loopbackOnly(port),
    ...quiet,
    // Steps name their scheme, open popups with no gesture, and expect each window to act as if it had the focus.
    "dom.security.https_first": false,
    "dom.disable_open_during_load": false,
    "focusmanager.testmode": true,
    // A user who reloads a posted page agrees to post it again.
    "dom.confirm_repost.testing.always_accept": true,
    // Every host is at a loopback address.
    "network.lna.enabled": false,
    "intl.accept_languages": languagesOf(locale).join(","),
    ...(bfcache ? {} : { "browser.sessionhistory.max_total_viewers": 0 }),
    ...(thirdPartyCookies ? {} : { "network.cookie.cookieBehavior.optInPartitioning": true }),
  };
  return Object.entries(preferences)
    .map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`)
    .join("");
}
