"""Calls the shop with Python's own XML-RPC client. Usage: xmlrpc_client.py URL"""

import datetime
import sys
import xmlrpc.client

shop = xmlrpc.client.ServerProxy(sys.argv[1], allow_none=True, use_builtin_types=True)
assert shop.add(1, 2) == 3
assert shop.ping() is None
assert shop.sum(2**31 - 1, 1) == 2**31
assert shop.search("q", 5, "a", "b") == "q 5 [a, b] false {}"
assert shop.system.callNamed("search", {"query": "q", "year": 1}) == "q 20 [] false {year=1}"
assert shop.bytes(bytes(range(256))) == bytes(range(256))
assert shop.repeat("é<&", 5000) == "é<&" * 5000
item = {"name": None, "price": 1, "size": "SMALL", "tags": [], "due": datetime.datetime(2026, 1, 31, 9)}
assert shop.echo([item]) == [item]
assert "add" in shop.system.listMethods()
assert shop.system.methodSignature("repeat") == [["string", "string"], ["string", "string", "int"]]
assert shop.system.methodHelp("add") == "Adds two numbers."

calls = xmlrpc.client.MultiCall(shop)
calls.add(1, 1)
calls.add(1)
results = calls()
assert results[0] == 2
for call, code in (lambda: results[1], -32602), (lambda: shop.buy(1), 409):
    try:
        call()
        sys.exit("expected a fault")
    except xmlrpc.client.Fault as fault:
        assert fault.faultCode == code
print("ok")
