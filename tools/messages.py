"""Bring the catalogues up to date with the source: `python -m tools.messages [LANGUAGE]`.

New messages get an empty translation, and unused ones go. Naming a language starts its catalogue.
"""

import ast
import json
import re
import sys
from pathlib import Path

from babel.messages import Catalog
from babel.messages.pofile import write_po

from teamgain.text import catalogue

SOURCE = catalogue.FOLDER.parent
_STRING = r'("(?:[^"\\]|\\.)*")'
_SIMPLE = re.compile(rf"\b(?:say|t)\(\s*{_STRING}")
_COUNTED = re.compile(rf"\b(?:say_count|tn)\(\s*{_STRING},\s*{_STRING}")


def _in_python(path):
    """Yield the texts given to `say`, directly or through a variable of the same function."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    for call in _calls(tree, "say_count"):
        yield tuple(ast.literal_eval(text) for text in call.args[:2])
    values = [call.args[0] for call in _calls(tree, "say", "later")]
    for function in (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef)):
        names = {getattr(call.args[0], "id", None) for call in _calls(function, "say")} - {None}
        values += [
            node.value
            for node in ast.walk(function)
            if isinstance(node, ast.Assign) and getattr(node.targets[0], "id", "") in names
        ]
    while values:
        value = values.pop()
        if isinstance(value, ast.IfExp):
            values += [value.body, value.orelse]
        elif isinstance(value, ast.Constant):
            yield value.value


def _calls(tree, *names):
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    return [call for call in calls if getattr(call.func, "id", "") in names]


def _in_page(path):
    text = path.read_text(encoding="utf-8")
    yield from map(json.loads, _SIMPLE.findall(text))
    yield from (tuple(map(json.loads, pair)) for pair in _COUNTED.findall(text))


def messages():
    """Return each message, or its singular and plural, with the files that use it."""
    found = {}
    for path in sorted(SOURCE.rglob("*")):
        reader = {".py": _in_python, ".js": _in_page, ".html": _in_page}.get(path.suffix)
        for message in set(reader(path)) if reader else ():
            found.setdefault(message, []).append(path.relative_to(SOURCE).as_posix())
    return found


def updated(code):
    known = catalogue.catalogue(code) if code in catalogue.languages() else Catalog()
    fresh = Catalog(
        code,
        header_comment="# teamgain's messages. Keep each {placeholder} as it is.",
        project="teamgain",
        creation_date=known.creation_date,
        revision_date=known.creation_date,
        msgid_bugs_address="none",
        last_translator="teamgain",
        language_team="teamgain",
        version="1",
        fuzzy=False,
    )
    for message, files in messages().items():
        counted = isinstance(message, tuple)
        old = known.get(message[0] if counted else message)
        blank = ("",) * fresh.num_plurals if counted else ""
        string = old.string if old and old.pluralizable == counted else blank
        fresh.add(message, string, [(file, None) for file in files]).flags.clear()
    return fresh


def write(code, messages):
    with Path(catalogue.FOLDER, f"{code}.po").open("wb") as file:
        write_po(file, messages, width=None, sort_output=True, include_lineno=False)


if __name__ == "__main__":
    for code in sys.argv[1:] or catalogue.languages()[1:]:
        write(code, updated(code))
