// Writes types and signatures as Python would.

/** @import { Json } from "./json.js" */
/** @import { Method, Param } from "./methods.js" */
/** @import { Type, Use } from "./schema.js" */
import { h } from "./dom.js";
import { compactJson, enclose, quoted } from "./json.js";

const FORMAT_NAMES = new Map([
  ["byte", "bytes"],
  ["uuid", "UUID"],
  ["date-time", "datetime"],
  ["date-time-local", "datetime"],
  ["date", "date"],
  ["time", "time"],
  ["time-local", "time"],
  ["duration", "timedelta"],
]);

/**
 * @param {Use} use
 * @returns {string}
 */
export function typeName({ type, nullable }) {
  const name = type.name || unnamedType(type);
  return nullable && name !== "Any" && name !== "None" ? `${name} | None` : name;
}

/** @param {Type} type */
function unnamedType(type) {
  const item = type.item ? typeName(type.item) : "Any";
  return {
    any: "Any",
    null: "None",
    boolean: "bool",
    integer: "int",
    number: type.format ? "float" : "Decimal",
    string: FORMAT_NAMES.get(type.format) ?? "str",
    enum: `Literal[${type.constants.map(({ value }) => pythonLiteral(value)).join(", ")}]`,
    list: `list[${item}]`,
    map: `dict[str, ${item}]`,
    record: "dict[str, Any]",
    union: "Any",
    stream: `Iterator[${item}]`,
  }[type.kind];
}

/**
 * @param {Json} value
 * @param {(digits: string) => string} number
 * @returns {string}
 */
export function pythonLiteral(value, number = String) {
  /** @param {Json} item */
  const literal = (item) => pythonLiteral(item, number);
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value === "string") return quoted(value);
  if (Array.isArray(value)) return enclose("[", value.map(literal), "]");
  if (!(value instanceof Map)) return number(compactJson(value));
  const members = [...value].map(([key, item]) => `${quoted(key)}: ${literal(item)}`);
  return enclose("{", members, "}");
}

/**
 * @param {string} kind
 * @param {string} text
 */
function painted(kind, text) {
  return h("span", { class: `is-${kind}` }, text);
}

/** @param {Param} param */
function parameter({ name, kind, use, required, defaultFrom }) {
  const stars = kind === "variadic" ? "*" : kind === "kwargs" ? "**" : "";
  const type = typeName(kind === "variadic" ? (use.type.item ?? use) : use);
  const element = h("span", {}, stars && painted("keyword", stars), name);
  element.append(": ", painted("type", type));
  if (required || stars) return element;
  const preset = use.preset === undefined ? defaultFrom || "..." : pythonLiteral(use.preset);
  element.append(" = ", painted(typeof use.preset === "string" ? "string" : "number", preset));
  return element;
}

/** @param {Method} method */
export function signature(method) {
  const parts = [...method.params, ...(method.kwargs ? [method.kwargs] : [])].map(parameter);
  const firstNamed = method.params.findIndex(({ kind }) => kind !== "positional");
  if (method.params[firstNamed]?.kind === "keyword-only") {
    parts.splice(firstNamed, 0, painted("keyword", "*"));
  }
  const result = method.result ? typeName(method.result) : "None";
  const line = `${method.name}(${parts.map((part) => part.textContent).join(", ")}) -> ${result}`;
  const broken = line.length > 60 && parts.length > 0;
  return h(
    "pre",
    { class: "code signature" },
    painted("call", method.name),
    "(",
    ...parts.flatMap((part, index) => (broken ? ["\n    ", part, ","] : [index > 0 && ", ", part])),
    broken ? "\n) -> " : ") -> ",
    painted("type", result),
  );
}
