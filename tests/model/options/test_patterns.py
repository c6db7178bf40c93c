import pytest

import teamgain
from teamgain.model.options.patterns import columns_matching

HEADERS = ["Year", "First", "Second", "Third", "Well.. why?"]


@pytest.mark.parametrize(
    ("pattern", "columns"),
    [("first..Third", HEADERS[1:4]), ("First .. Second", HEADERS[1:3]), ("Well..", HEADERS[4:])],
)
def test_two_dots_name_a_span_of_columns(pattern, columns):
    roster = teamgain.Roster({"Ann": []}, columns={header: {} for header in HEADERS})
    assert columns_matching(roster, pattern, "choices") == columns
