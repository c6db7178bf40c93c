"""A number is the whole cell."""

import pytest

from teamgain import InputError, Roster
from teamgain.model.options.settings import Settings
from teamgain.read.survey.grades import read_marks


def marks(*cells):
    people = {f"P{at}": cell for at, cell in enumerate(cells)}
    roster = Roster(dict.fromkeys(people, ()), columns={"Mark": people})
    return [float(mark) for mark in read_marks(Settings("split", roster, {}), "Mark").values()]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["85%", "70", "", "n/a"], [85, 70]),
        (["2nd year", "Year 3", "1", "senior"], [2, 3, 1, 4]),
        (["Level 3", "Level 5"], [3, 5]),
        (["17/20", "9/20"], [17, 9]),
        (["$1,200", "950"], [1200, 950]),
        (["-1,5", "2,25", "1e1"], [-1.5, 2.25, 10]),
    ],
)
def test_numbers_with_their_units(cells, expected):
    assert marks(*cells) == expected


@pytest.mark.parametrize(
    "cell", ["#DIV/0!", "resit 2", "abs 0", "60-69", "<40", "2 resits", "7/10"]
)
def test_anything_else_is_refused(cell):
    with pytest.raises(InputError, match=f'P2 is "{cell}"'):
        marks("64", "71", cell)
