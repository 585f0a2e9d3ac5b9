// Hands documents to OpenRPC's own tools. Usage: tools.js FOLDER DOCUMENT...
//
// The generator writes a TypeScript client for each into FOLDER/NAME, and all must compile. Neither
// tool fetches anything for a document that is given as an object and refers only to itself.
const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const generate = require("@open-rpc/generator").default;
const { MethodCallValidator, parseOpenRPCDocument, validateOpenRPCDocument } = require("@open-rpc/schema-utils-js");
const ts = require("typescript");
const { rounded, Values } = require("./values");

/** @import { Document, Schema } from "./types" */

/**
 * Returns where a schema has no title, so that the generator would name it by a hash.
 * @param {Schema | true | undefined} schema
 * @param {string} where
 * @returns {string[]}
 */
function untitled(schema, where, seen = new Set()) {
  if (typeof schema !== "object" || seen.has(schema)) return [];
  seen.add(schema);
  const { properties = {}, patternProperties = {}, items, additionalProperties, propertyNames } = schema;
  const { anyOf, allOf, oneOf } = schema;
  const inner = [Object.values(properties), Object.values(patternProperties), items, additionalProperties];
  return [propertyNames, anyOf, allOf, oneOf, ...inner]
    .flat()
    .flatMap((each) => untitled(each, schema.title ?? where, seen))
    .concat(schema.title ? [] : [where]);
}

/**
 * @param {string} text
 */
async function checkValidator(text) {
  assert.equal(validateOpenRPCDocument(JSON.parse(text)), true);
  const parsed = await parseOpenRPCDocument(JSON.parse(text));
  const { methods } = /** @type {Document} */ (/** @type {unknown} */ (parsed));
  for (const { name, params, result } of methods) {
    assert.deepEqual(
      [...params, result].flatMap((part) => untitled(part?.schema, name)),
      [],
    );
  }
  const validator = new MethodCallValidator(parsed);
  /** @type {Document} */
  const document = JSON.parse(text);
  const values = new Values(document, 1);
  for (const { name, params, paramStructure } of document.methods) {
    const members = params.map((param) => [param.name, values.of(param.schema).sent]);
    const call = paramStructure === "by-name" ? Object.fromEntries(members) : members.map((member) => member[1]);
    assert.deepEqual(validator.validate(name, rounded(call)), [], name);
  }
}

/**
 * @param {string} folder
 * @param {string[]} sources
 */
function compile(folder, sources) {
  fs.symlinkSync(path.join(__dirname, "node_modules"), path.join(folder, "node_modules"));
  const project = path.dirname(path.dirname(sources[0]));
  const { compilerOptions } = JSON.parse(fs.readFileSync(path.join(project, "tsconfig.json"), "utf8"));
  const { options } = ts.convertCompilerOptionsFromJson(compilerOptions, project);
  // The client asks for an older release than the one that checks the documents.
  const paths = { "@open-rpc/schema-utils-js": [path.join(__dirname, "node_modules/client-schema-utils")] };
  const program = ts.createProgram(sources, { ...options, paths, types: [], skipLibCheck: true });
  const faults = ts.getPreEmitDiagnostics(program).map(({ file, start = 0, messageText }) => {
    const line = file && file.getLineAndCharacterOfPosition(start).line + 1;
    return `${file?.fileName}:${line}: ${ts.flattenDiagnosticMessageText(messageText, " ").slice(0, 300)}`;
  });
  assert.deepEqual(faults, []);
}

/** @param {string[]} options */
async function main([folder, ...files]) {
  const sources = [];
  for (const file of files) {
    const text = fs.readFileSync(file, "utf8");
    await checkValidator(text);
    const outPath = path.join(folder, path.basename(file).split(".")[0]);
    await generate({
      openrpcDocument: JSON.parse(text),
      components: [{ type: "client", language: "typescript", name: "client", outPath }],
    });
    sources.push(path.join(outPath, "src/index.ts"));
  }
  compile(folder, sources);
  console.log("ok");
}

main(process.argv.slice(2));
