"""JSON, and pandas or Polars frames."""

import json
from collections import Counter
from typing import Any

from teamgain.read.cells.grid import Grid, cell_text
from teamgain.read.cells.headers import header_kinds
from teamgain.read.source import MOST_CELLS, at_row, in_file, too_large
from teamgain.text.language import say


def is_frame(source: object) -> bool:
    return hasattr(source, "iter_rows") or hasattr(source, "itertuples")


def read_frame(frame: Any) -> Grid:
    header = [" ".join(map(str, c)) if isinstance(c, tuple) else str(c) for c in frame.columns]
    if hasattr(frame, "iter_rows"):
        rows = frame.iter_rows()
    elif frame.index.names == [None] and frame.index.dtype.kind in "iu":
        rows = frame.itertuples(index=False, name=None)
    else:
        named = frame.index.nlevels > 1
        header = [str(name or "") for name in frame.index.names] + header
        labelled = frame.itertuples(name=None)
        rows = ((*row[0], *row[1:]) for row in labelled) if named else labelled
        # A frame's rows are its records, so an unnamed index names the people.
        if header[0] == "" and "name" not in header_kinds(header):
            header[0] = "name"
    cells = [header, *(list(map(cell_text, row)) for row in rows)]
    return Grid(say("The data frame"), "data frame", cells, headed=True)


def read_json(name: str, text: str) -> Grid:
    def no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        fields = dict(pairs)
        if len(fields) < len(pairs):
            key = Counter(key for key, _ in pairs).most_common(1)[0][0]
            raise in_file(name, say('"{key}" appears twice in one object. Keep one.', key=key))
        return fields

    decoder = json.JSONDecoder(object_pairs_hook=no_repeats, parse_int=str)
    documents, at = [], 0
    try:
        while at := _skip_space(text, at) + 1:
            document, at = decoder.raw_decode(text, at - 1)
            documents.append(document)
        rows = _rows(name, documents[0] if len(documents) == 1 else documents)
        return Grid(name, "JSON", [list(map(cell_text, row)) for row in rows], headed=True)
    except json.JSONDecodeError as error:
        problem = say("this is not valid JSON ({cause}). Correct it there.", cause=error.msg)
        raise at_row(name, error.lineno, problem) from None
    except RecursionError:
        raise in_file(name, say("the JSON is nested too deeply.")) from None


def _skip_space(text: str, at: int) -> int:
    """Return the next place that is not white space, or −1."""
    while at < len(text) and text[at].isspace():
        at += 1
    return at if at < len(text) else -1


def _rows(name: str, data: Any) -> list[list[Any]]:
    if isinstance(data, dict):
        data = _records(data)
    if isinstance(data, list) and all(isinstance(row, list) for row in data):
        return data
    if not isinstance(data, list) or not all(isinstance(row, dict) for row in data):
        raise in_file(name, say("the JSON must look like {example}.", example='{"Ann": ["SQL"]}'))
    header = list(dict.fromkeys(key for row in data for key in row))
    if len(header) * len(data) > MOST_CELLS:
        raise too_large(name)
    return [header, *([row.get(key) for key in header] for row in data)]


def _records(data: dict[str, Any]) -> list[Any]:
    """Return the rows in an object: under a key such as "people", in columns, or by name."""
    if "format" in data and isinstance(data.get("teams", data.get("team")), list):  # our own result
        return list(data.get("teams", [data]))
    for key in (
        "people",
        "roster",
        "members",
        "employees",
        "students",
        "tasks",
        "projects",
        "teams",
        "data",
    ):
        inner = data.get(key)
        if isinstance(inner, dict):
            return _records(inner)
        if isinstance(inner, list) and all(isinstance(row, dict | list) for row in inner):
            return inner
    values = list(data.values())
    if header_kinds(list(data)) & {"name", "task"}:
        if all(isinstance(column, list) and len(column) == len(values[0]) for column in values):
            return [list(data), *map(list, zip(*values, strict=True))]
        if "skills" in header_kinds(list(data)):
            return [data]
    lists = [v for v in values if isinstance(v, list) and v and isinstance(v[0], dict)]
    if len(lists) == 1 and {"name", "skills"} <= header_kinds(list(lists[0][0])):
        return lists[0]
    if any(isinstance(v, dict) and {"skills", "need"} & set(map(str.lower, v)) for v in values):
        return [
            {"name": k, **(v if isinstance(v, dict) else {"skills": v})} for k, v in data.items()
        ]
    return [["name", "skills"], *map(list, data.items())]
