"""Any name comes back from a saved file, and is text while it is there."""

import csv
import io
import random
import unicodedata

import openpyxl
import pytest
from python_calamine import CalamineWorkbook

import teamgain
from teamgain.report.formats import xlsx
from teamgain.report.formats.csv import as_csv
from teamgain.text.escape import escape_cell, unescape_cell
from teamgain.text.strings import tidy

PIECES = [
    *"=＝+＋-－@＠''\"\\\\,;|、，\t\n\r\x1b\x7f\x85\u202e\u2066\u200f\u061c\ud800\uffff <>&(1.王é",
    *("NA", "N/A", "null", "TRUE", "Total", "x1b", "u202e", "_x000D_", "<r>", "</r>", "Ann", "007"),
]


def odd_text(generator):
    return "".join(generator.choices(PIECES, k=generator.randint(1, 4)))


def is_formula(cell):
    start = unicodedata.normalize("NFKC", cell).lstrip(" \t\n\u200f")
    number = start[1:].replace(".", "")
    return start.startswith(("=", "@")) or (
        start.startswith(("+", "-")) and bool(number) and not number.isdecimal()
    )


def test_the_escape_is_reversible_and_leaves_no_formula_or_control_character():
    generator = random.Random(0)
    for text in (odd_text(generator) for _ in range(20_000)):
        cell = escape_cell(text)
        assert unescape_cell(cell) == unescape_cell(escape_cell(text, typed=True)) == text
        assert not is_formula(cell)
        assert not set(cell) & set("\r\x1b\x7f\x85\u202e\u2066\ud800\uffff")


@pytest.mark.parametrize("text", ["CORP\\tom", "'t Hooft", "-5", "+86", "a\\\\b", "C++", "a\nb"])
def test_ordinary_text_is_left_alone(text):
    assert escape_cell(text) == unescape_cell(text) == text


def test_other_programs_read_the_same_cells():
    generator = random.Random(1)
    rows = [["a", "b"], *([odd_text(generator), odd_text(generator)] for _ in range(1000))]
    data = xlsx.as_xlsx({"S": rows})
    readings = [
        csv.reader(io.StringIO(as_csv(rows).decode("utf-8-sig"), newline="")),
        CalamineWorkbook.from_filelike(io.BytesIO(data)).get_sheet_by_index(0).to_python(),
    ]
    for reading in readings:
        assert [list(map(unescape_cell, row)) for row in reading] == rows
    sheet = openpyxl.load_workbook(io.BytesIO(data), read_only=True)["S"]
    assert [cell.data_type for row in sheet for cell in row] == ["s"] * 2 * len(rows)


@pytest.mark.parametrize("ending", ["csv", "xlsx", "json"])
def test_any_names_come_back(tmp_path, ending):
    generator, path = random.Random(2), tmp_path / f"teams.{ending}"
    for _ in range(150):
        names = sorted({tidy(odd_text(generator)) for _ in range(6)} - {""})
        roster = teamgain.Roster({name: [f"s{at % 3}"] for at, name in enumerate(names)})
        saved = teamgain.score(roster, teams={"=A": names[::2], "＋B": names[1::2]})
        teamgain.save(saved, path)
        again = teamgain.score(roster, teams=path)
        assert [(t.name, t.team) for t in again.teams] == [("=A", names[::2]), ("＋B", names[1::2])]


@pytest.mark.parametrize("text", ["x" * 32_768, "😀" * 16_384, "ab" * 40_000], ids=len)
def test_a_cell_past_the_limit_is_marked_and_kept_whole_on_another_sheet(text):
    book = openpyxl.load_workbook(
        io.BytesIO(xlsx.as_xlsx({"S": [["a", "b"], [text, "y" * 32_767]]}))
    )
    assert 'number 1 on the sheet "Long cells"' in book["S"]["A2"].value
    assert book["S"]["B2"].value == "y" * 32_767
    assert "".join(piece for _, piece in list(book["Long cells"].values)[1:]) == text


def test_rows_and_columns_past_the_limits_are_not_dropped_in_silence(monkeypatch):
    monkeypatch.setattr(xlsx, "MOST_ROWS", 4)
    book = openpyxl.load_workbook(io.BytesIO(xlsx.as_xlsx({"S": [[n] for n in range(9)]})))
    assert [row[0] for row in book["S"].values][:3] == [0, 1, 2]
    assert book["S"]["A4"].value.startswith("6 more rows")
    with pytest.raises(teamgain.InputError, match="16,384 columns"):
        xlsx.as_xlsx({"S": [["a"] * 16_385]})
