// Writes a call as a Python program.

/** @import { Json, JsonMap } from "./json.js" */
/** @import { Method } from "./methods.js" */
/** @import { Use } from "./schema.js" */
/** @import { Example, Snippet } from "./snippets.js" */
import { asList, asMap, compactJson, enclose, indented, quoted, survivesFloat } from "./json.js";
import { argumentsOf } from "./methods.js";
import {
  attributeNames,
  clientName,
  isPlainWord,
  keepsTypeName,
  methodName,
  moduleName,
  parameterNames,
} from "./python-names.js";
import { requestOf } from "./rpc.js";
import { ANY, untag } from "./schema.js";
import { pythonLiteral } from "./signature.js";

/** Writes expressions, and keeps track of what they need. */
class PythonSource {
  /** @type {Set<string>} what is taken from the generated module */
  generated = new Set();
  /** @type {Set<string>} the imports from Python's own library */
  imports = new Set();

  /** @param {string} digits */
  #number = (digits) => {
    if (/^-?\d+$/.test(digits) || survivesFloat(digits)) return digits;
    this.imports.add("from decimal import Decimal");
    return `Decimal("${digits}")`;
  };

  /**
   * Writes a value with the generated classes where it can. The client takes plain JSON for any but bytes.
   * @param {Json} value
   * @param {Use} use
   * @returns {string}
   */
  value(value, { type }) {
    const item = type.item ?? ANY;
    if (type.kind === "stream" && value !== null) {
      return this.#items(asList(asMap(value).get("values")), item);
    }
    if (type.format === "byte" && typeof value === "string") {
      this.imports.add("from base64 import b64decode");
      return `b64decode(${quoted(value)})`;
    }
    if (type.kind === "list" && Array.isArray(value)) return this.#items(value, item);
    if (type.kind === "map" && value instanceof Map) {
      const entries = [...value].map(([key, each]) => `${quoted(key)}: ${this.value(each, item)}`);
      return enclose("{", entries, "}");
    }
    if (type.constants.some((constant) => constant.value === value) && keepsTypeName(type.name)) {
      return `${this.named(type.name)}(${pythonLiteral(value)})`;
    }
    const parts = type.kind === "union" ? untag(type, value) : undefined;
    const record = parts ? this.#record(parts.body, parts.use) : this.#record(value, { type });
    return record ?? pythonLiteral(value, this.#number);
  }

  /** @param {string} name */
  named(name) {
    this.generated.add(name);
    return name;
  }

  /**
   * @param {Json[]} items
   * @param {Use} use
   */
  #items(items, use) {
    const pieces = items.map((item) => this.value(item, use));
    return enclose("[", pieces, "]");
  }

  /**
   * @param {Json} value
   * @param {Pick<Use, "type">} use
   */
  #record(value, { type }) {
    if (type.kind !== "record" || !(value instanceof Map) || !keepsTypeName(type.name)) {
      return undefined;
    }
    const names = attributeNames(type.members);
    const members = type.members.flatMap(({ name, use, readOnly }, index) => {
      const member = readOnly ? undefined : value.get(name);
      return member === undefined ? [] : [`${names[index]}=${this.value(member, use)}`];
    });
    const isComplete = type.members.every(({ name, required }) => !required || value.has(name));
    if (!isComplete || members.length < value.size) return undefined;
    return enclose(`${this.named(type.name)}(`, members, ")");
  }

  /**
   * Writes an argument that was left out, and whose place must be filled for those after it.
   * @param {Use} use
   */
  #standIn(use) {
    return use.preset === undefined ? this.named("UNSET") : this.value(use.preset, use);
  }

  /**
   * Returns undefined for arguments that the generated method cannot take.
   * @param {Method} method
   * @param {JsonMap} given
   */
  argumentList({ params, kwargs }, given) {
    const variadic = params.find(({ kind }) => kind === "variadic");
    const rest = variadic ? asList(given.get(variadic.name)) : [];
    const names = parameterNames(params);
    const positional = [];
    const keywords = [];
    let unbroken = true;
    for (const [index, { name, kind, use, required }] of params.entries()) {
      if (kind === "variadic") continue;
      const value = given.get(name);
      const code = value === undefined ? undefined : this.value(value, use);
      unbroken &&= required && code !== undefined;
      if (kind === "positional" && (unbroken || rest.length > 0)) {
        positional.push(code ?? this.#standIn(use));
      } else if (code !== undefined) {
        keywords.push(`${names[index]}=${code}`);
      }
    }
    positional.push(...rest.map((item) => this.value(item, variadic?.use.type.item ?? ANY)));
    for (const [key, value] of given) {
      if (params.some(({ name }) => name === key)) continue;
      if (!kwargs || names.includes(key)) return undefined;
      const code = this.value(value, kwargs.use);
      keywords.push(isPlainWord(key) ? `${key}=${code}` : `**{${quoted(key)}: ${code}}`);
    }
    return [...positional, ...keywords];
  }
}

/**
 * @param {Example} example
 * @returns {Snippet | undefined} undefined if the generated client cannot make this call
 */
function withGeneratedClient({ method, params, url, tokenVariable }) {
  const source = new PythonSource();
  const given = argumentsOf(method, params);
  const list = given && method.service && method.javaName && source.argumentList(method, given);
  if (!list || (method.takesStreams && !["/", "/RPC2"].includes(url.pathname))) return undefined;

  const secure = url.protocol === "https:";
  const tcp = `${secure ? "tcp+tls" : "tcp"}://${url.hostname}:${url.port || (secure ? 443 : 80)}`;
  const options = [quoted(method.takesStreams ? tcp : url.href)];
  if (tokenVariable) options.push(`token=os.environ["${tokenVariable}"]`);
  const client = enclose(`client = ${source.named(clientName(method.service))}(`, options, ")", 64);

  const callee = `client.${methodName(method)}(`;
  const kind = method.result?.type.kind ?? "null";
  const call =
    kind === "stream"
      ? `${enclose(`for item in ${callee}`, list, "):", 64)}\n    print(item)`
      : kind === "null"
        ? enclose(callee, list, ")", 64)
        : `${enclose(`result = ${callee}`, list, ")", 64)}\nprint(result)`;

  const module = moduleName(method.service);
  const imports = [
    tokenVariable && "import os",
    ...[...source.imports].sort(),
    `from ${module} import ${[...source.generated].sort().join(", ")}`,
  ];
  return {
    code: `${imports.filter(Boolean).join("\n")}\n\n${client}\n${call}`,
    note: `\`-Asplat.clients=python\` writes the package \`${module}\`.`,
  };
}

/** @param {Example} example */
function withStandardLibrary({ method, params, url, tokenVariable }) {
  const request = requestOf(method.name, params, method.result && 1);
  let isExact = true;
  const literal = pythonLiteral(request, (digits) => {
    isExact &&= /^-?\d+$/.test(digits) || survivesFloat(digits);
    return digits;
  });
  // The json module cannot write a Decimal, so then the body is given as text.
  const body = isExact ? `json.dumps(${literal})` : quoted(compactJson(request));
  const headers = ['"Content-Type": "application/json"'];
  if (tokenVariable) headers.push(`"Authorization": "Bearer " + os.environ["${tokenVariable}"]`);
  const shown = method.result ? "json.load(response, parse_float=Decimal)" : "response.status";
  return [
    ...(isExact || method.result ? ["import json"] : []),
    ...(tokenVariable ? ["import os"] : []),
    ...(method.result ? ["from decimal import Decimal"] : []),
    "from urllib.request import Request, urlopen",
    "",
    `body = ${body}`,
    `headers = ${enclose("{", headers, "}")}`,
    `request = Request(${quoted(url.href)}, body.encode(), headers)`,
    "with urlopen(request) as response:",
    indented(`print(${shown})`, "    "),
  ].join("\n");
}

/**
 * Unless it is told the encoding, Python 3.9 checks a line in pieces of as little as 512 bytes, and
 * refuses a character that lies across two.
 * @param {string} code
 */
function withEncoding(code) {
  const isAtRisk = code.split("\n").some((line) => line.length > 160 && /[^ -~]/.test(line));
  return isAtRisk ? `# coding: utf-8\n${code}` : code;
}

/**
 * @param {Example} example
 * @returns {Snippet}
 */
export function pythonSnippet(example) {
  const snippet = withGeneratedClient(example);
  if (snippet) return { ...snippet, code: withEncoding(snippet.code) };
  if (!example.method.streams) return { code: withEncoding(withStandardLibrary(example)) };
  const note =
    "Python has streams only through the generated client, with arguments by name. A stream " +
    "argument also needs `tcp://`, which reaches only a server's default endpoint.";
  return { code: "", note };
}
