// The controls for values that have no parts.

/** @import { Reading } from "./field.js" */
/** @import { Json } from "./json.js" */
/** @import { Type } from "./schema.js" */
import { button, h, icon, messageOf } from "./dom.js";
import { compactJson, Digits, parseJson, sameJson, tryJson } from "./json.js";

/**
 * @typedef {object} Editor
 * @property {HTMLElement} element
 * @property {HTMLElement} control what the field's label names
 * @property {(path: string, reading: Reading) => Json | undefined} read gives undefined if it was
 *   left alone, and throws a SyntaxError if what it holds is no value
 * @property {(value: Json) => void} write shows as much of a value as it can, in a new editor
 */

const MAX_FILE_BYTES = 1 << 20;
const PLAIN_TEXT = { autocomplete: "off", autocapitalize: "off", spellcheck: "false" };

/**
 * Tells the form of a change that the browser does not.
 * @param {Element} element
 */
export function changed(element) {
  element.dispatchEvent(new Event("input", { bubbles: true }));
}

/** @param {string} placeholder */
export function textBox(placeholder) {
  return h("textarea", { rows: "1", placeholder, ...PLAIN_TEXT });
}

/**
 * @param {string} placeholder
 * @param {(text: string) => Json} parse
 * @param {(value: Json) => string} print
 * @returns {Editor}
 */
function typedEditor(placeholder, parse, print) {
  const box = textBox(placeholder);
  return {
    element: box,
    control: box,
    read: () => (box.value === "" ? undefined : parse(box.value)),
    write(value) {
      box.value = print(value);
    },
  };
}

/** @param {string} placeholder */
export function textEditor(placeholder) {
  return typedEditor(placeholder, String, (value) => (typeof value === "string" ? value : ""));
}

/**
 * A number stays text all the way to the server, which says if it does not fit.
 * @param {string} placeholder
 */
export function numberEditor(placeholder) {
  /** @param {string} text */
  const parse = (text) => {
    const value = tryJson(text.trim().replace(/^(-?)\.(?=\d)/, (_, sign) => `${sign}0.`));
    if (value instanceof Digits) return value;
    throw new SyntaxError("Enter a number, such as 42 or -0.5");
  };
  return typedEditor(placeholder, parse, compactJson);
}

/**
 * Takes JSON, or else plain text. Text that starts as JSON does must be JSON.
 * @param {string} placeholder
 */
export function anyEditor(placeholder) {
  /** @type {(text: string) => boolean} */
  const isJson = (text) => /^\s*["[{]/.test(text) || tryJson(text) !== undefined;
  return typedEditor(
    placeholder,
    (text) => (isJson(text) ? parseJson(text) : text),
    (value) => (typeof value === "string" && value && !isJson(value) ? value : compactJson(value)),
  );
}

/**
 * @param {string} placeholder
 * @returns {Editor}
 */
export function bytesEditor(placeholder) {
  const text = textEditor(placeholder);
  const picker = h("input", { type: "file", hidden: true });
  const notice = h("p", { class: "fault", role: "alert" });
  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    if (!file) return;
    try {
      if (file.size > MAX_FILE_BYTES) throw new RangeError("The form takes files of up to 1 MiB");
      const bytes = new Uint8Array(await file.arrayBuffer());
      text.write(btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")));
      notice.textContent = "";
      changed(picker);
    } catch (failure) {
      notice.textContent = messageOf(failure);
    }
    picker.value = "";
  });
  const choose = button({}, () => picker.click(), icon("file"), "File");
  const row = h("div", { class: "beside" }, text.element, choose, picker);
  return { ...text, element: h("div", {}, row, notice) };
}

/**
 * Offers values, after a first choice that gives none.
 * @param {string} placeholder
 * @param {Type["constants"]} choices
 * @returns {Editor}
 */
export function choiceEditor(placeholder, choices) {
  const options = choices.map(({ label }) => h("option", {}, label));
  const select = h("select", {}, h("option", { class: "unset" }, placeholder), ...options);
  return {
    element: h("div", { class: "select" }, select, icon("down")),
    control: select,
    read: () => choices[select.selectedIndex - 1]?.value,
    write(value) {
      select.selectedIndex = choices.findIndex((choice) => sameJson(choice.value, value)) + 1;
    },
  };
}
