// Calls a server's methods from its OpenRPC document alone. Usage: calls.js PORT SEED CALLS_EACH
//
// Each method shows what it bound: "echo…" returns its one argument, "fail…" throws it as an
// error's data, and "bind…" and "whole…" return their params as they would be sent. Of any other
// method, the answer need only fit the document.
const net = require("node:net");
const readline = require("node:readline");
const { isInteger, isSafeNumber, parse, stringify } = require("lossless-json");
const { isAsMeant } = require("./meaning");
const { Values } = require("./values");

/** @import { Answer, Call, Document, Json, JsonObject, Method } from "./types" */

/** @param {string} digits */
const exactly = (digits) => (isInteger(digits) && !isSafeNumber(digits) ? BigInt(digits) : Number(digits));

/**
 * @param {Method} method
 * @param {Values} values
 */
function chooseParams(method, values) {
  const structure = method.paramStructure ?? "either";
  const byName = structure === "either" ? values.below(2) === 0 : structure === "by-name";
  if (!byName) {
    const least = method.params.findLastIndex((param) => param.required) + 1;
    return { byName, given: method.params.slice(0, least + values.below(method.params.length - least + 1)) };
  }
  // OpenRPC has no way to say this.
  const groups = method["x-exactly-one"] ?? [];
  const chosen = groups.map((group) => values.pick(group));
  const given = method.params.filter(({ name, required }) =>
    groups.flat().includes(name) ? chosen.includes(name) : required || values.below(2) === 0,
  );
  return { byName, given, chosen };
}

/**
 * @param {Method} method
 * @param {Values} values
 * @returns {Call}
 */
function makeCall(method, values) {
  const { byName, given, chosen = [] } = chooseParams(method, values);
  /** @type {JsonObject} */
  const sent = {};
  /** @type {JsonObject} */
  const meant = {};
  for (const { name, schema } of method.params) {
    if (given.some((param) => param.name === name)) {
      do ({ sent: sent[name], meant: meant[name] } = values.of(schema));
      while (sent[name] === null && chosen.includes(name));
    } else if (schema.default !== undefined && !schema.$ref) {
      meant[name] = schema.default;
    }
  }
  return { params: byName ? sent : given.map(({ name }) => sent[name]), meant };
}

/**
 * @param {Method} method
 * @param {Call} call
 * @param {Answer} answer
 * @param {Values} values
 */
function faultOf(method, call, answer, values) {
  const declared = method.errors?.find(({ code }) => code === answer.error?.code);
  if (answer.error && !declared) return "it was refused";
  const shown = declared ? (answer.error?.data ?? null) : answer.result;
  if (shown === undefined || !method.result) return "it has no result";
  const misfit = values.fault(declared ? declared.data : method.result.schema, shown);
  if (misfit) return `the answer does not fit: ${misfit}`;
  const meant = /^(echo|fail)/.test(method.name)
    ? (Object.values(call.meant)[0] ?? null)
    : /^whole/.test(method.name) && method.paramStructure === "by-position"
      ? Object.values(call.meant)
      : call.meant;
  const shows = /^(echo|fail|bind|whole)/.test(method.name);
  return !shows || isAsMeant(shown, meant, method.name) ? "" : `it meant ${stringify(meant)}`;
}

/** @param {number[]} options */
async function main([port, seed, count]) {
  const socket = net.connect(port, "127.0.0.1");
  const lines = readline.createInterface({ input: socket })[Symbol.asyncIterator]();
  /** @type {(method: string, params: Json) => Promise<unknown>} */
  const ask = async (method, params) => {
    socket.write(`${stringify({ jsonrpc: "2.0", id: 1, method, params })}\n`);
    return parse((await lines.next()).value, null, exactly);
  };
  const document = /** @type {{ result: Document }} */ (await ask("rpc.discover", [])).result;
  const values = new Values(document, seed);
  let passed = 0;
  for (const method of document.methods) {
    const order = method.params.map((param) => Boolean(param.required));
    let fault = order.indexOf(false) >= 0 && order.indexOf(false) < order.lastIndexOf(true) ? "optional first" : "";
    for (let i = 0; i < count && !fault; i++) {
      const call = makeCall(method, values);
      const answer = /** @type {Answer} */ (await ask(method.name, call.params));
      const why = faultOf(method, call, answer, values);
      fault = why && `${why}\n  --> ${stringify(call.params)}\n  <-- ${stringify(answer)}`;
    }
    if (fault) console.log(`${method.name}: ${fault}`);
    else passed++;
  }
  socket.end();
  console.log(`${passed} of ${document.methods.length} methods bind as described`);
  process.exitCode = passed === document.methods.length ? 0 : 1;
}

main(process.argv.slice(2).map(Number));
