"""Rules in a TOML file."""

import os
import tomllib
from pathlib import Path
from typing import Any

from teamgain.model.text import suggest
from teamgain.read.formats.decode import decode, no_encoding_option
from teamgain.read.source import in_file, load
from teamgain.text.language import say

FORMAT = 1
_NUMBER, _NAMES, _GROUPS, _TABLE = "1", '["Ann", "Bo"]', '[["Ann", "Bo"]]', "{ SQL = 2 }"
# Each key, with the library's name for it and an example of its form.
_KEYS = {
    "need": ("need", '["SQL>=3", "2xReact"]'),
    "lambda": ("lam", _NUMBER),
    "size": ("size", '"4-6"'),
    "include": ("include", _NAMES),
    "exclude": ("exclude", _NAMES),
    "together": ("together", _GROUPS),
    "apart": ("apart", _GROUPS),
    "weight": ("weights", _TABLE),
    "weights": ("weights", _TABLE),
    "learn": ("learn", '"need"'),
    "wishes_column": ("wishes_column", '"Want*"'),
    "ties": ("ties", '"ties.csv"'),
    "budget": ("budget", "{ rate = 3000 }"),
}


def read_rules(source: Any) -> dict[str, Any]:
    """Read a rules file as keyword arguments: `form(roster, **read_rules("rules.toml"))`."""
    file = load(source)
    with no_encoding_option():
        text = decode(file).text
    try:
        data = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        problem = say("this is not valid TOML ({cause}). Mend it there.", cause=error)
        raise in_file(file.name, problem) from None
    version = data.pop("format", None)
    if version != FORMAT or isinstance(version, bool):
        problem = 'it must start with "format = 1", the only format that this teamgain reads.'
        raise in_file(file.name, say(problem))
    rules = {}
    for written, value in data.items():
        key = written.replace("-", "_")
        if key not in _KEYS:
            problem = say('"{key}" is not a rule.', key=written) + suggest(key, list(_KEYS))
            raise in_file(file.name, problem)
        name, example = _KEYS[key]
        if name in rules or not _fits(name, value):
            problem = 'write "{key}" once, like this: {key} = {example}'
            raise in_file(file.name, say(problem, key=written, example=example))
        rules[name] = value
    if "ties" in rules and isinstance(rules["ties"], str) and isinstance(source, str | os.PathLike):
        rules["ties"] = Path(source).parent / rules["ties"]
    return rules


def _fits(name: str, value: object) -> bool:
    def simple(item: object) -> bool:
        return isinstance(item, str | int | float) and not isinstance(item, bool)

    def flat(item: object) -> bool:
        return isinstance(item, str) or (isinstance(item, list) and all(map(simple, item)))

    if name in ("weights", "budget"):
        return isinstance(value, dict) and all(map(simple, value.values()))
    if name in ("together", "apart", "ties"):
        return isinstance(value, str) or (isinstance(value, list) and all(map(flat, value)))
    if name == "wishes_column":
        return all(isinstance(v, str) for v in (value if isinstance(value, list) else [value]))
    if name in ("lam", "learn"):
        return simple(value)
    return flat(value) or (name == "size" and simple(value))
