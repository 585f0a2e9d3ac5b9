// Calls the shop with jayson and ws, and validates its OpenRPC document. Usage: node_client.js PORT
const assert = require("node:assert/strict");
const { once } = require("node:events");
const Ajv = require("ajv");
const jayson = require("jayson/promise");
const WebSocket = require("ws");
const { openrpcDocument } = require("@open-rpc/meta-schema");
const { jsonSchema } = require("@json-schema-tools/meta-schema");

const address = { host: "127.0.0.1", port: Number(process.argv[2]) };

function validator() {
  const ajv = new Ajv({ strict: false, validateSchema: false, validateFormats: false });
  ajv.addSchema(jsonSchema);
  // Ajv cannot follow a pointer through a property named $ref, and needs the id's final slash.
  const resolve = (key, node) => {
    if (typeof node?.$ref !== "string" || !node.$ref.includes("json-schema.tools")) return node;
    return node.$ref.endsWith("$ref") ? jsonSchema.definitions.JSONSchemaObject.properties.$ref : { $ref: jsonSchema.$id };
  };
  return ajv.compile(JSON.parse(JSON.stringify(openrpcDocument), resolve));
}

async function main() {
  for (const client of [jayson.client.tcp(address), jayson.client.http(address)]) {
    assert.equal((await client.request("add", { a: 1, b: 2 })).result, 3);
    assert.equal((await client.request("add", [1])).error.data.reason, "missing");
    await client.request("append", [7], null);
  }

  const socket = new WebSocket(`ws://${address.host}:${address.port}`);
  await once(socket, "open");
  const big = "x".repeat(200 * 1024);
  const request = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "any", params: [big] });
  for (const cut of [request.length, 1000]) {
    socket.send(request.slice(0, cut), { fin: cut === request.length });
    if (cut < request.length) socket.send(request.slice(cut));
    assert.equal(JSON.parse((await once(socket, "message"))[0]).result, big);
  }
  socket.close();

  const validate = validator();
  const discovered = (await jayson.client.http(address).request("rpc.discover", [])).result;
  for (const document of [discovered, ...process.argv.slice(3).map(require)]) {
    assert.ok(validate(document), JSON.stringify(validate.errors));
  }
  assert.ok(!validate({ ...discovered, methods: [{ name: "no params" }] }));
  console.log("ok");
}

main();
