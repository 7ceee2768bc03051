import type {
  BlobUrlEntry,
  Body,
  BodyInfo,
  BodyWithType,
  Bytes,
  Candidate,
  ConnectionTimingInfo,
  Container,
  DataUrlStruct,
  DeferredFetchRecord,
  Destination,
  Document,
  DocumentState,
  Environment,
  ExchangeRecord,
  FetchController,
  FetchGroup,
  FetchParams,
  FetchRecord,
  Header,
  HeaderList,
  HeadersObject,
  Job,
  MimeType,
  Navigable,
  Origin,
  PolicyContainer,
  PooledConnection,
  PrefetchRecord,
  ReferrerPolicy,
  Registration,
  Request,
  RequestObject,
  Response,
  ResponseObject,
  ServiceWorker,
  SessionHistoryEntry,
  SourceSnapshotParams,
  SpeculationRule,
  StreamFailure,
  TimingInfo,
  Url,
} from "../../../model-entry.ts";

/** The model's type for each of the specs' own. Web IDL's names keep their case, and `$name` is what a variable of that name holds. */
export interface SpecTypes {
  boolean: boolean;
  integer: number;
  number: number;
  string: string;
  "ascii string": string;
  "byte sequence": string;
  DOMHighResTimeStamp: number;
  method: string;
  status: number;
  duration: number;
  "non-negative integer": number;
  header: Header;
  "header name": string;
  "header value": string;
  "header list": HeaderList;
  "mime type": MimeType;
  "data: url struct": DataUrlStruct;
  url: Url;
  origin: Origin;
  request: Request;
  "request/destination": Destination;
  "referrer policy": ReferrerPolicy;
  response: Response;
  "filtered response": Response;
  "response body info": BodyInfo;
  body: Body;
  "body with type": BodyWithType;
  "fetch params": FetchParams;
  "fetch controller": FetchController;
  "fetch timing info": TimingInfo;
  "connection timing info": ConnectionTimingInfo;
  connection: PooledConnection;
  "fetch group": FetchGroup;
  "fetch record": FetchRecord;
  "deferred fetch record": DeferredFetchRecord;
  environment: Environment;
  "environment settings object": Environment;
  "global object": Environment;
  "policy container": PolicyContainer;
  document: Document;
  Document: Document;
  navigable: Navigable;
  "navigable container": Container;
  Blob: BlobUrlEntry;
  Headers: HeadersObject;
  Request: RequestObject;
  Response: ResponseObject;
  $error: unknown;
  $exception: StreamFailure;
  $e: StreamFailure;
  $data: Bytes;
  "prefetch record": PrefetchRecord;
  "exchange record": ExchangeRecord;
  "source snapshot params": SourceSnapshotParams;
  "speculation rule": SpeculationRule;
  "speculative load candidate": Candidate;
  "prerender candidate": Candidate;
  "session history entry": SessionHistoryEntry;
  "document state": DocumentState;
  job: Job;
  "service worker": ServiceWorker;
  "service worker registration": Registration;
  $bytes: Bytes;
  $nullOrBytes: Bytes | null;
  $response: Response;
  $reason: unknown;
}
