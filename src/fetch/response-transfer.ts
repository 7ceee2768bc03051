import type { Agent } from "../agent/agent.ts";
import type { Bytes } from "../infra/bytes.ts";
import type { Exchange } from "./exchange.ts";
import type { FetchController, FetchParams } from "./records.ts";

const supportedCodings = ["br", "deflate", "gzip", "zstd"];

receiveBodyBytes.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
receiveBodyBytes.steps = "18.1.1.1";
export function receiveBodyBytes(
  ua: Agent,
  fetchParams: FetchParams,
  exchange: Exchange,
  transmitted: Bytes,
): void {
  const { response, stream } = exchange;
  if (response === null || stream.state !== "readable") return; // 18.1.1.1
  const { bodyInfo } = response;
  let bytes: Bytes | "failure" = transmitted; // 18.1.1.1.1
  const codings = ua.extractHeaderListValues("Content-Encoding", response.headerList); // 18.1.1.1.2
  let filteredCoding = "@unknown"; // 18.1.1.1.3
  if (codings === null || codings === "failure") {
    filteredCoding = ""; // 18.1.1.1.4
  } else if (codings.length > 1) {
    filteredCoding = "multiple"; // 18.1.1.1.5
  } else {
    const coding = codings[0]?.toLowerCase() ?? "";
    if (coding === "" || supportedCodings.includes(coding)) filteredCoding = coding; // 18.1.1.1.6
  }
  bodyInfo.contentEncoding = filteredCoding; // 18.1.1.1.7
  bodyInfo.encodedSize += bytes.length; // 18.1.1.1.8
  bytes = ua.handleContentCodings(codings, bytes); // 18.1.1.1.9
  if (bytes !== "failure") bodyInfo.decodedSize += bytes.length; // 18.1.1.1.10
  if (bytes === "failure") ua.terminateFetchController(fetchParams.controller); // 18.1.1.1.11
  if (bytes === "failure") return; // Ours: the text would go on to append it
  exchange.data(bytes); // 18.1.1.1.12
  // 18.1.1.1.13 left out: the buffer has no upper limit
}

handleContentCodings.spec = "https://fetch.spec.whatwg.org/#handle-content-codings";
export function handleContentCodings(
  _ua: Agent,
  _codings: readonly string[] | null | "failure",
  bytes: Bytes,
): Bytes | "failure" {
  return bytes; // 1: the model itself undoes no coding
  // 2 left out: a route or a recording gives its body decoded, and the live network decodes on its own side
}

/** Runs as soon as the controller is canceled, whether or not the response's head has come. */
cancelTransfer.spec = "https://fetch.spec.whatwg.org/#concept-http-network-fetch";
cancelTransfer.steps = "18.2";
export function cancelTransfer(_ua: Agent, controller: FetchController): void {
  const { exchange, serializedAbortReason: abortReason } = controller;
  // 18.2
  exchange?.hangUp(); // 18.2.3-18.2.4: first, so that the server has heard before the body's readers do
  // 18.2.1: after the hang-up
  if (controller.state === "aborted") {
    if (exchange?.response) exchange.response.aborted = true; // 18.2.1.1: the flag is only for patches to read
    exchange?.abandon({ reason: "aborted", abortReason }); // 18.2.1.2: the page deserializes the reason
  } else {
    exchange?.abandon({ reason: "terminated", abortReason }); // 18.2.2: the page makes it a TypeError
  }
  controller.changed.fire();
}

/**
 * Lets go of a response whose body nobody will read: a redirect, a preflight, or one that was refused.
 * The HTTP cache still gets a body that is already there.
 */
dropConnection.spec = "https://httpwg.org/specs/rfc9112.html#persistent.connections";
export function dropConnection(_ua: Agent, controller: FetchController): void {
  const { exchange } = controller;
  if (exchange?.isUpgraded) return;
  controller.exchange = null;
  exchange?.connection?.drain();
  exchange?.hangUp();
  exchange?.abandon({ reason: "terminated" });
}
