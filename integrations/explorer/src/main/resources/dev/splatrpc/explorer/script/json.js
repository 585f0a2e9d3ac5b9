// JSON that loses nothing. JSON.parse would round long numbers, and reorder keys that look like them.

/** @typedef {null | boolean | string | Digits | JsonList | JsonMap} Json */
/** @typedef {Array<Json>} JsonList */
/** @typedef {Map<string, Json>} JsonMap */

/** A number, as it was written. */
export class Digits {
  /** @param {string} text */
  constructor(text) {
    this.text = text;
  }
}

/** Characters that cannot be seen, or that reorder what is around them. */
const UNSEEN = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\ufeff]/gu;

const JSON_TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|[^\s,:[\]{}"]+/g;

/**
 * @param {string} text
 * @returns {Json}
 * @throws {SyntaxError} unless it is JSON with no member twice
 */
export function parseJson(text) {
  // The browser finds and words the faults, so what follows meets only well-formed text.
  JSON.parse(text);
  const tokens = text.matchAll(JSON_TOKEN);
  const next = () => tokens.next().value?.[0] ?? "";

  /** @type {(token: string) => Json} */
  const value = (token) => {
    if (token === "[") {
      const items = [];
      for (let item = next(); item !== "]"; item = next()) items.push(value(item));
      return items;
    }
    if (token === "{") {
      const members = new Map();
      for (let key = next(); key !== "}"; key = next()) {
        const name = JSON.parse(key);
        if (members.has(name)) throw new SyntaxError(`The member ${key} comes twice`);
        members.set(name, value(next()));
      }
      return members;
    }
    return /^[-\d]/.test(token) ? new Digits(token) : JSON.parse(token);
  };
  return value(next());
}

/**
 * @param {string} text
 * @returns {Json | undefined} undefined if it is not JSON
 */
export function tryJson(text) {
  try {
    return parseJson(text);
  } catch {
    return undefined;
  }
}

/**
 * Returns whether a float would be written back as these very digits.
 * @param {string} digits
 */
export function survivesFloat(digits) {
  return String(Number(digits)) === digits && !/e|^-?0\.0000/.test(digits);
}

/** @param {string} unit one UTF-16 code unit */
export function unicodeEscape(unit) {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/**
 * Returns a string literal that JSON and Python read alike.
 * @param {string} text
 */
export function quoted(text) {
  return JSON.stringify(text).replace(UNSEEN, unicodeEscape);
}

/**
 * @param {Json} value
 * @returns {string}
 */
export function compactJson(value) {
  if (Array.isArray(value)) return `[${value.map(compactJson).join(",")}]`;
  if (value instanceof Map) {
    return `{${[...value].map(([key, item]) => `${quoted(key)}:${compactJson(item)}`).join(",")}}`;
  }
  if (value instanceof Digits) return value.text;
  return typeof value === "string" ? quoted(value) : String(value);
}

/**
 * @param {Json} value
 * @returns {string}
 */
export function prettyJson(value) {
  if (Array.isArray(value)) return enclose("[", value.map(prettyJson), "]", 44, "  ");
  if (!(value instanceof Map)) return compactJson(value);
  const members = [...value].map(([key, item]) => `${quoted(key)}: ${prettyJson(item)}`);
  return enclose("{", members, "}", 44, "  ");
}

/**
 * Lists pieces of code between brackets: on one line if they fit the width, or else on one each.
 * @param {string} open
 * @param {string[]} pieces
 * @param {string} close
 */
export function enclose(open, pieces, close, width = 48, indent = "    ") {
  const line = open + pieces.join(", ") + close;
  if (pieces.length === 0 || (line.length <= width && !line.includes("\n"))) return line;
  return `${open}\n${indented(pieces.join(",\n"), indent)}\n${close}`;
}

/**
 * @param {string} code
 * @param {string} indent
 */
export function indented(code, indent) {
  return indent + code.replaceAll("\n", `\n${indent}`);
}

/**
 * Compares values, whatever the order of their members.
 * @param {Json | undefined} a
 * @param {Json | undefined} b
 * @returns {boolean}
 */
export function sameJson(a, b) {
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, index) => sameJson(item, b[index]));
  }
  if (a instanceof Map && b instanceof Map) {
    return a.size === b.size && [...a].every(([key, item]) => sameJson(item, b.get(key)));
  }
  return a instanceof Digits && b instanceof Digits ? a.text === b.text : a === b;
}

/**
 * @param {Record<string, Json | undefined>} members those that are undefined are left out
 * @returns {JsonMap}
 */
export function jsonObject(members) {
  const entries = Object.entries(members);
  return new Map(entries.flatMap(([key, item]) => (item === undefined ? [] : [[key, item]])));
}

// These four take a value of any other kind for an empty one, as documents vary with their age.

/** @type {(value: Json | undefined) => JsonMap} */
export const asMap = (value) => (value instanceof Map ? value : new Map());

/** @type {(value: Json | undefined) => JsonList} */
export const asList = (value) => (Array.isArray(value) ? value : []);

/** @type {(value: Json | undefined) => string} */
export const asText = (value) => (typeof value === "string" ? value : "");

/** @type {(value: Json | undefined) => string} */
export const asDigits = (value) => (value instanceof Digits ? value.text : "");
