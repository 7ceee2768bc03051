import type { Agent } from "../agent/agent.ts";
import { extractMimeType, isJavaScriptEssence } from "../infra/mime.ts";
import { isHttpUrl } from "../infra/url.ts";
import { currentUrl, isScriptLike, type Request } from "./request.ts";
import { type Refusal, type Response, refusal } from "./response.ts";

const badPorts = new Set([
  0, 1, 7, 9, 11, 13, 15, 17, 19, 20, 21, 22, 23, 25, 37, 42, 43, 53, 69, 77, 79, 87, 95, 101, 102, 103, 104,
  109, 110, 111, 113, 115, 117, 119, 123, 135, 137, 139, 143, 161, 179, 389, 427, 465, 512, 513, 514, 515,
  526, 530, 531, 532, 540, 548, 554, 556, 563, 587, 601, 636, 989, 990, 993, 995, 1719, 1720, 1723, 2049,
  3659, 4045, 4190, 5060, 5061, 6000, 6566, 6665, 6666, 6667, 6668, 6669, 6679, 6697, 10080,
]);

blockBadPort.spec = "https://fetch.spec.whatwg.org/#block-bad-port";
export function blockBadPort(_ua: Agent, request: Request): Refusal | null {
  const url = currentUrl(request);
  return url.port !== null && isHttpUrl(url) && badPorts.has(url.port)
    ? refusal("bad-port", `port ${url.port}`)
    : null;
}

blockByMimeType.spec =
  "https://fetch.spec.whatwg.org/#should-response-to-request-be-blocked-due-to-mime-type?";
export function blockByMimeType(_ua: Agent, request: Request, response: Response): Refusal | null {
  if (!isScriptLike(request.destination)) return null;
  const essence = extractMimeType(response.headerList)?.essence ?? "";
  return /^(audio|image|video)\/|^text\/csv$/.test(essence) ? refusal("mime-type", essence) : null;
}

blockByNosniff.spec = "https://fetch.spec.whatwg.org/#should-response-to-request-be-blocked-due-to-nosniff?";
export function blockByNosniff(_ua: Agent, { destination }: Request, response: Response): Refusal | null {
  if (destination !== "style" && !isScriptLike(destination)) return null;
  if (response.headerList.members("x-content-type-options")?.[0]?.toLowerCase() !== "nosniff") return null;
  const essence = extractMimeType(response.headerList)?.essence ?? "no type";
  const fits = destination === "style" ? essence === "text/css" : isJavaScriptEssence(essence);
  return fits ? null : refusal("nosniff", essence);
}
