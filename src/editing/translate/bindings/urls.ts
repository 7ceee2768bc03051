import {
  isHttpUrl,
  isIpAddress,
  isLocalUrl,
  isOneOf,
  isPotentiallyTrustworthyUrl,
  isSameOrigin,
  isSameSite,
  matchesAboutBlank,
  type Origin,
  parseUrl,
  type Url,
  withFragment,
  withParts,
  withScheme,
} from "../../../model-entry.ts";

export const urls = {
  "url/scheme": [(url: Url): string => url.scheme, (origin: Origin): string => origin.scheme],
  "url/scheme =": (target: Url, scheme: string): Url => withScheme(target, scheme),
  "url/fragment =": (target: Url, fragment: string | null): Url => withFragment(target, fragment),
  "url/query =": (target: Url, query: string | null): Url => withParts(target, { query }),
  "url/port =": (target: Url, port: number | null): Url => withParts(target, { port }),
  "url/path": (url: Url): string | readonly string[] => url.record.path,
  "url/path =": (target: Url, path: string[]): Url => withParts(target, { path }),
  "url/username": (url: Url): string => url.record.username,
  "url/username =": (target: Url, username: string): Url => withParts(target, { username }),
  "url/password": (url: Url): string => url.record.password,
  "url/password =": (target: Url, password: string): Url => withParts(target, { password }),
  "url/equals": (a: Url, b: Url): boolean => a.href === b.href,
  "url parser": (input: string, base?: Url | null): Url | null => parseUrl(input, base),
  "basic url parser": (input: string, base?: Url | null): Url | null => parseUrl(input, base),
  "url serializer": [
    (url: Url): string => url.href,
    (url: Url, excludeFragment: true): string => (excludeFragment ? url.hrefWithoutFragment : url.href),
  ],
  "url path serializer": (url: Url): string => url.path,
  "include credentials": (url: Url): boolean => url.includesCredentials,
  "includes credentials": (url: Url): boolean => url.includesCredentials,
  "is local": (url: Url): boolean => isLocalUrl(url),
  "local scheme": (scheme: string): boolean => isOneOf(["about", "blob", "data"], scheme),
  "http(s) scheme": [
    (scheme: string): boolean => isOneOf(["http", "https"], scheme),
    (url: Url): boolean => isHttpUrl(url),
  ],
  "fetch scheme": (scheme: string): boolean =>
    isOneOf(["about", "blob", "data", "file", "http", "https"], scheme),
  "potentially trustworthy url": (url: Url): boolean => isPotentiallyTrustworthyUrl(url),
  "matches about:blank": (url: Url): boolean => matchesAboutBlank(url),
  "ip address": (host: string): boolean => isIpAddress(host),
};

export const origins = {
  "same origin": (a: Origin, b: Origin): boolean => isSameOrigin(a, b),
  "same site": (a: Origin, b: Origin): boolean => isSameSite(a, b),
  "schemelessly same site": (a: Origin, b: Origin): boolean =>
    a.schemelessSite !== "" && a.schemelessSite === b.schemelessSite,
  "opaque origin": (origin: Origin): boolean => origin.isOpaque,
  "tuple origin": (origin: Origin): boolean => !origin.isOpaque,
  "potentially trustworthy origin": (origin: Origin): boolean => origin.isTrustworthy,
  "ascii serialization of an origin": (origin: Origin): string => origin.serialized,
  "serialization of an origin": (origin: Origin): string => origin.serialized,
  "obtain a site": (origin: Origin): string => origin.site,
};
