// What a service's own types are built on.

/** A call failed. The code is one of these, or the service's own. */
export class RpcError extends Error {
  static readonly PARSE_ERROR = -32700;
  static readonly INVALID_REQUEST = -32600;
  static readonly METHOD_NOT_FOUND = -32601;
  static readonly INVALID_PARAMS = -32602;
  static readonly INTERNAL_ERROR = -32603;
  static readonly OVERLOADED = -32050;
  static readonly DEADLINE_EXCEEDED = -32051;
  static readonly UNAUTHENTICATED = -32052;
  static readonly FORBIDDEN = -32053;
  static readonly LIMIT_EXCEEDED = -32054;
  static readonly UNAVAILABLE = -32055;
  static readonly CANCELLED = -32800;

  override readonly name: string = "RpcError";
  readonly code: number;
  readonly data: RpcValue | undefined;

  constructor(code: number, message: string, data?: RpcValue, cause?: unknown) {
    super(message);
    this.code = code;
    this.data = data;
    if (cause !== undefined) {
      Object.assign(this, { cause });
    }
  }
}

/** A number, in a value of no declared type, with more digits than a `number` holds. */
export class RpcDecimal {
  readonly text: string;

  constructor(text: string) {
    if (!/^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/.test(text)) {
      throw new SyntaxError(`${JSON.stringify(text)} is not a number`);
    }
    this.text = text;
  }

  toString(): string {
    return this.text;
  }
}

/** Any JSON value. A number that would lose digits is a `bigint` or an `RpcDecimal`. */
export type RpcValue =
  null | boolean | string | number | bigint | RpcDecimal | RpcValue[] | { [name: string]: RpcValue };

/**
 * A Java map. It does not keep that map's order, because an object lists keys such as "30" and "7" by their size.
 * If the order matters, have the service return a list.
 */
export interface RpcUnorderedMap<T> {
  [key: string]: T;
}

/** As much of a WebSocket as a client uses. */
export interface RpcSocket {
  send(text: string): void;
  close(): void;
  addEventListener(type: "open" | "message" | "error" | "close", listener: (event: object) => void): void;
}

/** Options for all of a client's calls. */
export interface RpcOptions {
  /** A bearer token, or a function that is asked for one at each call. */
  token?: string | (() => string | Promise<string>) | undefined;
  /** Metadata for every call. */
  headers?: Record<string, string> | undefined;
  /** The time that a call may take, unless its method says. By default, 30 seconds. */
  timeoutMs?: number | undefined;
  /** Stands in for the global `fetch`, to add cookies or a proxy, for example. */
  fetch?: typeof fetch | undefined;
  /** Opens a WebSocket in place of the built-in one. */
  openSocket?: ((url: string, headers: Record<string, string>) => RpcSocket) | undefined;
}

/** Options for one call. */
export interface RpcCallOptions {
  /** Cancels the call or its stream, which then fails with the signal's reason. */
  signal?: AbortSignal | undefined;
  /** The time that this call may take. For a stream, the time until it starts. */
  timeoutMs?: number | undefined;
  /** Metadata for this call. */
  headers?: Record<string, string> | undefined;
}
