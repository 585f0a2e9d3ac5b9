// The controls for lists, maps, records and unions, which are made of further fields.

/** @import { Editor } from "./editors.js" */
/** @import { Field, Reading } from "./field.js" */
/** @import { Json, JsonMap } from "./json.js" */
/** @import { Type, Use } from "./schema.js" */
import { button, fill, h, icon } from "./dom.js";
import { changed, choiceEditor } from "./editors.js";
import { focusIn, itemField, keyField, namedField, newReading } from "./field.js";
import { asList, asMap, asText, jsonObject } from "./json.js";
import { untag } from "./schema.js";

/** Records deeper than this wait to be opened, so that a type may hold itself. */
const OPEN_DEPTH = 3;

/**
 * @param {string} label
 * @param {Element} element
 * @param {() => void} action
 */
function removeButton(label, element, action) {
  const attributes = { class: "quiet square", "aria-label": label, title: "Remove" };
  const remove = () => {
    action();
    changed(element);
  };
  return button(attributes, remove, icon("cross"));
}

/**
 * Makes rows that can be added and removed, each with a value and perhaps a key.
 * @param {string} name
 * @param {Use} use
 * @param {boolean} keyed
 */
function rowsOf(name, use, keyed) {
  /** @type {Set<{key: Field, field: Field}>} */
  const rows = new Set();
  const noun = keyed ? "entry" : "item";
  const append = () => {
    const row = { key: keyField(name), field: itemField(`${name} ${keyed ? "value" : noun}`, use) };
    const remove = removeButton(`Remove ${noun} from ${name}`, element, () => {
      rows.delete(row);
      line.remove();
      add.focus();
    });
    const line = h("div", { class: "row" }, keyed && row.key.element, row.field.element, remove);
    rows.add(row);
    add.before(line);
    return row;
  };
  const start = () => {
    const row = append();
    if (keyed) row.key.focus();
    else row.field.focus();
    changed(element);
  };
  const attributes = { class: "add", "aria-label": `Add ${noun} to ${name}` };
  const add = button(attributes, start, icon("plus"), `Add ${noun}`);
  const element = h("div", { class: "rows", role: "group" }, add);
  return { element, rows, append };
}

/**
 * @param {string} name
 * @param {Use} use of each item
 * @returns {Editor}
 */
export function listEditor(name, use) {
  const { element, rows, append } = rowsOf(name, use, false);
  return {
    element,
    control: element,
    read(path, reading) {
      const items = [...rows].map(({ field }, index) => field.read(`${path}[${index}]`, reading));
      return rows.size ? items.filter((item) => item !== undefined) : undefined;
    },
    write(value) {
      for (const item of asList(value)) append().field.write(item);
    },
  };
}

/**
 * A stream argument is sent complete, so it needs no token.
 * @param {string} name
 * @param {Use} use of each item
 * @returns {Editor}
 */
export function streamEditor(name, use) {
  const list = listEditor(name, use);
  return {
    ...list,
    read(path, reading) {
      const values = list.read(`${path}.values`, reading);
      return values && jsonObject({ values });
    },
    write: (value) => list.write(asList(asMap(value).get("values"))),
  };
}

/**
 * @param {string} name
 * @param {Use} use of each value
 * @param {string[]} taken keys that would be mistaken for the members beside this map
 * @returns {Editor}
 */
export function mapEditor(name, use, taken = []) {
  const { element, rows, append } = rowsOf(name, use, true);
  return {
    element,
    control: element,
    read(path, reading) {
      /** @type {JsonMap} */
      const entries = new Map();
      for (const row of rows) {
        const key = asText(row.key.read("", newReading()));
        const value = row.field.read(path ? `${path}.${key}` : key, reading);
        if (key === "") {
          reading.faults.push([row.key, "Enter a key, or remove this row"]);
        } else if (taken.includes(key)) {
          reading.faults.push([row.key, `The key “${key}” has another meaning here`]);
        } else if (entries.has(key)) {
          reading.faults.push([row.key, `The key “${key}” comes twice`]);
        } else if (value !== undefined) {
          entries.set(key, value);
        }
      }
      return rows.size ? entries : undefined;
    },
    write(value) {
      for (const [key, item] of asMap(value)) {
        if (taken.includes(key)) continue;
        const row = append();
        row.key.write(key);
        row.field.write(item);
      }
    },
  };
}

/**
 * Reads and writes fields as the members of one object.
 * @param {[name: string, field: Field][]} named
 * @param {Field} [others] a map of further members
 */
export function objectOf(named, others) {
  const elements = named.map(([, field]) => field.element);
  return {
    element: h("div", { class: "fields" }, ...elements, others?.element),
    /** @type {(path: string, reading: Reading) => JsonMap} */
    read(path, reading) {
      const members = new Map();
      for (const [name, field] of named) {
        const value = field.read(path ? `${path}.${name}` : name, reading);
        if (value !== undefined) members.set(name, value);
      }
      return new Map([...members, ...asMap(others?.read(path, reading))]);
    },
    /** @param {Json} value */
    write(value) {
      for (const [name, field] of named) {
        const member = asMap(value).get(name);
        if (member !== undefined) field.write(member);
      }
      others?.write(value);
    },
  };
}

/**
 * @param {Type} type
 * @param {number} depth
 * @param {string} [tagMember] the member that a union sets itself
 */
function membersOf(type, depth, tagMember) {
  const members = type.members.filter(({ name, readOnly }) => !readOnly && name !== tagMember);
  const taken = [...type.members.map(({ name }) => name), ...(tagMember ? [tagMember] : [])];
  return objectOf(
    members.map((member) => [member.name, namedField(member, depth + 1)]),
    type.item && namedField({ name: "others", use: type.item, required: false, taken }, depth + 1),
  );
}

/**
 * @param {string} name
 * @param {Type} type
 * @param {boolean} required
 * @param {number} depth
 * @returns {Editor}
 */
export function recordEditor(name, type, required, depth) {
  const element = h("div", { role: "group" });
  const fixed = required && depth < OPEN_DEPTH;
  /** @type {ReturnType<typeof membersOf> | undefined} */
  let members;
  const open = () => {
    members = membersOf(type, fixed ? depth : 0);
    const remove = removeButton(`Leave out ${name}`, element, () => close().focus());
    const box = h("div", { class: "box" }, members.element);
    fill(element, fixed ? box : h("div", { class: "row" }, box, remove));
    return members;
  };
  const close = () => {
    members = undefined;
    const start = () => {
      open();
      focusIn(element);
      changed(element);
    };
    const opener = button({ class: "add" }, start, icon("plus"), `Set ${name}`);
    fill(element, opener);
    return opener;
  };
  if (fixed) open();
  else close();
  return {
    element,
    control: element,
    read(path, reading) {
      const value = members?.read(path, reading);
      return fixed && value?.size === 0 ? undefined : value;
    },
    write: (value) => (members ?? open()).write(value),
  };
}

/**
 * @param {Type} type
 * @param {string} placeholder
 * @returns {Editor}
 */
export function unionEditor(type, placeholder) {
  const tags = type.cases.map(({ tag }) => ({ label: tag, value: tag }));
  const choice = choiceEditor(placeholder, tags);
  const box = h("div", { class: "box", hidden: true });
  /** @typedef {{tag: string, body: Pick<Editor, "element" | "read" | "write">}} Case */
  /** @type {Map<string, Case>} each keeps its values while another is chosen */
  const opened = new Map();
  /** @type {Case | undefined} */
  let chosen;
  const show = () => {
    const option = type.cases.find(({ tag }) => tag === choice.read("", newReading()));
    if (option?.tag === chosen?.tag) return;
    chosen = option && opened.get(option.tag);
    chosen ??= option && {
      tag: option.tag,
      body:
        option.use.type.kind === "record"
          ? membersOf(option.use.type, 0, type.tagMember)
          : itemField(option.tag, option.use),
    };
    if (chosen) opened.set(chosen.tag, chosen);
    fill(box, chosen?.body.element);
    box.hidden = !chosen?.body.element.hasChildNodes();
  };
  choice.control.addEventListener("input", show);
  return {
    element: h("div", { class: "union" }, choice.element, box),
    control: choice.control,
    read(path, reading) {
      if (!chosen) return undefined;
      const { tag, body } = chosen;
      /** @type {(step: string) => Json} */
      const at = (step) => body.read(path + step, reading) ?? null;
      if (type.tagging === "object") return new Map([[tag, at(`.${tag}`)]]);
      if (type.tagging === "array") return [tag, at("[1]")];
      if (type.tagging === "deduced") return at("");
      return new Map([[type.tagMember, tag], ...asMap(at(""))]);
    },
    write(value) {
      const parts = untag(type, value);
      if (!parts) return;
      choice.write(parts.tag);
      show();
      chosen?.body.write(parts.body);
    },
  };
}
