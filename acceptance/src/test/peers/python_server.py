"""Serves plain Python functions, and prints the port. Usage: python_server.py xml|json"""

import http.server
import sys
import xmlrpc.server

import jsonrpc


def add(a, b):
    return a + b


def repeat(text, times=3):
    return text * times


def echo(items):
    return items


FUNCTIONS = {"add": add, "repeat": repeat, "echo": echo}


class JsonHandler(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        request = self.rfile.read(int(self.headers["Content-Length"]))
        response = jsonrpc.JSONRPCResponseManager.handle(request, FUNCTIONS)
        self.send_response(200)
        self.end_headers()
        self.wfile.write(response.json.encode() if response else b"")


if sys.argv[1] == "xml":
    server = xmlrpc.server.SimpleXMLRPCServer(("127.0.0.1", 0), allow_none=True)
    server.register_multicall_functions()
    for function in FUNCTIONS.values():
        server.register_function(function)
else:
    server = http.server.HTTPServer(("127.0.0.1", 0), JsonHandler)
print(server.server_address[1], flush=True)
server.serve_forever()
