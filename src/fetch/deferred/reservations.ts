import type { Agent } from "../../agent/agent.ts";
import { isSameOrigin, type Origin } from "../../infra/origin.ts";
import { type Container, type Document, parentDocument } from "../../navigables/records.ts";
import type { Reservation } from "./records.ts";

reserveDeferredFetchQuota.spec = "https://fetch.spec.whatwg.org/#reserve-deferred-fetch-quota";
export function reserveDeferredFetchQuota(ua: Agent, container: Container, origin: Origin): void {
  container.reservation = "none";
  container.reservation = ua.chooseReservation(container, origin);
  ua.emit({
    type: "quota-reserved",
    navigable: container.navigable.id,
    reservation: container.reservation,
    allow: container.allow,
  });
}

/** What the element already holds for its present document is left out of the sums. */
chooseReservation.spec = "https://fetch.spec.whatwg.org/#reserve-deferred-fetch-quota";
export function chooseReservation(ua: Agent, container: Container, origin: Origin): Reservation {
  const control = ua.deferredFetchControlDocument(container.document);
  if (ua.inheritsFeature("deferred-fetch", container, origin) && ua.hasRoomForNormalQuota(control, container))
    return "normal";
  const mayBeMinimal =
    parentDocument(control) === null && ua.inheritsFeature("deferred-fetch-minimal", container, origin);
  return mayBeMinimal && ua.hasRoomForMinimalQuota(control, container) ? "minimal" : "none";
}

hasRoomForNormalQuota.spec = "https://fetch.spec.whatwg.org/#reserve-deferred-fetch-quota";
export function hasRoomForNormalQuota(ua: Agent, control: Document, container: Container): boolean {
  if (ua.containerHoldsQuota(container, "normal")) return true;
  return ua.availableDeferredFetchQuota(control, null) >= ua.constants.deferredFetchNormalQuota;
}

hasRoomForMinimalQuota.spec = "https://fetch.spec.whatwg.org/#reserve-deferred-fetch-quota";
export function hasRoomForMinimalQuota(ua: Agent, control: Document, container: Container): boolean {
  let room = ua.constants.deferredFetchMinimalPool / ua.constants.deferredFetchMinimalQuota;
  const fillsUp = (member: Document): boolean =>
    member.containers.some((other) => {
      if (other !== container && ua.containerHoldsQuota(other, "minimal") && --room < 1) return true;
      const { activeDocument } = other.navigable;
      return isSameOrigin(activeDocument.origin, control.origin) && fillsUp(activeDocument);
    });
  return room >= 1 && !fillsUp(control);
}

/** A new document takes its element's reservation as its grant, unless it shares its parent's pool. */
potentiallyFreeDeferredFetchQuota.spec =
  "https://fetch.spec.whatwg.org/#potentially-free-deferred-fetch-quota";
export function potentiallyFreeDeferredFetchQuota(ua: Agent, document: Document): void {
  const { container, id } = document.navigable;
  if (container === null) return;
  if (container.reservation !== "none" && isSameOrigin(container.document.origin, document.origin)) {
    container.reservation = "none";
    ua.emit({ type: "quota-reserved", navigable: id, reservation: "none", allow: container.allow });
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
