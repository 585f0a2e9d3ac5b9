// Runs a server as a child, and exchanges calls with it over stdio. Usage: vscode_parent.js COMMAND...
const { spawn } = require("node:child_process");
const rpc = require("vscode-jsonrpc/node");

const child = spawn(process.argv[2], process.argv.slice(3), { stdio: ["pipe", "pipe", "ignore"] });
const connection = rpc.createMessageConnection(child.stdout, child.stdin);
connection.onRequest("add", ({ a, b }) => a + b);
connection.listen();
connection.sendRequest("askBack", { a: 20, b: 22 }).then((sum) => {
  console.log(sum);
  child.stdin.end();
});
