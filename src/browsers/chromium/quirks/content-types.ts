import type { Replacements } from "../../../agent/patch.ts";
import type { Steps } from "../../../agent/threads.ts";
import { headOf, isOkStatus, networkError, type Response, refusal } from "../../../fetch/response.ts";
import { isOngoing, type Navigation } from "../../../navigables/navigation-record.ts";
import { awaitStream, essenceOf, isSniffed, SNIFFED_BYTES } from "./sniffing.ts";
import { afterTurns } from "./turns.ts";

/** A player is slow to start, so the requests that the last page left behind mostly go first. */
const PLAYER_TURNS = 16;

/** Waits for so many bytes of the body, or for its end, and says how many have come. */
function* peek(navigation: Navigation, { body }: Response, count: number): Steps<number> {
  if (body === null) return 0;
  const { stream } = body;
  yield* awaitStream(
    navigation.changed,
    stream,
    () => stream.bytes.length >= count || !isOngoing(navigation),
  );
  return stream.bytes.length;
}

export function isMedia(response: Response): boolean {
  return /^(audio|video)\//.test(essenceOf(headOf(response)));
}

/** What becomes of a navigation's response, by its status and its type. */
export const contentTypes: Replacements = (base) => ({
  responseMakesNoDocument: (ua, response) =>
    response.status === 304 ? refusal("no-content", "304") : base.responseMakesNoDocument(ua, response),

  /** A tab shows its own error page for a failure that comes with no body. */
  *fetchNavigation(ua, navigation) {
    const result = yield* base.fetchNavigation(ua, navigation);
    if (result === null) return null;
    const { response } = result;
    if (isSniffed(headOf(response))) yield* peek(navigation, response, SNIFFED_BYTES);
    if (!isOkStatus(response.status) && ua.responseMakesNoDocument(response)?.reason === "download")
      return { ...result, response: networkError("error-without-page", String(response.status)) };
    const isFailure = navigation.navigable.container === null && response.status >= 400;
    return isFailure && (yield* peek(navigation, response, 1)) === 0
      ? { ...result, response: networkError("error-without-page", String(response.status)) }
      : result;
  },

  /** A document whose body breaks off never finishes loading. */
  completelyFinishLoading(ua, document) {
    const body = document.arrival?.response.body;
    const isBroken =
      body?.stream.state === "errored" && (document.loadController?.state ?? "ongoing") === "ongoing";
    if (isBroken && !document.isErrorPage) document.navigable.container?.onSettled?.(false);
    else base.completelyFinishLoading(ua, document);
  },

  /** Unlike other elements, a player does not tell its own origin who it is. */
  appendOriginHeader(ua, request) {
    if (request.destination !== "video" || request.responseTainting === "cors")
      base.appendOriginHeader(ua, request);
  },

  /** Audio and video get a player, which asks for them again, though not while it is prerendered. */
  loadDocument(ua, document, response) {
    if (!isMedia(response)) return base.loadDocument(ua, document, response);
    const { environment, url } = document;
    const load = { url: url.href, destination: "video", crossOrigin: "anonymous" } as const;
    const request = ua.createElementRequest(environment, url, load);
    ua.stopLoadingBody(document);
    const play = () => document.state === "active" && ua.fetchWholeResource(request, () => {});
    ua.runWhenNotPrerendering(document, () => afterTurns(ua, PLAYER_TURNS, url.href, play));
    ua.completelyFinishLoading(document);
  },
});
