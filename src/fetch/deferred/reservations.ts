import type { Agent } from "../../agent/agent.ts";
import { isSameOrigin, type Origin } from "../../infra/origin.ts";
import { type Container, type Document, parentDocument } from "../../navigables/records.ts";
import type { Reservation } from "./records.ts";

function logReservation(ua: Agent, { navigable, reservation, allow }: Container): void {
  ua.emit({ type: "quota-reserved", navigable: navigable.id, reservation, allow });
}

reserveDeferredFetchQuota.spec = "https://fetch.spec.whatwg.org/#reserve-deferred-fetch-quota";
export function reserveDeferredFetchQuota(ua: Agent, container: Container, originToNavigateTo: Origin): void {
  container.reservation = "none"; // 1
  const controlDocument = ua.deferredFetchControlDocument(container.document); // 2
  if (
    ua.inheritsFeature("deferred-fetch", container, originToNavigateTo) &&
    ua.hasRoomForNormalQuota(controlDocument, container)
  ) {
    container.reservation = "normal"; // 3
  } else if (
    parentDocument(controlDocument) === null &&
    ua.inheritsFeature("deferred-fetch-minimal", container, originToNavigateTo) &&
    ua.hasRoomForMinimalQuota(controlDocument, container)
  ) {
    container.reservation = "minimal"; // 4
  }
  logReservation(ua, container);
}

hasRoomForNormalQuota.spec = "https://fetch.spec.whatwg.org/#reserve-deferred-fetch-quota";
hasRoomForNormalQuota.steps = "3";
export function hasRoomForNormalQuota(ua: Agent, controlDocument: Document, container: Container): boolean {
  // Ours: the frame's present document still holds its grant, and the next one can take that over.
  if (ua.containerHoldsQuota(container, "normal")) return true;
  return ua.availableDeferredFetchQuota(controlDocument, null) >= ua.constants.deferredFetchNormalQuota; // 3
}

hasRoomForMinimalQuota.spec = "https://fetch.spec.whatwg.org/#reserve-deferred-fetch-quota";
hasRoomForMinimalQuota.steps = "4";
export function hasRoomForMinimalQuota(ua: Agent, controlDocument: Document, container: Container): boolean {
  let room = ua.constants.deferredFetchMinimalPool / ua.constants.deferredFetchMinimalQuota;
  // Only the frames of the control document's own family can hold the minimal quota.
  const fillsUp = (member: Document): boolean =>
    member.containers.some((other) => {
      if (other !== container && ua.containerHoldsQuota(other, "minimal") && --room < 1) return true;
      const { activeDocument } = other.navigable;
      return isSameOrigin(activeDocument.origin, controlDocument.origin) && fillsUp(activeDocument);
    });
  return room >= 1 && !fillsUp(controlDocument); // 4
}

/** A new document takes its element's reservation as its grant, unless it shares its parent's pool. */
potentiallyFreeDeferredFetchQuota.spec =
  "https://fetch.spec.whatwg.org/#potentially-free-deferred-fetch-quota";
export function potentiallyFreeDeferredFetchQuota(ua: Agent, document: Document): void {
  const { container } = document.navigable;
  if (container === null) return;
  if (container.reservation !== "none" && isSameOrigin(container.document.origin, document.origin)) {
    container.reservation = "none";
    logReservation(ua, container);
  }
  document.quotaGrant = container.reservation;
}

/** Erratum quota-freed-on-204: a grant stays with its document, whatever the element reserves next. */
deferredFetchGrant.spec = "https://fetch.spec.whatwg.org/#reserved-deferred-fetch-quota";
export function deferredFetchGrant(_ua: Agent, document: Document): Reservation {
  return document.quotaGrant;
}

containerHoldsQuota.spec = "https://fetch.spec.whatwg.org/#reserved-deferred-fetch-quota";
export function containerHoldsQuota(ua: Agent, container: Container, kind: Reservation): boolean {
  return container.reservation === kind || ua.deferredFetchGrant(container.navigable.activeDocument) === kind;
}
