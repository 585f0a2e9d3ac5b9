// Makes values that a JSON Schema allows, knowing only draft 7.
const { Ajv } = require("ajv");
const addFormats = require("ajv-formats").default;
const RandExp = require("randexp");

/** @import { Document, Json, JsonObject, Schema, Value } from "./types" */

// No schema can list the zones or currencies that a JVM has, so other strings come from examples.
const SPELLED_OUT = /^(date|time|date-time(-local)?|time-local|duration|period|year.*|month-day|offset|uuid)$/;
const DAY = "\\d{4}-[01]\\d-[0-3]\\d";
const TIME = "[0-2]\\d:[0-5]\\d:[0-5]\\d(Z|[+-]0\\d:00)";
/** @type {Record<string, string>} */
const FORMATS = { date: DAY, time: TIME, "date-time": `${DAY}T${TIME}`, uuid: "[a-f]{8}(-\\d{4}){3}-\\d{12}" };
const WORDS = ["", "a", "two words", "[a, b]", "Zoë", "\u{1f600}", '"\\\n', "42"];

/**
 * Rounds the integers that only a BigInt holds, for the validator.
 * @type {<T>(value: T) => T}
 */
const rounded = (value) =>
  JSON.parse(JSON.stringify(value, (_, item) => (typeof item === "bigint" ? Number(item) : item)));

/** @type {(value: Json) => Value} */
const plain = (value) => ({ sent: value, meant: value });

class Values {
  /**
   * @param {Document} document
   * @param {number} seed
   */
  constructor(document, seed) {
    this.components = document.components;
    this.state = seed;
    this.ajv = new Ajv({ strict: false, logger: false });
    addFormats(this.ajv);
    this.ajv.addSchema({ components: rounded(this.components) }, "document");
    /** @type {Map<Schema, import("ajv").ValidateFunction>} */
    this.validators = new Map();
  }

  /**
   * Returns a whole number from 0 to just below a bound.
   * @param {number} bound
   */
  below(bound) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * bound);
  }

  /**
   * @template T
   * @param {T[]} items
   */
  pick(items) {
    return items[this.below(items.length)];
  }

  /**
   * Returns why a value does not fit, or the empty string.
   * @param {Schema} schema
   * @param {Json} value
   */
  fault(schema, value) {
    let validate = this.validators.get(schema);
    if (!validate) {
      const text = JSON.stringify(rounded(schema)).replaceAll('"$ref":"#', '"$ref":"document#');
      validate = this.ajv.compile(JSON.parse(text));
      this.validators.set(schema, validate);
    }
    return validate(rounded(value)) ? "" : this.ajv.errorsText(validate.errors);
  }

  /**
   * The validator has the last word, so a guess need not heed every keyword.
   * @param {Schema} schema
   * @returns {Value}
   */
  of(schema, depth = 0) {
    for (let tries = 0; tries < 5000; tries++) {
      const value = this.guess(schema, depth);
      if (!this.fault(schema, value.sent)) return value;
    }
    throw new Error(`nothing seems to fit ${JSON.stringify(rounded(schema))}`);
  }

  /**
   * @param {Schema} schema
   * @param {number} depth
   * @returns {Value}
   */
  guess(schema, depth) {
    if (schema.$ref) return this.guess(this.components.schemas[schema.$ref.replace(/.*\//, "")], depth);
    if (schema.const !== undefined) return plain(schema.const);
    if (schema.enum) return plain(this.pick(schema.enum));
    const choices = schema.anyOf ?? schema.oneOf;
    if (choices) {
      const empty = choices.find((choice) => choice.type === "null");
      return this.guess(depth > 3 && empty ? empty : this.pick(choices), depth);
    }
    if (schema.allOf) {
      const parts = schema.allOf.map((part) => this.guess(part, depth));
      /** @param {keyof Value} side */
      const joined = (side) => Object.assign({}, ...parts.map((part) => part[side]));
      return parts.length === 1 ? parts[0] : { sent: joined("sent"), meant: joined("meant") };
    }
    const any = ["null", "boolean", "integer", "string", "array", "object"].slice(0, depth > 2 ? 4 : 6);
    switch (schema.type ?? this.pick(any)) {
      case "null":
        return plain(null);
      case "boolean":
        return plain(this.below(2) === 0);
      case "integer":
        return plain(this.integer(schema));
      case "number":
        return plain(this.number(schema));
      case "string":
        return plain(this.string(schema));
      case "array":
        return this.array(schema, depth + 1);
      default:
        return this.object(schema, depth + 1);
    }
  }

  /** @param {Schema} schema */
  integer({ minimum = -(10n ** 30n), maximum = 10n ** 30n }) {
    return this.pick([minimum, maximum, 0, 1, this.below(200) - 100]);
  }

  /**
   * No schema can say how many digits a float holds, so these have few.
   * @param {Schema} schema
   */
  number({ minimum = -1e300, maximum = 1e300 }) {
    return this.pick([minimum, maximum, 0, (this.below(20000) - 10000) / 100]);
  }

  /** @param {Schema} schema */
  string(schema) {
    if (schema.examples && !SPELLED_OUT.test(schema["x-format"] ?? schema.format ?? "")) {
      return this.pick(schema.examples);
    }
    const pattern = schema.pattern ?? FORMATS[schema.format ?? ""];
    if (!pattern || this.below(5) === 0) return this.pick([...WORDS, ...(schema.examples ?? [])]);
    const texts = new RandExp(pattern);
    texts.max = 4;
    texts.randInt = (least, most) => least + this.below(most - least + 1);
    return texts.gen();
  }

  /**
   * @param {Schema} schema
   * @param {number} depth
   */
  array(schema, depth) {
    const each = typeof schema.items === "object" ? schema.items : ANYTHING;
    const places = Array.isArray(each) ? each : Array(depth > 3 ? 0 : this.below(4)).fill(each);
    const items = places.map((place) => this.of(place, depth));
    return { sent: items.map((item) => item.sent), meant: items.map((item) => item.meant) };
  }

  /**
   * @param {Schema} schema
   * @param {number} depth
   */
  object(schema, depth) {
    /** @type {Value<JsonObject>} */
    const value = { sent: {}, meant: {} };
    /** @type {(name: string, member: Schema) => void} */
    const put = (name, member) => {
      const { sent, meant } = this.of(member, depth);
      value.sent[name] = sent;
      if (!member.writeOnly) value.meant[name] = meant;
    };
    for (const [name, member] of Object.entries(schema.properties ?? {})) {
      // A token would name a stream that this caller then had to serve.
      if (member.readOnly || (schema["x-stream"] && name === "token")) continue;
      if (schema.required?.includes(name) || (depth < 4 && this.below(3) > 0)) put(name, member);
      else if (member.default !== undefined) value.meant[name] = member.default;
    }
    const others = schema.additionalProperties ?? (schema.properties ? undefined : ANYTHING);
    for (let left = depth < 4 ? this.below(3) : 0; others && left > 0; left--) {
      const name = this.of(schema.propertyNames ?? TEXT).sent;
      if (typeof name === "string") put(name, others);
    }
    return value;
  }
}

const ANYTHING = {};
const TEXT = { type: "string" };

module.exports = { rounded, Values };
