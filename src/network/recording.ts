import type { HeaderMap, Route, RouteResponse } from "../scenario/types.ts";

/** What is known of the request that a response was recorded for. */
export interface RecordedRequest {
  /** By lower-case name. Empty if the recorder left them out. */
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | undefined;
}

export interface RecordedResponse extends RouteResponse {
  readonly request: RecordedRequest;
  /** The headers of the 304 that the server really gave. The rest is for a browser that has no copy. */
  readonly notModified?: HeaderMap;
  /** The server sent a body, or may have, and the recorder left it out. */
  readonly lacksBody?: boolean;
  /** The recorder's name for a failure. */
  readonly error?: string;
}

export interface RecordedRoute extends Route {
  method: string;
  responses: RecordedResponse[];
  /** The files that it comes from. */
  files: string[];
}

/** What HAR files hold, as plain data. */
export interface Recording {
  readonly files: readonly string[];
  /** Each is for one method and URL. */
  readonly routes: readonly RecordedRoute[];
  /** When the first request was made, as Unix time, if the files say. */
  readonly startTime: number | undefined;
  /** The header lines, of requests and of responses, that hold cookies or authorization. */
  readonly credentials: readonly (readonly [name: string, value: string])[];
}
