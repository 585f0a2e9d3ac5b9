// Single values and containers, to JSON text and from parsed JSON.

import { RpcDecimal, type RpcValue } from "./basics.js";
import { objectText, type RpcParsed } from "./json.js";

export interface RpcCodec {
  write(value: unknown): string;
  read(json: RpcParsed): unknown;
}

/** A value does not fit its type. The path grows as this passes outward. */
export class RpcMisfit extends Error {
  path = "";
}

export function within<T>(step: string, convert: () => T): T {
  try {
    return convert();
  } catch (failure) {
    if (failure instanceof RpcMisfit) failure.path = step + failure.path;
    throw failure;
  }
}

export function misfit(expected: string, found: unknown): never {
  const shown =
    typeof found === "string"
      ? JSON.stringify(found)
      : Array.isArray(found)
        ? "an array"
        : found instanceof RpcDecimal || !isObject(found)
          ? String(found)
          : "an object";
  throw new RpcMisfit(`expected ${expected}, found ${shown.slice(0, 60)}`);
}

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return isObject(value) && Symbol.iterator in value;
}

/** Unlike `instanceof`, this knows a value that comes from another frame, or from outside a test's sandbox. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function isPlain(value: unknown): value is Record<string, unknown> {
  return kindOf(value) === "Object";
}

export function isBytes(value: unknown): value is Uint8Array {
  return kindOf(value) === "Uint8Array";
}

export function isMap(value: unknown): value is Map<unknown, unknown> {
  return kindOf(value) === "Map";
}

export function membersOf(json: RpcParsed): Map<string, RpcParsed> {
  return json instanceof Map ? json : misfit("an object", json);
}

/** Other codecs fall back on this, so that the server says what does not fit. */
export function writeAny(value: unknown): string {
  if (typeof value === "number") {
    if (!Number.isFinite(value)) return misfit("a finite number", value);
    // With an exponent, a large one is not taken for an exact integer.
    return Object.is(value, -0)
      ? "-0.0"
      : Math.abs(value) > Number.MAX_SAFE_INTEGER
        ? value.toExponential()
        : String(value);
  }
  if (typeof value === "bigint" || value instanceof RpcDecimal) return String(value);
  if (value === null || typeof value === "boolean" || typeof value === "string") return JSON.stringify(value);
  if (value instanceof Date)
    return Number.isNaN(value.getTime()) ? misfit("a valid date", String(value)) : `"${value.toISOString()}"`;
  if (isBytes(value)) return `"${toBase64(value)}"`;
  if (isObject(value) && typeof value["toJSON"] === "function") return writeAny(value["toJSON"]());
  if (isMap(value) || isPlain(value)) return mapOf(anyCodec).write(value);
  return isIterable(value) ? listOf(anyCodec).write(value) : misfit("a value with a JSON form", value);
}

export function readAny(json: RpcParsed): RpcValue {
  if (json instanceof RpcDecimal) {
    const number = Number(json.text);
    if (/^-?\d+$/.test(json.text)) return Number.isSafeInteger(number) ? number : BigInt(json.text);
    const digits = (text: string): string => text.replace(/e.*|[-.]/gi, "").replace(/^0+|0+$/g, "");
    return digits(json.text) === digits(String(number)) ? number : json;
  }
  if (json instanceof Map) return Object.fromEntries(Array.from(json, ([name, item]) => [name, readAny(item)]));
  return Array.isArray(json) ? json.map(readAny) : json;
}

export function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}

export const anyCodec: RpcCodec = { write: writeAny, read: readAny };

export const voidCodec: RpcCodec = { write: writeAny, read: () => undefined };

export const booleanCodec: RpcCodec = {
  write: writeAny,
  read: (json) => (typeof json === "boolean" ? json : misfit("a boolean", json)),
};

export const stringCodec: RpcCodec = {
  write: (value) => (isBytes(value) ? misfit("a string", value) : writeAny(value)),
  read: (json) => (typeof json === "string" ? json : misfit("a string", json)),
};

export const doubleCodec: RpcCodec = {
  write: writeAny,
  read: (json) => (json instanceof RpcDecimal ? Number(json.text) : misfit("a number", json)),
};

/** Java's `float` takes a fraction of nine digits at most. */
export const floatCodec: RpcCodec = {
  write: (value) =>
    writeAny(typeof value === "number" && !Number.isInteger(value) ? Number(value.toPrecision(9)) : value),
  read: doubleCodec.read,
};

/** A number as Jackson has it, with NaN and the infinities as strings. */
export function nonFinite(finite: RpcCodec): RpcCodec {
  return {
    write: (value) => (typeof value === "number" && !Number.isFinite(value) ? `"${value}"` : finite.write(value)),
    read: (json) => (typeof json === "string" && /^(NaN|-?Infinity)$/.test(json) ? Number(json) : finite.read(json)),
  };
}

export const intCodec: RpcCodec = {
  write: (value) => writeAny(value === 0 ? 0 : value),
  read(json) {
    const number = json instanceof RpcDecimal ? readAny(json) : null;
    return Number.isSafeInteger(number) ? number : misfit("an integer that a number can hold", json);
  },
};

export const longCodec: RpcCodec = {
  write: (value) =>
    typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER
      ? misfit("a bigint, since a number this large may have lost digits", value)
      : writeAny(value === 0 ? 0 : value),
  read: (json) =>
    json instanceof RpcDecimal && /^-?\d+(\.0+)?$/.test(json.text)
      ? BigInt(json.text.replace(/\..*/, ""))
      : misfit("an integer", json),
};

export const decimalCodec: RpcCodec = {
  write(value) {
    try {
      return typeof value === "string" ? new RpcDecimal(value).text : writeAny(value);
    } catch {
      return misfit('a decimal such as "12.50"', value);
    }
  },
  read: (json) => (json instanceof RpcDecimal ? json.text : misfit("a number", json)),
};

export const numberCodec: RpcCodec = {
  write: writeAny,
  read: (json) => (json instanceof RpcDecimal ? readAny(json) : misfit("a number", json)),
};

export const bytesCodec: RpcCodec = {
  write: (value) => (typeof value === "string" ? misfit("a Uint8Array", value) : writeAny(value)),
  read(json) {
    let text: string;
    try {
      text = atob(typeof json === "string" ? json : "?");
    } catch {
      return misfit("base64", json);
    }
    return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  },
};

export function nullable(inner: RpcCodec): RpcCodec {
  return {
    write: (value) => (value === null ? "null" : inner.write(value)),
    read: (json) => (json === null ? null : inner.read(json)),
  };
}

export function listOf(item: RpcCodec): RpcCodec {
  return {
    write: (value) =>
      isIterable(value)
        ? `[${Array.from(value, (each, i) => within(`[${i}]`, () => item.write(each))).join(",")}]`
        : value === null
          ? "null"
          : misfit("an array", value),
    read: (json) =>
      Array.isArray(json) ? json.map((each, i) => within(`[${i}]`, () => item.read(each))) : misfit("an array", json),
  };
}

/** Returns the JSON of each entry, less those that are undefined. */
export function entriesOf(value: unknown, item: RpcCodec): [string, string][] {
  const entries: [unknown, unknown][] = isMap(value)
    ? Array.from(value)
    : isPlain(value)
      ? Object.entries(value)
      : misfit("an object", value);
  return entries
    .filter(([, each]) => each !== undefined)
    .map(([key, each]) => [
      isObject(key) ? misfit("a string or a number as the key", key) : String(key),
      within(`.${String(key)}`, () => item.write(each)),
    ]);
}

export function mapOf(item: RpcCodec): RpcCodec {
  return {
    write: (value) => (value === null ? "null" : objectText(entriesOf(value, item))),
    read: (json) =>
      Object.fromEntries(
        Array.from(membersOf(json), ([name, each]) => [name, within(`.${name}`, () => item.read(each))]),
      ),
  };
}

export function enumOf(
  constants: Record<string, string | number | bigint>,
  fallback?: string | number | bigint,
): RpcCodec {
  const byText = new Map(Object.values(constants).map((constant) => [String(constant), constant]));
  return {
    write: writeAny,
    read: (json) =>
      (typeof json === "string" || json instanceof RpcDecimal ? (byText.get(String(json)) ?? fallback) : undefined) ??
      misfit(`one of ${[...byText.keys()].join(", ")}`, json),
  };
}

/** A type that is sent in one form, and comes back in another. */
export function twoForms(sent: RpcCodec, received: RpcCodec): RpcCodec {
  return { write: sent.write, read: received.read };
}

/** A type that travels as another, which may hold it in turn. */
export function aliasOf(target: () => RpcCodec): RpcCodec {
  return { write: (value) => target().write(value), read: (json) => target().read(json) };
}
