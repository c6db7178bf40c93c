"""Lists of people as they are typed, or set for print."""

import pytest

from teamgain import read_roster
from tests.read.files import CHINESE_NAMES, NAMES, held, levels, matrix, saved, xlsx

ENGLISH = ["Anna Korb", "Teo Valls", "Ben Abara", "Mary Lou Mori", "Oskar de Wit", "Tom O'Hara"]


@pytest.mark.parametrize("gap", [[], [""]])
def test_blocks_side_by_side(gap):
    header, *people = matrix()
    rows = [
        header + gap + header,
        *(a + gap + b for a, b in zip(people[:4], [*people[4:], []], strict=True)),
    ]
    roster = read_roster(xlsx({"S": [*rows, ["Total", 5, 3, 5]]}))
    assert (held(roster), list(roster.names)) == (levels(), NAMES)
    assert "2 blocks" in roster.warnings[0]
    assert len(read_roster(xlsx({"S": rows}), name_column="Name")) == 4


@pytest.mark.parametrize("header", [[["9A", "9B"]], [["9A", "9B"], ["姓名", "姓名"]]])
def test_a_column_for_each_class(header):
    pairs = zip(CHINESE_NAMES[:4], [*CHINESE_NAMES[4:], ""], strict=True)
    roster = read_roster(xlsx({"S": [*header, *pairs]}))
    assert list(roster.names) == CHINESE_NAMES
    assert list(roster.columns["block"]) == ["9A"] * 4 + ["9B"] * 3


def test_partners_are_no_second_block():
    rows = [["Name", "Name"], *zip(NAMES, NAMES[::-1], strict=True)]
    assert list(read_roster(saved(rows)).names) == NAMES


def test_family_name_first_with_no_header():
    lines = "Korb, Anna\nValls, Teo\nAbara, Ben\nMori, Mary Lou\nde Wit, Oskar\nO'Hara, Tom"
    for title in ("", "Class 9B\n", "Period 3 roster, autumn\n\n"):
        assert list(read_roster((title + lines).encode()).names) == ENGLISH
    assert list(read_roster(f"Name\n{lines}".encode()).names) == lines.splitlines()


@pytest.mark.parametrize(
    ("names", "text"),
    [
        (NAMES, ", ".join(NAMES)),
        (CHINESE_NAMES, "、".join(CHINESE_NAMES)),
        (CHINESE_NAMES, " ".join(CHINESE_NAMES)),
        (NAMES, "\n".join(f"{n}. {name}" for n, name in enumerate(NAMES, 1))),
        (CHINESE_NAMES, "\n".join(f"{n}、{name}" for n, name in enumerate(CHINESE_NAMES, 1))),
        (NAMES, "\n".join(f"- {name}" for name in NAMES)),
    ],
)
def test_typed_lists(names, text):
    assert list(read_roster(text.encode()).names) == names


@pytest.mark.parametrize("mark", [": ", " - ", "："])
def test_a_line_for_each_person_with_skills(mark):
    roster = read_roster("\n".join(f"{name}{mark}SQL, Git" for name in NAMES).encode())
    assert held(roster) == {name: {"SQL": 1, "Git": 1} for name in NAMES}


def test_a_seating_plan():
    roster = read_roster(xlsx({"S": [CHINESE_NAMES[:4], CHINESE_NAMES[4:]]}))
    assert set(roster.names) == set(CHINESE_NAMES)


def test_joined_halves_can_be_taken_apart():
    data = b"Ann,Utrecht\nBob,Delft\nTom,Breda"
    assert '--column "column 1=name"' in read_roster(data).warnings[-1]
    for roster in read_roster(data, column="column 1=name"), read_roster(b"Naam,Plaats\n" + data):
        assert list(roster.names) == ["Ann", "Bob", "Tom"]
