// Checks the tools of AllTools.java with the official client: `node client.js <URL or command...>`.
import assert from "node:assert/strict";
import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StdioClientTransport } from "@modelcontextprotocol/sdk/client/stdio.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { CallToolResultSchema } from "@modelcontextprotocol/sdk/types.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import { unusual, usual, wrong } from "./values.js";

const [server, ...args] = process.argv.slice(2);
let stderr = "";

async function connect() {
  const transport = server.startsWith("http:")
    ? new StreamableHTTPClientTransport(new URL(server), { requestInit: { headers: { Authorization: "Bearer secret" } } })
    : new StdioClientTransport({ command: server, args, stderr: "pipe" });
  if (transport instanceof StdioClientTransport) {
    transport.stderr?.on("data", (chunk) => (stderr += chunk));
  }
  const client = new Client({ name: "test", version: "1" });
  await client.connect(transport);
  return { client, transport };
}

const { client, transport } = await connect();

/** @type {Error[]} What the client could not make sense of, such as a line that is no frame. */
const strays = [];
client.onerror = (error) => strays.push(error);

/**
 * @param {string} name
 * @param {Record<string, unknown>} values
 * @param {AbortSignal} [signal]
 */
async function call(name, values, signal) {
  const result = CallToolResultSchema.parse(await client.callTool({ name, arguments: values }, undefined, { signal }));
  const [first] = result.content;
  assert(first.type === "text");
  return { isError: result.isError, text: first.text, value: result.structuredContent };
}

// Once it has the list, the client checks each result against its schema, but as draft 7.
const { tools } = await client.listTools();
const ajv = new Ajv2020({ strictTypes: false, strictTuples: false, validateFormats: false });
const inputs = new Map(tools.map((tool) => [tool.name, ajv.compile(tool.inputSchema)]));
const outputs = new Map(tools.map((tool) => [tool.name, ajv.compile(tool.outputSchema ?? false)]));
for (const tool of tools) {
  assert.deepEqual(["oneOf", "anyOf", "allOf", "$ref"].filter((keyword) => keyword in tool.inputSchema), [], tool.name);
}

for (const [name, values] of usual) {
  assert(inputs.get(name)?.(values), `${name}: ${ajv.errorsText(inputs.get(name)?.errors)}`);
}
for (const [name, values, expected] of [...usual, ...unusual]) {
  const { isError, text, value } = await call(name, values);
  assert.equal(isError, false, text);
  assert.deepEqual(value, expected);
  assert.deepEqual(JSON.parse(text), expected);
  assert(outputs.get(name)?.(value), `${name}: ${ajv.errorsText(outputs.get(name)?.errors)}`);
}
for (const [name, values] of wrong) {
  assert.equal(inputs.get(name)?.(values), false, name);
  assert.match((await call(name, values)).text, /^Invalid arguments: /);
}
assert.equal(outputs.get("tree")?.({ $ref: "a", items: [1] }), false);

assert.deepEqual(await call("note", { text: "printed" }), { isError: false, text: "Done.", value: undefined });
assert.deepEqual(await call("order", { lines: [{ sku: "a", count: 3 }] }), {
  isError: true,
  text: 'SoldOut: Too few in the café\nData: {"left":2}',
  value: undefined,
});
assert.equal((await call("crash", {})).text, "The tool failed with an internal error.");
assert.match((await call("erase", {})).text, /^Forbidden/);
assert.match((await call("late", {})).text, /^The deadline passed/);
await assert.rejects(call("absent", {}), { code: -32602 });

const widths = Array.from({ length: 50 }, (_, width) => width);
const areas = await Promise.all(widths.map((width) => call("area", { width })));
assert.deepEqual(areas.map((area) => area.value?.result), widths.map((width) => width * width));

const abort = new AbortController();
const aborted = assert.rejects(call("block", { key: "aborted" }, abort.signal), /AbortError/);
await call("await", { event: "started aborted" });
abort.abort();
await aborted;
assert.equal((await call("await", { event: "cancelled aborted" })).text, "Done.");

const abandoned = assert.rejects(call("block", { key: "abandoned" }));
await call("await", { event: "started abandoned" });
assert.deepEqual(strays, []);
if (transport instanceof StreamableHTTPClientTransport) {
  await transport.terminateSession();
  await client.close();
  const next = await connect();
  const seen = await next.client.callTool({ name: "await", arguments: { event: "cancelled abandoned" } });
  assert.equal(seen.isError, false);
  await next.client.close();
} else {
  await client.close();
  assert.match(stderr, /A note: printed/);
  assert.match(stderr, /cancelled abandoned/);
}
await abandoned;
console.log("All checks passed");
