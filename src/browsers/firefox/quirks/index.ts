import type { Quirk } from "../../quirk.ts";
import { absent } from "./absent.ts";
import { requestHeaders } from "./request-headers.ts";

export const quirks: readonly Quirk[] = [absent, requestHeaders].flat();
