import type { HeaderList } from "../../infra/header-list.ts";

/** The request headers that are the browser's to set, and `Authorization`. Each is null when absent. */
export class SentHeaders {
  authorization: string | null = null;
  contentLength: string | null = null;
  cookie: string | null = null;
  origin: string | null = null;
  referer: string | null = null;
  dest: string | null = null;
  mode: string | null = null;
  site: string | null = null;
  user: string | null = null;
  purpose: string | null = null;
  tags: string | null = null;
  /** The name of one of the browser's that stands twice. */
  repeated: string | null = null;

  constructor(headers: HeaderList) {
    for (const { name, key, value } of headers.all) {
      const field = fields.get(key);
      if (field === undefined) continue;
      if (this[field] !== null && field !== "authorization") this.repeated = name;
      this[field] = value;
    }
  }
}

const fields = new Map<string, keyof SentHeaders>([
  ["authorization", "authorization"],
  ["content-length", "contentLength"],
  ["cookie", "cookie"],
  ["origin", "origin"],
  ["referer", "referer"],
  ["sec-fetch-dest", "dest"],
  ["sec-fetch-mode", "mode"],
  ["sec-fetch-site", "site"],
  ["sec-fetch-user", "user"],
  ["sec-purpose", "purpose"],
  ["sec-speculation-tags", "tags"],
]);
