"""Find every text that is translated: in Python, in the templates and in the page."""

import ast
import json
import re
from pathlib import Path

import teamgain

SOURCE = Path(teamgain.__file__).parent
_CALL = re.compile(r'\b(?:say|t)\(("(?:[^"\\]|\\.)*")')


def _in_python(path):
    """Yield the texts given to `say`, directly or through a variable of the same function."""
    for function in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if not isinstance(function, ast.FunctionDef):
            continue
        nodes = list(ast.walk(function))
        calls = [n for n in nodes if isinstance(n, ast.Call) and getattr(n.func, "id", "") == "say"]
        names = {call.args[0].id for call in calls if isinstance(call.args[0], ast.Name)}
        values = [call.args[0] for call in calls]
        values += [
            n.value
            for n in nodes
            if isinstance(n, ast.Assign) and getattr(n.targets[0], "id", "") in names
        ]
        yield from (value.value for value in values if isinstance(value, ast.Constant))


def messages():
    found = {}
    for path in sorted(SOURCE.rglob("*")):
        if path.suffix == ".py":
            found |= dict.fromkeys(_in_python(path))
        elif path.suffix in (".js", ".html"):
            found |= dict.fromkeys(map(json.loads, _CALL.findall(path.read_text(encoding="utf-8"))))
    return list(found)
