"""Serves the oracle's Python functions on standard input and output, through the generated dispatcher.

Usage: serve_oracle.py ORACLE_FILE
"""

import importlib
import json
import pathlib
import sys
import types
from collections.abc import Callable
from typing import Any

api = importlib.import_module("api")


def function_of(source: str) -> Callable[..., Any]:
    scope: dict[str, Any] = {"UNSET": api.UNSET}
    exec(source, scope)
    return lambda *args, **kwargs: ["unset" if each is api.UNSET else each for each in scope["f"](*args, **kwargs)]


sources = json.loads(pathlib.Path(sys.argv[1]).read_text())["python"]
api.ApiDispatcher(types.SimpleNamespace(**{name: function_of(text) for name, text in sources.items()})).serve_stdio()
