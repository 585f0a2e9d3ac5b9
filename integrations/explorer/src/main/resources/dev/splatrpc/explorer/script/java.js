// Writes a call as a Java program.

/** @import { Json, JsonMap } from "./json.js" */
/** @import { Method, Param } from "./methods.js" */
/** @import { Use } from "./schema.js" */
/** @import { Example, Snippet } from "./snippets.js" */
import {
  asList,
  asMap,
  compactJson,
  Digits,
  enclose,
  indented,
  quoted,
  survivesFloat,
  unicodeEscape,
} from "./json.js";
import { argumentsOf, classesOf } from "./methods.js";
import { ANY, untag } from "./schema.js";

/** A class file holds no string constant past 64 KiB, at up to three bytes a character. */
const JAVA_CONSTANT_CHARS = 20_000;

/** Names that the generated client may have had to change. */
const JAVA_TAKEN = /^(?:clone|equals|finalize|getClass|hashCode|notify|notifyAll|toString|wait)$/;

const MAP_HELPER = `
/** Unlike Map.of, it takes nulls and keeps the order. */
static Map<String, Object> map(Object... pairs) {
  Map<String, Object> map = new LinkedHashMap<>();
  for (int i = 0; i < pairs.length; i += 2) {
    map.put((String) pairs[i], pairs[i + 1]);
  }
  return map;
}`;

/**
 * It is all ASCII, as javac 17 reads source in the platform's charset.
 * @param {string} text
 * @returns {string}
 */
function javaString(text) {
  if (text.length <= JAVA_CONSTANT_CHARS) return quoted(text).replace(/[^ -~]/g, unicodeEscape);
  const rest = javaString(text.slice(JAVA_CONSTANT_CHARS));
  return `${javaString(text.slice(0, JAVA_CONSTANT_CHARS))}.concat(${rest})`;
}

/**
 * @param {string} text
 * @param {number} bits
 */
function fitsBits(text, bits) {
  return /^-?\d+$/.test(text) && BigInt.asIntN(bits, BigInt(text)) === BigInt(text);
}

/**
 * Returns whether `println` shows a value as the page does. An array or a bean would show its
 * address, and the document tells neither from a list or a record.
 * @param {Use | undefined} use
 */
function printsAlike(use) {
  const { kind = "null", format = "", name = "" } = use?.type ?? {};
  return (
    ["null", "boolean", "integer", "number", "string"].includes(kind) &&
    !name &&
    ["", "int8", "int16", "int32", "int64", "double", "uuid"].includes(format)
  );
}

/** Writes expressions, and keeps track of what they need. */
class JavaSource {
  imports = new Set(["dev.splatrpc.RpcChannel"]);
  needsMapHelper = false;

  /** @param {string} name a class's canonical name */
  named(name) {
    this.imports.add(name);
    return name.slice(name.lastIndexOf(".") + 1);
  }

  /**
   * Writes a value as `channel.call` takes it.
   * @param {Json} value
   * @param {Use} use
   * @returns {string}
   */
  plain(value, use) {
    if (typeof value === "string") return javaString(value);
    if (Array.isArray(value)) return this.list(value, use.type.item ?? ANY);
    if (value instanceof Map) {
      const { type } = untag(use.type, value)?.use ?? use;
      return this.map(value, type.members, type.item ?? ANY);
    }
    if (!(value instanceof Digits)) return String(value);
    if (fitsBits(value.text, 32)) return value.text;
    if (fitsBits(value.text, 64)) return `${value.text}L`;
    if (use.type.format === "double" && survivesFloat(value.text)) return value.text;
    return `new ${this.named("java.math.BigDecimal")}("${value.text}")`;
  }

  /**
   * @param {Json[]} items
   * @param {Use} use
   */
  list(items, use) {
    const pieces = items.map((item) => (item === null ? "(Object) null" : this.plain(item, use)));
    const factory = items.includes(null)
      ? `${this.named("java.util.Arrays")}.asList`
      : `${this.named("java.util.List")}.of`;
    return enclose(`${factory}(`, pieces, ")");
  }

  /**
   * @param {JsonMap} entries
   * @param {{name: string, use: Use}[]} declared the members whose order does not matter
   * @param {Use} others the type of any other entry
   */
  map(entries, declared, others) {
    /** @param {string} key */
    const member = (key) => declared.find(({ name }) => name === key);
    const pairs = [...entries].map(
      ([key, item]) => `${javaString(key)}, ${this.plain(item, member(key)?.use ?? others)}`,
    );
    const name = this.named("java.util.Map");
    const ordered = [...entries.keys()].filter((key) => !member(key)).length > 1;
    if (!ordered && entries.size <= 10 && ![...entries.values()].includes(null)) {
      return enclose(`${name}.of(`, pairs, ")");
    }
    this.needsMapHelper = true;
    this.named("java.util.LinkedHashMap");
    return enclose("map(", pairs, ")");
  }

  /**
   * Writes a value in its Java type, if the schema leaves no doubt of that. A date-time may be any
   * of several classes, an array any collection, and a record's package is unknown.
   * @param {Json} value
   * @param {Use} use
   * @returns {string | undefined}
   */
  typed(value, { type }) {
    if (type.name || type.atomic) return undefined;
    if (typeof value === "string") {
      return type.kind === "string" && !type.format ? javaString(value) : undefined;
    }
    if (typeof value === "boolean") return type.kind === "boolean" ? String(value) : undefined;
    if (!(value instanceof Digits)) return undefined;
    if (type.format === "int32" && fitsBits(value.text, 32)) return value.text;
    if (type.format === "int64" && fitsBits(value.text, 64)) return `${value.text}L`;
    return type.format === "double" && survivesFloat(value.text) ? `${value.text}d` : undefined;
  }

  /**
   * Writes a call of the interface's own method, which needs a value for every parameter.
   * @param {Method} method
   * @param {JsonMap} given
   * @returns {string | undefined}
   */
  directCall({ javaName, params, kwargs }, given) {
    const values = params.map(({ name, use, required }) => {
      // With neither, it is an Optional, an Arg or a variadic list.
      const isBare = required || use.preset !== undefined;
      const value = given.has(name) ? given.get(name) : use.preset;
      return isBare && value !== undefined ? this.typed(value, use) : undefined;
    });
    if (kwargs || values.includes(undefined)) return undefined;
    return enclose(`client.${javaName}(`, values.map(String), ")", 70);
  }

  /**
   * Writes a call through the generated client's named form, if the document tells enough.
   * @param {Method} method
   * @param {JsonMap} given
   * @returns {string | undefined}
   */
  namedCall({ javaName, params, kwargs, streams }, given) {
    /** @type {(param: Param) => string | undefined} */
    const argument = ({ name, use }) => this.typed(given.get(name) ?? null, use);
    const required = params.filter((param) => param.required).map(argument);
    const steps = [...given].map(([name, value]) => {
      const param = params.find((each) => each.name === name);
      if (param?.required) return "";
      const code = this.typed(value, (param ?? kwargs)?.use ?? ANY);
      if (!param) return code && `\n    .kwarg(${javaString(name)}, ${code})`;
      // A setter has the parameter's Java name, and the document only its wire name. So they are
      // taken for the same only where channel.call could not stand in.
      return streams && /^[a-z]\w*$/.test(name) && code ? `\n    .${name}(${code})` : undefined;
    });
    if ([...required, ...steps].includes(undefined)) return undefined;
    const chain = steps.join("");
    const start = enclose(`client.named().${javaName}(`, required.map(String), ")", 70);
    return `${start}${chain}${chain && "\n    "}.call()`;
  }
}

/**
 * @param {JavaSource} source
 * @param {Method} method
 * @param {string} call
 */
function throughClient(source, { service, result }, call) {
  const classes = classesOf(service);
  const home = service.slice(0, -classes.join(".").length);
  const name = `${classes.join("_")}Client`;
  const client = `var client = new ${home ? source.named(home + name) : name}(channel);`;
  if (result?.type.kind === "stream") {
    const loop = "  for (var item : items) {\n    System.out.println(item);\n  }";
    const streams = source.named("dev.splatrpc.RpcStreams");
    return `${client}\nvar stream = ${call};\ntry (var items = ${streams}.blocking(stream)) {\n${loop}\n}`;
  }
  return !result || result.type.kind === "null"
    ? `${client}\n${call};`
    : `${client}\nvar result = ${call};\nSystem.out.println(result);`;
}

/**
 * @param {JavaSource} source
 * @param {Method} method
 * @param {Json} params
 */
function throughChannel(source, method, params) {
  const named = new Map([...asMap(params)].filter(([name]) => name !== "*"));
  const whole = method.whole ? method.params[0]?.use.type : undefined;
  const pieces = [
    javaString(method.name),
    source.list(asList(asMap(params).get("*") ?? params), ANY),
    source.map(named, whole?.members ?? method.params, method.kwargs?.use ?? ANY),
  ];
  return method.result
    ? `${enclose("Object result = channel.call(", pieces, ");", 72)}\nSystem.out.println(result);`
    : enclose("channel.sendNotification(", pieces, ").join();", 72);
}

/**
 * @param {Example} example
 * @returns {Snippet}
 */
export function javaSnippet({ method, params, url, tokenVariable }) {
  const source = new JavaSource();
  const hasClient = method.service && method.javaName && !JAVA_TAKEN.test(method.javaName);
  const given = hasClient ? argumentsOf(method, params) : undefined;
  // Any other method may return a future, for which only the named form waits.
  const isStream = method.result?.type.kind === "stream";
  const direct = given && isStream ? source.directCall(method, given) : undefined;
  const suitsClient = given && (isStream || printsAlike(method.result));
  const call = direct ?? (suitsClient ? source.namedCall(method, given) : undefined);
  if (!call && method.streams) {
    const note =
      "Streams need the generated client. The document does not " +
      "tell enough of the Java types and names to write this call.";
    return { code: "", note };
  }
  if (
    !call &&
    method.whole &&
    (/^(\{}|\[])$/.test(compactJson(params)) || asMap(params).has("*"))
  ) {
    const note =
      "Only the generated client can send these params, and this page cannot write that call.";
    return { code: "", note };
  }
  const body = call ? throughClient(source, method, call) : throughChannel(source, method, params);
  const uri = javaString(method.takesStreams ? url.href.replace(/^http/, "ws") : url.href);
  const connect = tokenVariable
    ? `builder()\n    .bearer(System.getenv("${tokenVariable}"))\n    .connect(${uri})`
    : `connect(${uri})`;
  const block = `try (var channel = RpcChannel.${connect}) {\n${indented(body, "  ")}\n}`;
  const main = `public static void main(String[] args) throws Exception {\n${indented(block, "  ")}\n}`;
  const members = indented(main + (source.needsMapHelper ? `\n${MAP_HELPER}` : ""), "  ");
  const imports = [...source.imports].sort().map((name) => `import ${name};\n`);
  return {
    code: `${imports.join("")}\npublic class Main {\n${members.replace(/^ +$/gm, "")}\n}`,
    note: [
      isStream && "This is for a `Flow.Publisher`. Subscribe to a `Flux` as usual.",
      isStream &&
        !printsAlike(method.result?.type.item) &&
        "Each item prints by its own `toString()`, which an array or a bean may lack.",
    ]
      .filter(Boolean)
      .join(" "),
  };
}
