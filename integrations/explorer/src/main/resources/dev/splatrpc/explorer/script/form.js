// A method's arguments, as fields or as JSON, and the server's errors at their places.

/** @import { Field, Reading } from "./field.js" */
/** @import { Json, JsonMap } from "./json.js" */
/** @import { Method } from "./methods.js" */
import { objectOf } from "./composites.js";
import { fill, h, messageOf, newId } from "./dom.js";
import { textBox } from "./editors.js";
import { namedField, newReading } from "./field.js";
import { asList, asMap, asText, parseJson, prettyJson, sameJson } from "./json.js";
import { prose } from "./markdown.js";
import { tabs } from "./widgets.js";

const BY_REASON = new Map([
  ["missing", "This argument is required"],
  ["unexpected", "The method takes no such argument"],
  ["duplicate", "This argument was given twice"],
  ["exactly_one", "Give exactly one of these"],
]);

/** @param {Method} method */
function fieldsOf({ params, kwargs }) {
  const taken = ["*", ...params.map(({ name }) => name)];
  return objectOf(
    params.map((param) => [param.name, namedField(param, 0)]),
    kwargs && namedField({ ...kwargs, taken }, 0),
  );
}

export class ArgumentForm {
  #method;
  #fields;
  /** As of the last call, since its errors name rows by the places that they had then. */
  #sent = newReading();
  #panel = h("div");
  #json = textBox("");
  #jsonFault = h("p", { class: "fault", role: "alert", id: newId() });

  /** @param {Method} method */
  constructor(method) {
    this.#method = method;
    this.#fields = fieldsOf(method);
    this.#json.className = "raw";
    this.#json.setAttribute("aria-label", "Params as JSON");
    this.#json.setAttribute("aria-describedby", this.#jsonFault.id);
    this.#json.addEventListener("input", () => this.#blameJson(""));
    const raw = h("div", {}, this.#json, this.#jsonFault);
    this.modes = tabs(
      "How to enter arguments",
      [
        ["Form", this.#panel],
        ["JSON", raw],
      ],
      (index) => (index === 1 ? this.#toJson() : this.#toFields()),
    );
    this.element = h("div", { class: "arguments" }, this.#panel, raw);
    this.#show(this.#fields);
  }

  /** @param {ReturnType<typeof fieldsOf>} fields */
  #show(fields) {
    const { params, kwargs, exactlyOne } = this.#method;
    const rules = exactlyOne.map((names) => `Give exactly one of \`${names.join("`, `")}\`.`);
    if (params.length === 0 && !kwargs) rules.push("This method takes no arguments.");
    this.#fields = fields;
    fill(this.#panel, prose(rules.join("\n\n")), fields.element);
  }

  #readFields(fields = this.#fields, reading = newReading()) {
    const named = fields.read("", reading);
    if (!this.#method.whole) return named;
    const [whole = this.#method.params[0]?.use.type.kind === "list" ? [] : named] = named.values();
    return whole;
  }

  #toJson() {
    const params = this.take();
    if (params !== undefined) this.#json.value = prettyJson(params);
    return params !== undefined;
  }

  #toFields() {
    const params = this.take();
    if (params === undefined) return false;
    // The fields hold more than the JSON does, such as the other cases of a sealed type.
    if (this.#json.value === prettyJson(this.#readFields())) return true;
    const fields = fieldsOf(this.#method);
    const { whole, params: declared } = this.#method;
    const isBlank = sameJson(params, new Map());
    if (!isBlank) fields.write(whole ? new Map([[declared[0]?.name ?? "", params]]) : params);
    if (!isBlank && !sameJson(this.#readFields(fields), params)) {
      this.#blameJson("The form cannot hold all of this. Call it as it is, or reset it.");
      return false;
    }
    this.#show(fields);
    return true;
  }

  /** @param {string} message */
  #blameJson(message) {
    this.#jsonFault.textContent = message;
    this.#json.setAttribute("aria-invalid", String(message !== ""));
  }

  /**
   * Returns the params as they stand, or undefined while any part of them is no value.
   * @returns {Json | undefined}
   */
  peek(reading = newReading(), onFault = (/** @type {string} */ _message) => {}) {
    if (this.modes.current() === 0) {
      const params = this.#readFields(this.#fields, reading);
      return reading.faults.length ? undefined : params;
    }
    try {
      return parseJson(this.#json.value.trim() || "{}");
    } catch (failure) {
      onFault(messageOf(failure));
      return undefined;
    }
  }

  /** As `peek`, but shows what is wrong in place of earlier errors. */
  take() {
    for (const field of this.#sent.places.values()) field.blame("");
    for (const [field] of this.#sent.faults) field.blame("");
    this.#blameJson("");
    this.#sent = newReading();
    const params = this.peek(this.#sent, (message) => this.#blameJson(message));
    showFaults(this.#sent.faults);
    return params;
  }

  /** Empties the form, and returns what undoes that. */
  reset() {
    const [fields, json, mode] = [this.#fields, this.#json.value, this.modes.current()];
    this.#json.value = "{}";
    this.#blameJson("");
    this.#show(fieldsOf(this.#method));
    return () => {
      this.modes.select(mode);
      this.#json.value = json;
      this.#show(fields);
    };
  }

  /**
   * Shows a -32602 at the fields that it names.
   * @param {JsonMap} error
   */
  blame(error) {
    const message = asText(error.get("message"));
    if (this.modes.current() === 1) {
      this.#blameJson(message);
      return;
    }
    /** @type {Map<Field, string>} */
    const faults = new Map();
    for (const [path, text] of complaintsOf(message, asMap(error.get("data")))) {
      const [found, field] = this.#nearest(path) ?? [];
      if (!field) continue;
      const line = found === path ? text : `${path}: ${text}`;
      faults.set(field, faults.has(field) ? `${faults.get(field)}; ${line}` : line);
    }
    showFaults([...faults]);
  }

  /**
   * Finds the field at a path, or else the innermost one around it.
   * @param {string} path
   * @returns {[string, Field] | undefined}
   */
  #nearest(path) {
    const { places } = this.#sent;
    // Validation puts the keyword map's name before a key, and binding does not.
    const prefix = `${this.#method.kwargs?.name}.`;
    const key = path.startsWith(prefix) ? places.get(path.slice(prefix.length)) : undefined;
    if (key) return [path, key];
    return [...places]
      .filter(([at]) => path === at || path.startsWith(`${at}.`) || path.startsWith(`${at}[`))
      .sort(([a], [b]) => b.length - a.length)[0];
  }
}

/**
 * @param {string} message
 * @param {JsonMap} data
 * @returns {[path: string, text: string][]}
 */
function complaintsOf(message, data) {
  const violations = asList(data.get("violations")).map(asMap);
  if (violations.length > 0) {
    return violations.map((each) => [asText(each.get("path")), asText(each.get("message"))]);
  }
  if (data.has("path")) {
    const path = asText(data.get("path"));
    const lead = `'${path}': `;
    const start = message.indexOf(lead);
    return [[path, start < 0 ? message : message.slice(start + lead.length)]];
  }
  const text = BY_REASON.get(asText(data.get("reason"))) ?? message;
  return asList(data.get("names")).map((name) => [asText(name), text]);
}

/** @param {Reading["faults"]} faults */
function showFaults(faults) {
  for (const [field, message] of faults) field.blame(message);
  faults[0]?.[0].focus();
  // It may have had the focus already, when the response was scrolled to.
  faults[0]?.[0].element.scrollIntoView({ block: "nearest" });
}
