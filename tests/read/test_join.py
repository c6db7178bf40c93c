"""Another file's columns, added to a roster."""

import pytest

from teamgain import InputError, read_roster
from tests.read.files import NAMES, beside, held, levels, matrix, saved

IDS = [f"00{n}" for n in range(1, 8)]
MAIL = [f"p{n}@example.org" for n in range(7)]
CLASS = beside([["Name"], *zip(NAMES)], {"Student ID": IDS, "Email": MAIL, "Section": "AB"})


@pytest.mark.parametrize(
    ("corner", "keys"),
    [
        ("Matrikelnummer", range(1, 8)),
        ("E-Mail", [address.upper() for address in MAIL]),
        ("Username", [address.partition("@")[0] for address in MAIL]),
        ("Student", [", ".join(name.split()[::-1]) for name in NAMES]),
    ],
)
def test_people_are_matched_by_any_key(corner, keys, write):
    header, *rows = matrix(corner=corner, names=keys)
    path = write(saved([header, *rows[::-1]]))
    roster = read_roster(saved(CLASS), join=path)
    assert (held(roster), roster.warnings, roster.reading.paths) == (levels(), (), (path,))


def test_joined_ids_find_people_and_orders_reach_both_files():
    roster = read_roster(saved(matrix()), join=[saved(CLASS)], column=["SQL=other", "Sec*=other"])
    assert (roster.person("003"), roster.columns["Section"][:3]) == (2, ["A", "B", "A"])
    assert roster.skills == ("Design", "Python")
    with pytest.raises(InputError, match='no column is called "Age"'):
        read_roster(saved(matrix()), join=saved(CLASS), column="Age=other")


def test_who_is_in_only_one_file_is_named():
    strangers, missing = read_roster(
        saved(CLASS), join=saved(matrix(names=[*NAMES[:-1], "Zed Ito"]))
    ).warnings
    assert "Zed Ito" in strangers
    assert NAMES[-1] in missing


def test_numbers_that_the_names_contradict_are_not_matched():
    other = beside(matrix(), {"ID": IDS[::-1]})
    assert held(read_roster(saved(CLASS), join=saved(other))) == levels()


def test_namesakes_are_matched_by_their_ids():
    main = [["Name", "ID"], ["Ann Lee", "01"], ["Ann Lee", "02"]]
    other = [["Name", "ID", "Skills"], ["Ann Lee", "02", "Go"], ["Ann Lee", "01", "C"]]
    roster = read_roster(saved(main), join=saved(other))
    assert held(roster) == {"Ann Lee (01)": {"C": 1}, "Ann Lee (02)": {"Go": 1}}


def test_files_with_nobody_in_common_are_refused():
    with pytest.raises(InputError, match="nobody in it is in the roster"):
        read_roster(saved(CLASS), join=saved(matrix(names=list("abcdefg"))))
