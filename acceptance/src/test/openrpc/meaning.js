// Tells whether what a server bound is what was meant, however each side spells it.

/** @import { Json } from "./types" */

const nanos = (fraction = "") => BigInt(fraction.padEnd(9, "0"));
/** @param {string} offset */
const offsetSeconds = (offset) => {
  const [hours, minutes, seconds = 0] = offset.slice(1).split(":").map(Number);
  return offset === "Z" ? 0 : (offset[0] === "-" ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
};
const OFFSET = "(Z|[+-]\\d\\d:\\d\\d(?::\\d\\d)?)";

/**
 * Each gives the one spelling of a kind of text that has several.
 * @type {[RegExp, (...parts: string[]) => string][]}
 */
const SPELLINGS = [
  [/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i, (uuid) => uuid.toLowerCase()],
  [new RegExp(`^${OFFSET}$`), (offset) => `offset ${offsetSeconds(offset)}`],
  [
    new RegExp(`^(\\d{4}-\\d\\d-\\d\\dT)?(\\d\\d:\\d\\d)(:\\d\\d)?(?:\\.(\\d+))?${OFFSET}?(?:\\[.*])?$`),
    (_, day, minute, second = ":00", fraction, offset) => {
      const local = Date.parse(`${day ?? "1970-01-01T"}${minute}${second}Z`) / 1000;
      return `${offset ? "at" : "local"} ${local - offsetSeconds(offset ?? "Z")} ${nanos(fraction)}`;
    },
  ],
  [
    /^(-?)P(?:(-?\d+)Y)?(?:(-?\d+)M)?(?:(-?\d+)D)?(?:T(?:(-?\d+)H)?(?:(-?\d+)M)?(?:(-?)(\d+)(?:\.(\d+))?S)?)?$/,
    (_, minus, years = "0", months = "0", days = "0", hours = "0", minutes = "0", less, seconds = "0", fraction) => {
      const whole = (BigInt(days) * 24n + BigInt(hours)) * 60n + BigInt(minutes);
      const part = (less ? -1n : 1n) * (BigInt(seconds) * 10n ** 9n + nanos(fraction));
      const parts = [BigInt(years), BigInt(months), whole * 60n * 10n ** 9n + part];
      return `span ${parts.map((each) => (minus ? -each : each))}`;
    },
  ],
];

/** @param {Json} value */
function spelled(value) {
  if (typeof value === "bigint") return `number ${value}`;
  if (typeof value === "number") return `number ${Number.isInteger(value) ? BigInt(value) : value}`;
  if (typeof value !== "string") return value;
  for (const [shape, spell] of SPELLINGS) {
    const parts = shape.exec(value);
    if (parts) return spell(...parts);
  }
  return value;
}

/** @param {Json} value */
const isHollow = (value) => !value || (typeof value === "object" && Object.keys(value).length === 0);

/**
 * A set may come back in another order, so the fixtures have "set" in the name of each.
 * @param {Json} bound
 * @param {Json} meant
 * @returns {boolean}
 */
function isAsMeant(bound, meant, name = "") {
  if (Array.isArray(meant)) {
    if (!Array.isArray(bound)) return false;
    return /set/i.test(name)
      ? meant.every((item) => bound.some((other) => isAsMeant(other, item))) &&
          bound.every((other) => meant.some((item) => isAsMeant(other, item)))
      : bound.length === meant.length && meant.every((item, i) => isAsMeant(bound[i], item));
  }
  if (meant !== null && typeof meant === "object") {
    if (bound === null || typeof bound !== "object" || Array.isArray(bound)) return false;
    const members = new Map(Object.entries(bound).map(([key, value]) => [spelled(key), value]));
    return Object.entries(meant).every(([key, value]) =>
      members.has(spelled(key))
        ? isAsMeant(members.get(spelled(key)) ?? null, value, /set/i.test(name) ? name : key)
        : isHollow(value),
    );
  }
  return spelled(bound) === spelled(meant);
}

module.exports = { isAsMeant };
