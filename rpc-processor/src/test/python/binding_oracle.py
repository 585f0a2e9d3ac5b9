"""Makes random signatures and calls, and lets CPython say how each call binds.

Usage: binding_oracle.py SEED SIGNATURES CALLS_EACH
Prints JSON: the same signatures as Java methods and Python functions, and each request with its expected outcome.
"""

import json
import random
import sys
from typing import Any, Optional

from reasons import reason_for

seed, signatures, calls_each = map(int, sys.argv[1:])
rng = random.Random(seed)
UNSET = "unset"


class Method:
    """One signature, in both languages. Each body returns its bound arguments."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.python: list[str] = []
        self.java: list[str] = []
        self.prologue: list[str] = []
        self.python_values: list[str] = []
        self.java_values: list[str] = []
        self.names: list[str] = []
        self.required: list[str] = []
        self.plain: list[str] = []
        self.optional: list[str] = []
        self.annotations, self.options = "", ""
        pool = rng.sample("abcdefg", 7)
        self.positional = rng.randint(0, 4)
        required = rng.randint(0, self.positional)
        for i in range(self.positional):
            self.add(pool.pop(), i < required, "")
        self.variadic = rng.random() < 0.4
        keyword_only = rng.choice([0, 0, 1, 2, 3])
        if self.variadic:
            dots = keyword_only == 0 and rng.random() < 0.5
            self.python.append("*rest")
            self.java.append("Integer... rest" if dots else "@Variadic List<Integer> rest")
            self.returns("list(rest)", "rest")
        elif keyword_only:
            self.python.append("*")
        for i in range(keyword_only):
            marker = "@KeywordOnly " if i == 0 and not self.variadic else ""
            self.add(pool.pop(), rng.random() < 0.4, marker)
        self.add_extras()
        scope: dict[str, Any] = {"UNSET": UNSET}
        body = "".join(f" {line}\n" for line in self.prologue)
        self.definition = f"def f({', '.join(self.python)}):\n{body} return [{', '.join(self.python_values)}]"
        exec(self.definition, scope)
        self.function = scope["f"]

    def returns(self, python: str, java: str) -> None:
        self.python_values.append(python)
        self.java_values.append(java)

    def add(self, name: str, required: bool, marker: str) -> None:
        variable = name
        if rng.random() < 0.2:
            variable, marker = name + "InJava", f'{marker}@RpcName("{name}") '
        kinds = ["literal", "optional", "arg"] + ["from"] * bool(self.plain)
        kind = "required" if required else rng.choice(kinds)
        source, literal = rng.choice(self.plain or [""]), rng.randint(100, 999)
        default, declared, value = {
            "required": ("", "Integer", variable),
            "literal": (f"={literal}", f'@Default("{literal}") Integer', variable),
            "from": ("=UNSET", f'@Default(from = "{source}") Integer', variable),
            "optional": ("=None", "Optional<Integer>", variable),
            "arg": ("=UNSET", "Arg<Integer>", f'{variable}.isAbsent() ? "unset" : {variable}.get()'),
        }[kind]
        self.python.append(name + default)
        self.java.append(f"{marker}{declared} {variable}")
        self.returns(name, value)
        self.names.append(name)
        if kind == "from":
            self.prologue.append(f"if {name} is UNSET: {name} = {source}")
        if required:
            self.required.append(name)
        (self.optional if kind == "optional" else self.plain if kind != "arg" else []).append(name)

    def add_extras(self) -> None:
        extras = rng.choice(["none", "none", "kwargs", "ignored"])
        if extras == "kwargs":
            self.python.append("**kw")
            last = len(self.java) - ("..." in "".join(self.java))
            self.java.insert(rng.randint(0, last), "@Kwargs Map<String, Integer> kw")
            self.returns("kw", "kw")
        elif extras == "ignored":
            self.python.append("**_")
            self.options = "ignoreUnknown = true"
        if len(self.optional) > 1:
            c, d = self.optional[:2]
            self.annotations = f'@ExactlyOne({{"{c}", "{d}"}})'
            self.prologue.append(f"if ({c} is None) == ({d} is None): raise TypeError('exactly one')")

    def source(self) -> str:
        return (
            f"@RpcMethod({self.options}) {self.annotations} default Object {self.name}({', '.join(self.java)})"
            f" {{ return new Object[] {{{', '.join(self.java_values)}}}; }}\n"
        )

    def call(self) -> dict[str, Any]:
        def value() -> Optional[int]:
            return None if rng.random() < 0.1 else rng.randint(0, 99)

        args = [value() for _ in range(rng.randint(0, self.positional + 2 * (rng.random() < 0.3)))]
        taken = self.names[: min(len(args), self.positional)]
        odds = {name: 0.04 if name in taken else 0.9 if name in self.required else 0.4 for name in self.names}
        odds.update(x=0.07, y=0.07, kw=0.03)
        names = [name for name, chance in odds.items() if rng.random() < chance]
        kwargs = {name: value() for name in rng.sample(names, len(names))}
        try:
            expected = self.function(*args, **kwargs)
        except TypeError as error:
            expected = reason_for(error)
        request = {"jsonrpc": "2.0", "id": 1, "method": self.name, "params": self.lay_out(args, kwargs)}
        request = dict(rng.sample(list(request.items()), 4))
        return {"signature": self.python, "args": args, "kwargs": kwargs, "request": request, "expected": expected}

    def lay_out(self, args: list[Any], kwargs: dict[str, Any]) -> object:
        if not kwargs and rng.random() < 0.5:
            return args
        members = list(kwargs.items())
        if self.variadic and len(args) > self.positional and rng.random() < 0.5:
            members.insert(rng.randint(0, len(members)), ("rest", args[self.positional :]))
            args = args[: self.positional]
        if args or rng.random() < 0.1:
            members.insert(rng.randint(0, len(members)), ("*", args))
        return dict(members)


methods = [Method(f"m{i}") for i in range(signatures)]
calls = [method.call() for method in methods for _ in range(calls_each)]
java = "".join(method.source() for method in methods)
json.dump({"java": java, "python": {method.name: method.definition for method in methods}, "calls": calls}, sys.stdout)
