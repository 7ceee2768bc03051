import type { Agent } from "../agent/agent.ts";
import type { HeaderList } from "../infra/header-list.ts";
import { isJavaScriptEssence } from "../infra/mime.ts";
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
  const url = currentUrl(request); // 1
  if (isHttpUrl(url) && url.port !== null && badPorts.has(url.port))
    return refusal("bad-port", `port ${url.port}`); // 2
  return null; // 3
}

blockByMimeType.spec =
  "https://fetch.spec.whatwg.org/#should-response-to-request-be-blocked-due-to-mime-type?";
export function blockByMimeType(ua: Agent, response: Response, request: Request): Refusal | null {
  const mimeType = ua.extractMimeType(response.headerList); // 1
  if (mimeType === null) return null; // 2
  const { destination } = request; // 3
  // 4
  if (isScriptLike(destination) && /^(audio|image|video)\/|^text\/csv$/.test(mimeType.essence))
    return refusal("mime-type", mimeType.essence);
  return null; // 5
}

determineNosniff.spec = "https://fetch.spec.whatwg.org/#determine-nosniff";
export function determineNosniff(ua: Agent, list: HeaderList): boolean {
  const values = ua.getDecodeAndSplit("X-Content-Type-Options", list); // 1
  if (values === null) return false; // 2
  if (values[0]?.toLowerCase() === "nosniff") return true; // 3
  return false; // 4
}

blockByNosniff.spec = "https://fetch.spec.whatwg.org/#should-response-to-request-be-blocked-due-to-nosniff?";
export function blockByNosniff(ua: Agent, response: Response, request: Request): Refusal | null {
  if (!ua.determineNosniff(response.headerList)) return null; // 1
  const mimeType = ua.extractMimeType(response.headerList); // 2
  const essence = mimeType?.essence ?? "no type"; // Ours
  const { destination } = request; // 3
  if (isScriptLike(destination) && !isJavaScriptEssence(essence)) return refusal("nosniff", essence); // 4
  if (destination === "style" && essence !== "text/css") return refusal("nosniff", essence); // 5
  return null; // 6
}
