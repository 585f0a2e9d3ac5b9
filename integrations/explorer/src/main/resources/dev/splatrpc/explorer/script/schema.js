// Reads the JSON Schemas that Splat RPC writes, of any release, into one form.

/** @import { Json, JsonMap } from "./json.js" */
import { asDigits, asList, asMap, asText, compactJson } from "./json.js";

/**
 * @typedef {object} Type
 * @property {"any" | "null" | "boolean" | "integer" | "number" | "string" | "enum" | "list"
 *   | "map" | "record" | "union" | "stream"} kind
 * @property {string} name empty unless it is one of the document's named schemas
 * @property {string} doc
 * @property {string} format
 * @property {boolean} [atomic] whether Java has it as an `AtomicBoolean` or the like
 * @property {string} example
 * @property {Use} [item] of a list, a map or a stream; of a record, its other members
 * @property {Member[]} members
 * @property {{label: string, value: Json}[]} constants
 * @property {{tag: string, use: Use}[]} cases
 * @property {string} tagging "member", or one of Jackson's "object", "array" and "deduced"
 * @property {string} tagMember
 */

/**
 * A type, at one of the places where it stands.
 * @typedef {{type: Type, nullable: boolean, doc: string, preset?: Json}} Use
 */

/** @typedef {{name: string, use: Use, required: boolean, readOnly?: boolean}} Member */

const COMPONENTS = "#/components/schemas/";
const SCALAR_KINDS = /** @type {const} */ (["null", "boolean", "integer", "number", "string"]);

/** @returns {Type} */
function anyType() {
  const texts = { name: "", doc: "", format: "", example: "", tagging: "", tagMember: "" };
  return { kind: "any", members: [], constants: [], cases: [], ...texts };
}

/** @type {Use} */
export const ANY = { type: anyType(), nullable: false, doc: "" };

export class Schemas {
  /** @type {Map<string, Type>} */
  #named = new Map();
  #components;

  /** @param {JsonMap} components */
  constructor(components) {
    this.#components = components;
  }

  /**
   * @param {Json | undefined} json
   * @returns {Use}
   */
  use(json) {
    const outer = asMap(json);
    let schema = outer;
    let key = "";
    let nullable = false;
    // A name may stand for another name. The count ends a circle of them.
    for (let hops = 0; hops < 64; hops++) {
      const options = asList(schema.get("anyOf")).map(asMap);
      const others = options.filter((option) => option.get("type") !== "null");
      const wrapped = asList(schema.get("allOf"));
      if (others.length === 1 && options.length === 2) {
        nullable = true;
        schema = asMap(others[0]);
      } else if (wrapped.length === 1 && !schema.has("properties")) {
        schema = asMap(wrapped[0]);
      } else if (schema.has("$ref")) {
        key = asText(schema.get("$ref")).slice(COMPONENTS.length);
        schema = asMap(this.#components.get(key));
      } else {
        break;
      }
    }
    return {
      type: this.#named.get(key) ?? this.#read(schema, key),
      nullable: nullable || asList(schema.get("type")).includes("null"),
      doc: asText(outer.get("description")),
      preset: outer.get("default"),
    };
  }

  /**
   * @param {JsonMap} schema
   * @param {string} key
   */
  #read(schema, key) {
    const type = anyType();
    if (key) {
      // Known before its members are read, which may be of this type.
      this.#named.set(key, type);
      // A type that is written otherwise than it is read has a second schema, with its own title.
      const own = key.endsWith("-Result") ? undefined : schema.get("x-type-name");
      type.name = asText(own ?? schema.get("title")) || key;
      type.doc = asText(schema.get("description"));
    }
    const patterned = schema.has("pattern") ? "pattern" : "";
    type.format = asText(schema.get("x-format") ?? schema.get("format")) || patterned;
    type.atomic = schema.has("x-java-atomic");
    type.example = asText(asList(schema.get("examples"))[0]);
    const declared = asList(schema.get("type"))[0] ?? schema.get("type");
    const options = asList(schema.get("oneOf") ?? schema.get("anyOf"));
    if (schema.has("x-stream")) {
      type.kind = "stream";
      type.item = this.use(asMap(asMap(schema.get("properties")).get("values")).get("items"));
    } else if (schema.has("enum")) {
      const names = asList(schema.get("x-enum-varnames"));
      type.kind = "enum";
      type.constants = asList(schema.get("enum")).map((value, index) => ({
        label: asText(names[index] ?? value) || asDigits(value) || compactJson(value),
        value,
      }));
    } else if (options.length > 0) {
      this.#readUnion(type, schema, options.map(asMap));
    } else if (declared === "array") {
      type.kind = "list";
      type.item = this.use(schema.get("items"));
    } else if (declared === "object") {
      this.#readObject(type, schema);
    } else {
      type.kind = SCALAR_KINDS.find((kind) => kind === declared) ?? "any";
    }
    return type;
  }

  /**
   * @param {Type} type
   * @param {JsonMap} schema
   */
  #readObject(type, schema) {
    const others = schema.get("additionalProperties");
    type.kind = schema.has("properties") ? "record" : "map";
    if (type.kind === "map" || others instanceof Map) type.item = this.use(others);
    type.members = [...asMap(schema.get("properties"))].map(([name, member]) => ({
      name,
      use: this.use(member),
      required: asList(schema.get("required")).includes(name),
      readOnly: asMap(member).has("readOnly"),
    }));
  }

  /**
   * @param {Type} type
   * @param {JsonMap} schema
   * @param {JsonMap[]} options
   */
  #readUnion(type, schema, options) {
    const tagMember = asText(asList(options[0]?.get("required"))[0]);
    if (schema.has("x-subtypes")) {
      type.kind = "union";
      type.tagging = asText(schema.get("x-tagging"));
      type.cases = [...asMap(schema.get("x-subtypes"))].map(([tag, body]) => ({
        tag,
        use: this.use(body),
      }));
    } else if (options.every((option) => option.has("allOf"))) {
      type.kind = "union";
      type.tagging = "member";
      type.tagMember = tagMember;
      type.cases = options.map((option) => {
        const tag = asMap(asMap(option.get("properties")).get(tagMember));
        const use = this.use(asList(option.get("allOf"))[0]);
        return { tag: asText(tag.get("const") ?? tag.get("x-tag")), use };
      });
    }
  }
}

/**
 * Takes a union's value apart.
 * @param {Type} union
 * @param {Json} value
 * @returns {{tag: string, use: Use, body: Json} | undefined} undefined if no subtype fits
 */
export function untag(union, value) {
  const members = asMap(value);
  for (const { tag, use } of union.cases) {
    /** @type {Json | undefined} */
    let body;
    if (union.tagging === "member" && members.get(union.tagMember) === tag) {
      body = new Map([...members].filter(([name]) => name !== union.tagMember));
    } else if (union.tagging === "object") {
      body = members.get(tag);
    } else if (union.tagging === "array" && asList(value)[0] === tag) {
      body = asList(value)[1];
    } else if (union.tagging === "deduced") {
      const known = use.type.members.map((member) => member.name);
      if ([...members.keys()].every((name) => known.includes(name))) body = value;
    }
    if (body !== undefined) return { tag, use, body };
  }
  return undefined;
}

/**
 * Returns the named types that these reach, nearest first.
 * @param {Use[]} uses
 */
export function typesReached(uses) {
  const types = new Set(uses.map((use) => use.type));
  for (const type of types) {
    if (type.item) types.add(type.item.type);
    for (const { use } of [...type.members, ...type.cases]) types.add(use.type);
  }
  return [...types].filter((type) => type.name);
}
