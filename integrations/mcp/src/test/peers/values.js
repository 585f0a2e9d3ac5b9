// A value of each kind of type, for the tools of Kinds.java, which return their arguments.

const numbers = {
  flag: true, tiny: -128, small: 32767, plain: -2147483648, large: 9007199254740991, single: 0.1, real: 1e-7,
  huge: 1e21, exact: 19.99, any: 2.5, atomicFlag: false, atomicInt: 1, atomicLong: 2,
};
const texts = {
  text: "é\n😀", letter: "x", bytes: "AP8=", buffer: "", uuid: "123e4567-e89b-12d3-a456-426614174000",
  uri: "../a?b", url: "https://shop.example/a", currency: "EUR", charset: "UTF-8", timeZone: "Europe/Oslo", locale: "en-GB",
};
const times = {
  instant: "2026-01-02T03:04:05Z", offset: "2026-01-02T03:04:00+01:00", zoned: "2026-01-02T03:04:05+01:00[Europe/Oslo]",
  local: "2026-01-02T03:04:05", day: "2026-01-02", time: "03:04:05", offsetTime: "03:04:05+01:00", duration: "PT1H",
  period: "P1Y2M", year: "2026", yearMonth: "2026-01", monthDay: "--01-02", zone: "Europe/Oslo", zoneOffset: "+01:00",
  date: "2026-01-02T03:04:05.006Z", timestamp: "2026-01-02T03:04:05.000000006Z", sqlDate: "2026-01-02", sqlTime: "03:04:05",
};
const containers = {
  array: [1], list: ["a", null], set: [5], deque: [1, 2], colours: ["RED"], byNumber: { "-1": "a" },
  byId: { [texts.uuid]: 1 }, byLevel: { 5: "RED" }, immutable: ["a"], multimap: { a: [1, 2] }, names: ["b"],
};
const leaf = { $ref: "leaf", items: [], title: "OTHER", properties: {} };
const tree = { ...leaf, $ref: "root", items: [leaf] };
const shape = { type: "group", shapes: [{ type: "circle", radius: 1.5 }] };

/**
 * A tool, arguments that its input schema must allow, and its structured content.
 * @typedef {[string, Record<string, unknown>, unknown]} Case
 */

/** @type {(tool: string, value: unknown) => Case} */
const direct = (tool, value) => [tool, { value }, value];

/** @type {(tool: string, value: unknown) => Case} */
const wrapped = (tool, value) => [tool, { value }, { result: value }];

/** @type {Case[]} */
export const usual = [
  direct("numbers", numbers),
  direct("texts", texts),
  direct("times", times),
  direct("containers", containers),
  direct("maybes", { text: "a", small: 1, large: 2, real: 0.5, arg: "RED", level: 5 }),
  ["maybes", { value: { text: null, arg: null } }, { arg: null, level: null }],
  direct("dynamic", { any: [{ a: null }], element: null, object: { b: 1 }, array: [true], scalar: "s" }),
  direct("tree", tree),
  ["wholeTree", tree, tree],
  direct("pair", { first: 1, second: [{ first: "a", second: "RED" }] }),
  ["bean", { value: { next: { count: 1 } } }, { count: 3, next: { count: 1, next: null } }],
  wrapped("shape", shape),
  wrapped("wholeShape", shape),
  wrapped("code", "A-1"),
  direct("map", { a: 1 }),
  direct("map", {}),
  wrapped("anything", { a: [1] }),
  wrapped("anything", null),
  wrapped("optional", { radius: 1 }),
  wrapped("optional", null),
  wrapped("future", 5),
  wrapped("mono", { radius: 1 }),
  wrapped("mono", null),
  wrapped("pet", ["cat", { lives: 9 }]),
  ["account", { value: { name: "ada", password: "p" } }, { name: "ada", admin: false }],
  ["search", { query: "tea", tags: ["a"], year: 2026 }, { result: "tea 20 [a] false {year=2026}" }],
  ["sum", { terms: [1, 2] }, { result: 3 }],
  ["whoAmI", {}, { result: "ada" }],
];

/**
 * Values that Java has and JSON Schema's formats may not. The client must still take the results.
 * @type {Case[]}
 */
export const unusual = [
  direct("times", { ...times, instant: "+12026-01-02T03:04:05Z", day: "-0001-01-02", duration: "PT-0.5S" }),
  direct("texts", { ...texts, uri: "é" }),
  wrapped("shape", { type: "hexagon" }),
  ["account", { value: { name: "", password: "p" } }, { admin: false }],
];

/**
 * Arguments that both the input schema and the server must refuse.
 * @type {[string, Record<string, unknown>][]}
 */
export const wrong = [
  ["search", {}],
  ["search", { query: "a", year: "new" }],
  ["lookUp", { sku: "a", more: 1 }],
  ["future", { value: 2 }],
  ["pet", { value: ["cat", { lives: "many" }] }],
  ["wholeTree", { ...tree, items: [{ items: [] }] }],
  ["shape", { value: { type: "circle" } }],
];
