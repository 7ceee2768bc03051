import type { Route, RouteResponse } from "../scenario/types.ts";

export interface RecordedResponse extends RouteResponse {
  /** The server sent a body, or may have, and the recorder left it out. */
  lacksBody?: true;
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
