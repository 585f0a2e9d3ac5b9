// A field is an editor with a label, buttons for the values that cannot be typed, and its error.

/** @import { Editor } from "./editors.js" */
/** @import { Json } from "./json.js" */
/** @import { Member, Use } from "./schema.js" */
import { listEditor, mapEditor, recordEditor, streamEditor, unionEditor } from "./composites.js";
import { button, h, messageOf, newId } from "./dom.js";
import {
  anyEditor,
  bytesEditor,
  changed,
  choiceEditor,
  numberEditor,
  textEditor,
} from "./editors.js";
import { asText, compactJson, jsonObject, sameJson } from "./json.js";
import { prose } from "./markdown.js";
import { ANY } from "./schema.js";
import { typeName } from "./signature.js";

/**
 * What reading a form finds, beside its value.
 * @typedef {object} Reading
 * @property {Map<string, Field>} places each field, by the path that the server would name it with
 * @property {[field: Field, message: string][]} faults
 */

/**
 * A member or a parameter. With `taken`, it is a map of the keys other than those, and `use` is
 * that of its values.
 * @typedef {Member & {kind?: string, defaultFrom?: string, taken?: string[]}} Slot
 */

/** @returns {Reading} */
export function newReading() {
  return { places: new Map(), faults: [] };
}

/** @param {Element} element */
export function focusIn(element) {
  const controls = element.querySelectorAll("textarea, select, .add");
  const control = [...controls].find((each) => !each.closest("[hidden]"));
  const target = control ?? element.querySelector("button");
  if (target instanceof HTMLElement) target.focus();
}

export class Field {
  /** @type {Json | undefined} the literal that stands in for the editor's value */
  #literal;
  #editor;
  #blank;
  #toggles;
  #stand = h("p", { class: "stand-in", hidden: true });
  #fault = h("p", { class: "fault", id: newId() });

  /**
   * @param {string} name
   * @param {Editor} editor
   * @param {Json[]} literals values that get a button each
   * @param {() => Json | undefined} blank gives the value when nothing was entered
   */
  constructor(name, editor, literals, blank) {
    this.#editor = editor;
    this.#blank = blank;
    this.#toggles = literals.map((value) => {
      const text = value === null ? "null" : "empty";
      const label = `Send ${name} as ${text}`;
      const flip = () => {
        this.#choose(this.#literal === value ? undefined : value);
        changed(this.element);
      };
      const attributes = { class: "toggle", "aria-label": label, title: label };
      return { value, element: button(attributes, flip, text) };
    });
    const toggles = h("span", { class: "toggles" }, ...this.#toggles.map(({ element }) => element));
    const body = h("div", { class: "editor" }, editor.element, this.#stand, this.#fault);
    this.element = h("div", { class: "field" }, body, toggles);
    this.element.addEventListener("input", () => this.blame(""));
    editor.control.setAttribute("aria-describedby", this.#fault.id);
    this.#choose(undefined);
  }

  /** @param {Json | undefined} literal */
  #choose(literal) {
    this.#literal = literal;
    this.#editor.element.hidden = literal !== undefined;
    this.#stand.hidden = literal === undefined;
    this.#stand.textContent = literal === undefined ? "" : compactJson(literal);
    for (const { value, element } of this.#toggles) {
      element.setAttribute("aria-pressed", String(value === literal));
    }
  }

  /**
   * @param {string} path
   * @param {Reading} reading
   * @returns {Json | undefined} undefined if it is not to be sent, or has a fault
   */
  read(path, reading) {
    if (!reading.places.has(path)) reading.places.set(path, this);
    if (this.#literal !== undefined) return this.#literal;
    try {
      const value = this.#editor.read(path, reading);
      return value === undefined ? this.#blank() : value;
    } catch (failure) {
      reading.faults.push([this, messageOf(failure)]);
      return undefined;
    }
  }

  /** @param {Json} value */
  write(value) {
    const toggle = this.#toggles.find((each) => sameJson(each.value, value));
    if (toggle) this.#choose(toggle.value);
    else this.#editor.write(value);
  }

  /** @param {string} message empty, to clear it */
  blame(message) {
    this.#fault.textContent = message;
    this.#editor.control.setAttribute("aria-invalid", String(message !== ""));
  }

  focus() {
    focusIn(this.element);
  }
}

/**
 * Returns the value with nothing in it, which an editor cannot tell from no value.
 * @param {Use} use
 * @returns {Json | undefined}
 */
function emptyOf({ type }) {
  if (type.kind === "string" && (type.format === "" || type.format === "byte")) return "";
  if (type.kind === "list") return [];
  if (type.kind === "stream") return jsonObject({ values: [] });
  return type.kind === "map" || type.kind === "record" ? new Map() : undefined;
}

/**
 * Returns the values that need a button because nobody can type them: the empty value, and null.
 * @param {Use} use
 */
function literalsOf(use) {
  return [emptyOf(use), use.nullable ? null : undefined].filter((value) => value !== undefined);
}

/**
 * @param {Slot} slot
 * @param {number} depth
 * @returns {Editor}
 */
function editorFor({ name, use, required, defaultFrom, taken }, depth) {
  if (taken) return mapEditor(name, use, taken);
  const { type, preset } = use;
  const fallback = preset === undefined ? defaultFrom : asText(preset) || compactJson(preset);
  const hint = fallback ? `Default: ${fallback}` : "";
  const example = hint || (type.example ? `Such as ${type.example}` : type.format);
  const unset = hint || (required ? "Choose…" : "Not sent");
  switch (type.kind) {
    case "string":
      return type.format === "byte" ? bytesEditor(hint || "base64") : textEditor(example);
    case "integer":
    case "number":
      return numberEditor(hint);
    case "boolean":
      return choiceEditor(unset, [
        { label: "true", value: true },
        { label: "false", value: false },
      ]);
    case "enum":
      return choiceEditor(unset, type.constants);
    case "list":
      return listEditor(name, type.item ?? ANY);
    case "stream":
      return streamEditor(name, type.item ?? ANY);
    case "map":
      return mapEditor(name, type.item ?? ANY);
    case "record":
      return recordEditor(name, type, required, depth);
    case "union":
      return unionEditor(type, unset);
    default:
      return anyEditor(hint || "JSON, or plain text");
  }
}

/**
 * Makes the field of a parameter or a member, which is not sent if it is left alone.
 * @param {Slot} slot
 * @param {number} depth
 */
export function namedField(slot, depth) {
  const { name, use, required, kind, taken } = slot;
  const stars = kind === "variadic" ? "*" : taken ? "**" : "";
  const editor = editorFor(slot, depth);
  const field = new Field(name, editor, stars ? [] : literalsOf(use), () => undefined);

  const { control } = editor;
  const isGroup = control.role === "group";
  control.id = newId();
  const label = h("label", { id: newId(), for: !isGroup && control.id }, stars + name);
  control.setAttribute("aria-labelledby", label.id);
  if (required && !isGroup) control.setAttribute("aria-required", "true");
  const doc = prose(use.doc, newId());
  if (doc) {
    control.setAttribute(
      "aria-describedby",
      `${doc.id} ${control.getAttribute("aria-describedby")}`,
    );
  }
  const title = h(
    "div",
    { class: "title" },
    label,
    h("span", { class: "type" }, typeName(kind === "variadic" ? (use.type.item ?? use) : use)),
    required && h("span", { class: "required" }, "required"),
    kind === "keyword-only" && h("span", { class: "aside" }, "keyword-only"),
  );
  field.element.classList.add("named");
  field.element.classList.toggle("wide", isGroup || use.type.kind === "union");
  field.element.prepend(h("div", { class: "about" }, title, doc));
  return field;
}

/**
 * Makes the field of a list's item or a map's value, which must have a value.
 * @param {string} name
 * @param {Use} use
 */
export function itemField(name, use) {
  const editor = editorFor({ name, use, required: true }, 0);
  const field = new Field(name, editor, literalsOf(use), () => {
    throw new SyntaxError("Enter a value, or remove this row");
  });
  editor.control.setAttribute("aria-label", name);
  field.element.classList.add("item");
  return field;
}

/**
 * Makes the field of a map's key.
 * @param {string} name of the map
 */
export function keyField(name) {
  const editor = textEditor("key");
  const field = new Field(name, editor, [], () => undefined);
  editor.control.setAttribute("aria-label", `${name} key`);
  field.element.classList.add("item", "key");
  return field;
}
