// A method's arguments on their way out, and its answer on the way in.

import { RpcError } from "./basics.js";
import { objectText, type RpcParsed } from "./json.js";
import { RpcFeed, type RpcRequest } from "./messages.js";
import { propertyOf, type RpcRecord } from "./records.js";
import { entriesOf, listOf, type RpcCodec, RpcMisfit, readAny, within } from "./values.js";

export interface RpcParam {
  name: string;
  /** Of a variadic list, a keyword map or a stream, that of its items. */
  codec: RpcCodec;
  /** By default it is required. For a "nullable" one, null means left out. */
  kind?: "optional" | "nullable" | "variadic" | "kwargs" | "stream";
}

export interface RpcDeclared {
  code: number;
  type: typeof RpcError;
  record: RpcRecord;
  wholeData?: true;
}

export interface RpcMethod {
  name: string;
  params: RpcParam[];
  /** For a stream, the codec of its items. A notification has none. */
  result?: RpcCodec;
  errors?: RpcDeclared[];
  form?: "array" | "whole";
  stream?: true;
  timeoutMs?: number;
  ignoreUnknown?: true;
}

export function isOption({ kind }: RpcParam): boolean {
  return kind !== undefined && kind !== "stream";
}

export function converting<T>(method: RpcMethod, code: number, name: string, convert: () => T): T {
  try {
    return within(name, convert);
  } catch (failure) {
    if (!(failure instanceof RpcMisfit || failure instanceof RangeError)) throw failure;
    const [path, why] =
      failure instanceof RpcMisfit
        ? [failure.path, failure.message]
        : [name, "it is nested too deeply, or holds itself"];
    const verb = code === RpcError.INVALID_PARAMS ? "got" : "answered with";
    throw new RpcError(code, `${method.name}() ${verb} an invalid value for '${path}': ${why}`, {
      reason: "invalid",
      path,
    });
  }
}

export function unbound(method: RpcMethod, reason: string, name: string, why: string): RpcError {
  return new RpcError(RpcError.INVALID_PARAMS, `${method.name}() ${why}`, { reason, names: [name] });
}

export function requestOf(method: RpcMethod, required: unknown[], options: Record<string, unknown>): RpcRequest {
  const given = new Map<string, string>();
  const feeds: RpcFeed[] = [];
  let position = 0;
  for (const param of method.params) {
    const { name, codec, kind } = param;
    const value = isOption(param) ? propertyOf(options, name) : required[position++];
    const checked = <T>(convert: () => T): T => converting(method, RpcError.INVALID_PARAMS, name, convert);
    if (value === undefined) {
      if (!isOption(param)) throw unbound(method, "missing", name, `is missing the argument '${name}'`);
    } else if (kind === "stream") {
      const feed = checked(() => new RpcFeed(value, (item) => checked(() => codec.write(item))));
      feeds.push(feed);
      given.set(name, `{"token":${feed.token}}`);
    } else if (kind === "kwargs") {
      for (const [key, text] of checked(() => entriesOf(value, codec))) {
        if (key === "*" || method.params.some((other) => other !== param && other.name === key)) {
          throw unbound(method, "duplicate", key, `got '${key}' in its keyword map, but that name is taken`);
        }
        given.set(key, text);
      }
    } else {
      const text = checked(() => (kind === "variadic" ? listOf(codec) : codec).write(value));
      if (kind !== "variadic" || (text !== "[]" && text !== "null")) given.set(name, text);
    }
  }
  const params =
    method.form === "array"
      ? arrayOf(method, given)
      : method.form === "whole"
        ? [...given.values()][0]
        : given.size > 0
          ? objectText(given)
          : undefined;
  return {
    method: method.name,
    params,
    wantsAnswer: method.result !== undefined,
    returnsStream: method.stream ?? false,
    meta: {},
    feeds,
  };
}

export function arrayOf(method: RpcMethod, given: Map<string, string>): string {
  const items: string[] = [];
  for (const { name, kind } of [...method.params].reverse()) {
    const text = given.get(name);
    if (text !== undefined) items.unshift(kind === "variadic" ? text.slice(1, -1) : text);
    else if (items.length > 0 && kind === "nullable") items.unshift("null");
    else if (items.length > 0)
      throw unbound(method, "missing", name, `got a later argument without '${name}', which an array cannot express`);
  }
  return `[${items.join(",")}]`;
}

export function resultOf(method: RpcMethod, json: RpcParsed): unknown {
  return converting(method, RpcError.INTERNAL_ERROR, "result", () => method.result?.read(json));
}

/** Returns an answer's result, still as JSON, or throws its error. */
export function outcomeOf(method: RpcMethod, answer: Map<string, RpcParsed>, feeds: RpcFeed[]): RpcParsed {
  const error = answer.get("error") ?? null;
  if (error === null) return answer.get("result") ?? null;
  throw feeds.find((feed) => feed.failure !== undefined)?.failure ?? errorOf(method, error);
}

export function errorOf(method: RpcMethod, error: RpcParsed): RpcError {
  const code = error instanceof Map ? readAny(error.get("code") ?? null) : null;
  if (!(error instanceof Map) || typeof code !== "number")
    return new RpcError(RpcError.INTERNAL_ERROR, "The server's error has no code", readAny(error));
  const json = error.get("data") ?? null;
  const [message, data] = [String(error.get("message") ?? ""), error.has("data") ? readAny(json) : undefined];
  const declared = method.errors?.find((each) => each.code === code);
  if (!declared) return new RpcError(code, message, data);
  const first = declared.record.members()[0];
  try {
    const members = within("data", () =>
      declared.record.read(
        !first || json === null ? new Map() : declared.wholeData ? new Map([[first.name, json]]) : json,
      ),
    );
    return Object.assign(new declared.type(code, message, data), members);
  } catch (failure) {
    return new RpcError(code, message, data, failure);
  }
}
