// The table that binds the specs' terms to the model. Each key is a link's `for` and text, in lower case, and each
// function one meaning of it, with its parameters in the order of the prose. The functions never run: the compiler
// checks them against the model, and the translator copies their bodies.
//
// A term needs no row if the model has a field with its name in camel case, or one algorithm that links to it.
// `TERM =` sets a field, `new TERM` makes a record, and `TERM;` is for a call whose result is not used.
// A parameter called `target` is given the function's result
// where the prose changes it in place. `as` lists the forms that a value may be converted to.
import type {
  Agent,
  Bytes,
  Environment,
  FetchParams,
  Request,
  Response,
  ScriptRealm,
} from "../../../model-entry.ts";

export declare const ua: Agent;
/** The number of the step that is being translated, with its algorithm's name. */
export declare const step: string;
/** The name of the work in hand, for schedule keys. */
export declare const actor: string;
/** The kind of a task, for schedule keys. */
export declare const taskKind: "proposal";
/** Variables that our code must have where the step goes. */
export declare const fetchParams: FetchParams;
export declare const request: Request;
export declare const forwardResponse: Response;
export declare const getEncoding: (label: string) => string | null;
export declare const transmitted: Bytes;
export declare const httpRequest: Request;
export declare const response: Response;
export declare const client: Environment;
export declare const realm: ScriptRealm;
export declare const badPorts: Set<number>;
