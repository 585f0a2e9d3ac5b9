"""Makes the oracle's calls through the generated client, and prints the outcome of each on a line.

Usage: replay_calls.py ORACLE_FILE URL
"""

import importlib
import json
import pathlib
import sys

from reasons import reason_for

api = importlib.import_module("api")
with api.ApiClient(sys.argv[2]) as client:
    for call in json.loads(pathlib.Path(sys.argv[1]).read_text())["calls"]:
        try:
            outcome = getattr(client, call["request"]["method"])(*call["args"], **call["kwargs"])
        except TypeError as error:
            outcome = reason_for(error)
        except api.RpcError as error:
            outcome = error.data["reason"]
        print(json.dumps(outcome, separators=(",", ":")))
