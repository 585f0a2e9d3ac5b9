// What a method returns and throws, and the types that it names.

/** @import { Child } from "./dom.js" */
/** @import { Method } from "./methods.js" */
/** @import { Type } from "./schema.js" */
import { h, icon } from "./dom.js";
import { compactJson } from "./json.js";
import { prose } from "./markdown.js";
import { typesReached } from "./schema.js";
import { typeName } from "./signature.js";

/**
 * @param {string} name
 * @param {string} type
 * @param {string} doc
 * @param {...Child} notes
 */
function entry(name, type, doc, ...notes) {
  const label = name && h("span", { class: "name" }, name);
  const title = h("div", { class: "title" }, label, h("span", { class: "type" }, type), ...notes);
  return h("li", {}, title, prose(doc));
}

/** @param {Type} type */
function partsOf(type) {
  /** @type {(text: string) => HTMLElement} */
  const aside = (text) => h("span", { class: "aside" }, text);
  return [
    ...type.members.map(({ name, use, required, readOnly }) =>
      entry(
        name,
        typeName(use),
        use.doc,
        use.preset === undefined
          ? !required && aside(readOnly ? "read-only" : "optional")
          : aside(`default ${compactJson(use.preset)}`),
      ),
    ),
    ...type.constants.map(({ label, value }) =>
      entry(label, label === value ? "" : compactJson(value), ""),
    ),
    ...type.cases.map(({ tag, use }) =>
      entry(type.tagMember ? `${type.tagMember}: ${tag}` : tag, typeName(use), use.type.doc),
    ),
    ...(type.item ? [entry(type.kind === "list" ? "items" : "**", typeName(type.item), "")] : []),
  ];
}

/**
 * @param {string} name
 * @param {string} kind
 * @param {string} doc
 * @param {HTMLElement[]} parts
 * @param {boolean} open
 */
function definition(name, kind, doc, parts, open) {
  const label = h("span", { class: "name" }, name);
  return h(
    "details",
    { class: "definition", open },
    h("summary", {}, icon("down"), label, h("span", { class: "aside" }, kind)),
    prose(doc || (parts.length > 0 ? "" : "It has no members.")),
    parts.length > 0 && h("ul", {}, ...parts),
  );
}

/**
 * @param {string} title
 * @param {...Child} content
 */
function chapter(title, ...content) {
  return content.length > 0 && h("section", {}, h("h2", {}, title), ...content);
}

/** @param {Method} method */
export function reference({ params, kwargs, result, errors }) {
  const thrown = errors.map(({ data }) => data).filter(({ type }) => type.kind === "record");
  const types = typesReached([
    ...(result ? [result] : []),
    ...[...params, ...(kwargs ? [kwargs] : [])].map(({ use }) => use),
    ...errors.map(({ data }) => data),
  ]).filter((type) => !thrown.some((data) => data.type === type));
  const returned = result
    ? entry("", typeName(result), result.doc)
    : entry("", "None", "It is a notification, so nothing comes back.");
  return h(
    "div",
    { class: "reference" },
    chapter("Returns", h("ul", { class: "returns" }, returned)),
    chapter(
      "Errors",
      ...errors.map(({ name, code, data }) => {
        const parts = thrown.includes(data)
          ? partsOf(data.type)
          : [entry("data", typeName(data), "")];
        return definition(name, code, data.type.doc, parts, true);
      }),
    ),
    chapter(
      "Types",
      ...types.map((type, index) =>
        definition(type.name, type.kind, type.doc, partsOf(type), index < 6),
      ),
    ),
  );
}
