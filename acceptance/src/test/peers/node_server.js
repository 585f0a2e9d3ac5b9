// Serves with a Node library. Usage: node_server.js tcp|http|ws, which print their port, or stdio
const jayson = require("jayson");
const rpc = require("vscode-jsonrpc/node");
const { WebSocketServer } = require("ws");

const functions = {
  add: ({ a, b }) => a + b,
  repeat: ({ text, times = 3 }) => text.repeat(times),
  echo: ({ items }) => items,
};
const kind = process.argv[2];
const methods = Object.entries(functions).map(([name, f]) => [name, (params, done) => done(null, f(params))]);
const server = new jayson.Server(Object.fromEntries(methods));

if (kind === "stdio") {
  const connection = rpc.createMessageConnection(process.stdin, process.stdout);
  connection.onRequest("askBack", (params) => connection.sendRequest("add", params));
  connection.listen();
} else if (kind === "ws") {
  const sockets = new WebSocketServer({ host: "127.0.0.1", port: 0 }, () => console.log(sockets.address().port));
  sockets.on("connection", (socket) =>
    socket.on("message", (text) => server.call(JSON.parse(text), (error, result) => socket.send(JSON.stringify(error ?? result)))),
  );
} else {
  const listener = server[kind]().listen(0, "127.0.0.1", () => console.log(listener.address().port));
}
