// Reads an OpenRPC document's methods.

/** @import { Json, JsonMap } from "./json.js" */
/** @import { Use } from "./schema.js" */
import { asDigits, asList, asMap, asText } from "./json.js";
import { Schemas } from "./schema.js";

/**
 * @typedef {object} Param
 * @property {string} name
 * @property {string} kind "positional", "variadic", "keyword-only" or "kwargs"
 * @property {Use} use of a keyword map, that of each value
 * @property {boolean} required
 * @property {string} defaultFrom
 */

/**
 * @typedef {object} Method
 * @property {string} name
 * @property {string} doc
 * @property {string} service the interface's canonical name, or empty
 * @property {string} javaName empty if the document does not say
 * @property {boolean} overloaded whether its service has another method of that Java name
 * @property {Param[]} params in Python's order
 * @property {Param} [kwargs]
 * @property {boolean} whole whether its one argument is the whole of `params`
 * @property {Use} [result] absent from a notification
 * @property {{code: string, name: string, data: Use}[]} errors
 * @property {string[][]} exactlyOne
 * @property {boolean} deprecated
 * @property {boolean} idempotent
 * @property {boolean} streams whether it takes or returns a stream
 * @property {boolean} takesStreams
 */

/**
 * @param {JsonMap} document
 * @returns {Method[]}
 */
export function readMethods(document) {
  const schemas = new Schemas(asMap(asMap(document.get("components")).get("schemas")));
  const methods = asList(document.get("methods")).map((json) => readMethod(asMap(json), schemas));
  /** @type {Map<string, Method>} */
  const firsts = new Map();
  for (const method of methods) {
    const key = `${method.service} ${method.javaName}`;
    const namesake = firsts.get(key);
    if (namesake) namesake.overloaded = method.overloaded = true;
    else firsts.set(key, method);
  }
  return methods;
}

/**
 * @param {JsonMap} json
 * @param {Schemas} schemas
 * @returns {Method}
 */
function readMethod(json, schemas) {
  /** @type {(descriptor: Json | undefined) => Param} */
  const readParam = (descriptor) => {
    const param = asMap(descriptor);
    const use = schemas.use(param.get("schema"));
    return {
      name: asText(param.get("name")),
      kind: asText(param.get("x-kind")) || "positional",
      use: { ...use, doc: asText(param.get("description")) || use.doc },
      required: param.get("required") === true,
      defaultFrom: asText(param.get("x-default-from")),
    };
  };
  /** @type {(param: Json) => number} */
  const position = (param) => Number(asDigits(asMap(param).get("x-position")));

  const whole = json.get("x-whole-params");
  const listed = whole instanceof Map ? [whole] : asList(json.get("params"));
  const params = listed.toSorted((a, b) => position(a) - position(b)).map(readParam);
  const result = json.has("result") ? readParam(json.get("result")).use : undefined;
  const groups = asList(json.get("x-exactly-one"));
  return {
    name: asText(json.get("name")),
    doc: asText(json.get("description")),
    service: asText(json.get("x-service")),
    javaName: asText(json.get("x-java-name")),
    overloaded: false,
    params,
    kwargs: json.has("x-kwargs")
      ? { ...readParam(json.get("x-kwargs")), kind: "kwargs" }
      : undefined,
    whole: Boolean(whole) && params.length === 1,
    result,
    errors: asList(json.get("errors"))
      .map(asMap)
      .map((error) => ({
        code: asDigits(error.get("code")),
        name: asText(error.get("message")),
        data: schemas.use(error.get("data")),
      })),
    exactlyOne: groups.map((group) => asList(group).map(asText)),
    deprecated: json.get("deprecated") === true,
    idempotent: json.get("x-idempotent") === true,
    streams: [result, ...params.map(({ use }) => use)].some((use) => use?.type.kind === "stream"),
    takesStreams: params.some(({ use }) => use.type.kind === "stream"),
  };
}

/**
 * Returns an interface's name without its package, in parts such as Outer and Api. A package is
 * known only by the custom of lower case.
 * @param {string} service
 */
export function classesOf(service) {
  const parts = service.split(".");
  return parts.slice(parts.findIndex((part) => /^\p{Lu}/u.test(part)));
}

/**
 * Returns a call's arguments by name, or undefined if some go by position.
 * @param {Method} method
 * @param {Json} params
 * @returns {JsonMap | undefined}
 */
export function argumentsOf(method, params) {
  if (method.whole) return new Map(method.params.map(({ name }) => [name, params]));
  return params instanceof Map && !params.has("*") ? params : undefined;
}
