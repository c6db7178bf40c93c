"""CSV and its kin."""

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from functools import partial
from itertools import islice

from teamgain.model.roster import MOST_PEOPLE
from teamgain.read.cells.grid import Grid
from teamgain.read.cells.headers import header_kinds
from teamgain.read.formats.decode import Text
from teamgain.read.formats.pasted import pasted_rows, without_bullets
from teamgain.read.source import MOST_BYTES, at_row, in_file
from teamgain.text.language import say

MOST_ROWS = 15 * MOST_PEOPLE
_DELIMITERS = "\t,;|，；"
_SEP_LINE = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?=[\r\n])', re.IGNORECASE)


def read_delimited(name: str, decoded: Text) -> Grid:
    text = without_bullets(decoded.text)
    if text.count("\n") > MOST_ROWS:
        raise in_file(name, say("it has more than {most:,} rows.", most=MOST_ROWS))
    if pasted := pasted_rows(text):
        return Grid(name, f"CSV, {decoded.encoding}", pasted, warnings=decoded.warnings)
    csv.field_size_limit(max(csv.field_size_limit(), MOST_BYTES))
    if declared := _SEP_LINE.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        sample = text[:300_000]
        delimiter = max(_DELIMITERS, key=lambda delimiter: _fit(sample, delimiter))
    kind = "TSV" if delimiter == "\t" else "CSV"
    rows = _rows(name, text, delimiter)
    return Grid(name, f"{kind}, {decoded.encoding}", rows, warnings=decoded.warnings)


def _fit(sample: str, delimiter: str) -> tuple[int, float]:
    """Rank a delimiter by the headers that it brings out, then by how even the rows are."""
    rows: list[list[str]] = []
    # Beside semicolons, commas that only ever stand between digits are decimal commas.
    decimal = delimiter == "," and ";" in sample and not re.search(r"(?<!\d),|,(?!\d)", sample)
    if delimiter in sample and not decimal:
        reader = csv.reader(io.StringIO(sample, ""), delimiter=delimiter, skipinitialspace=True)
        with suppress(csv.Error):
            rows = [row for row in islice(reader, 200) if any(row)]
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0, 0
    split = [row for row in rows[:30] if len(row) > 1]
    # A cell that still holds a tab or a stray quote was cut at the wrong place.
    clean = sum(not any("\t" in cell or cell.endswith('"') for cell in row) for row in rows)
    even = widths.most_common(1)[0][1] + (len(rows[0]) > 1) + clean
    return max((len(header_kinds(row)) for row in split), default=0), even / len(rows)


def _rows(name: str, text: str, delimiter: str) -> list[list[str]]:
    lines = io.StringIO(text, "").readlines()
    strictly = partial(csv.reader, lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    with suppress(csv.Error):
        return list(strictly())
    reader = strictly()
    rows: list[list[str]] = []
    done = 0
    while True:
        try:
            for row in reader:
                rows.append(row)
                done = reader.line_num
            return rows
        except csv.Error:
            # Text after a closing quote is harmless. A quote that swallows other rows is not.
            if reader.line_num > done + 1 or lines[done].count('"') % 2:
                problem = say('a quotation mark (") is not closed. Close it or remove it.')
                raise at_row(name, len(rows) + 1, problem) from None
            rows += csv.reader([lines[done]], delimiter=delimiter, skipinitialspace=True)
            done += 1
