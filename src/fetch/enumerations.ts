import {
  type CacheMode,
  type CredentialsMode,
  cacheModes,
  credentialsModes,
  type Destination,
  destinations,
  type RedirectMode,
  type ReferrerPolicy,
  type RequestMode,
  type RequestPriority,
  redirectModes,
  referrerPolicies,
  requestModes,
  requestPriorities,
} from "./request.ts";

// A patch that adds a value to an enumeration gives it a type by declaring it as a key of one of these.
export interface ReferrerPolicyValues {}
export interface RequestCacheValues {}
export interface RequestCredentialsValues {}
export interface RequestDestinationValues {}
export interface RequestDuplexValues {}
export interface RequestModeValues {}
export interface RequestPriorityValues {}
export interface RequestRedirectValues {}

/** One of the living model's values, or one that a patch has declared. */
export type Extended<Living extends readonly string[], Added> = Living[number] | keyof Added;

/** The values of Fetch's enumerations, under their names in Web IDL. */
export interface Enumerations {
  readonly ReferrerPolicy: readonly ReferrerPolicy[];
  readonly RequestCache: readonly CacheMode[];
  readonly RequestCredentials: readonly CredentialsMode[];
  readonly RequestDestination: readonly Destination[];
  readonly RequestDuplex: readonly Extended<["half"], RequestDuplexValues>[];
  readonly RequestMode: readonly RequestMode[];
  readonly RequestPriority: readonly RequestPriority[];
  readonly RequestRedirect: readonly RedirectMode[];
}

/** An agent's own are `ua.enumerations`, which have what its patches add. */
export const livingEnumerations: Enumerations = {
  ReferrerPolicy: referrerPolicies,
  RequestCache: cacheModes,
  RequestCredentials: credentialsModes,
  RequestDestination: destinations,
  RequestDuplex: ["half"],
  RequestMode: requestModes,
  RequestPriority: requestPriorities,
  RequestRedirect: redirectModes,
};
