// The server's sample, as a TypeScript program would write it.

import { type All, Color, Level, RpcDecimal } from "./types.js";

export const id = "123e4567-e89b-12d3-a456-426614174000";
export const mostLong = 2n ** 63n - 1n;
const utc = "2026-01-31T08:00:01.250Z";

// biome-ignore format: several members to a line
export const sample: All = {
  scalars: {
    bool: true, atomicBool: true, text: '"\\\n\0é😀\ud800', letter: "ß", tiny: -128, small: 32767, whole: -(2 ** 31),
    least: -(2n ** 63n), most: mostLong, huge: 10n ** 30n + 1n, atomicInt: 7, atomicLong: 2n ** 53n + 1n, single: 0.1,
    real: 0.1 + 0.2, zero: -0, vast: Number.MAX_VALUE, decimal: "12345678901234567890.1230", number: 2n ** 53n + 1n,
    bytes: Uint8Array.of(0, 255, 127), buffer: Uint8Array.of(1, 2), uuid: id, uri: "urn:x:1",
    url: "http://localhost/a?b", currency: "EUR", charset: "UTF-8", timeZone: "Asia/Tokyo", locale: "en-GB",
  },
  times: {
    instant: utc, offset: "2026-01-31T09:00:01.25+01:00", zoned: "2026-01-31T09:00:01.25+01:00[Europe/Paris]",
    local: "2026-01-31T09:00:01.25", date: "2026-01-31", time: "09:00:01.25", offsetTime: "09:00:01.25+01:00",
    duration: "PT-25H-1M-1.5S", period: "P1Y2M3D", year: "2026", month: "2026-01", day: "--01-31",
    zone: "Europe/Paris", zoneOffset: "+01:00", legacy: utc, stamp: utc, sqlDate: "2026-01-31", sqlTime: "09:00:01",
  },
  holders: {
    grid: [[1, 2], []], list: ["a", null], set: [mostLong], colors: [Color.RED], queue: [2, 1], deque: ["b", "a"],
    levels: [Level.HIGH], sorted: ["a", "b"], concurrent: ["c"], map: { constructor: 1 }, byColor: { r: 1 },
    byLevel: { [Level.HIGH]: "h" }, byLong: { "-9223372036854775808": "m" }, byUuid: { [id]: true },
    byDate: { "2026-01-31": 1 }, frozen: ["f"], frozenMap: { k: 1 }, multimap: { k: [1, 2] }, tags: ["t"],
  },
  loose: {
    some: "s", none: null, optionalInt: 1, optionalLong: mostLong, optionalDouble: null, given: "g", cleared: null,
    any: {
      ["__proto__"]: [1, 0.5, true, "x"], big: 123456789012345678901234567890n,
      exact: new RpcDecimal("0.1234567890123456789012345"), nil: null,
    },
    element: [null, { a: 1 }], object: { a: "b" }, array: [1.5], primitive: "p",
  },
  own: {
    color: "r", level: -2, bean: { name: "nobody", age: 3 },
    page: {
      items: [{ kind: "fork", left: { kind: "leaf", value: 1 }, right: { kind: "leaf", value: 2 } }],
      next: { items: [], next: null },
    },
    events: [{ type: "click", x: 1 }, { type: "unknown", type_: "hover" }], cents: "250c",
  },
};
