import { cacheApi } from "./cache-api.ts";
import { clients } from "./clients.ts";
import { fetching } from "./fetching.ts";
import { lifeCycle } from "./life-cycle.ts";

export const serviceWorkers = [lifeCycle, clients, fetching, cacheApi].flat();
