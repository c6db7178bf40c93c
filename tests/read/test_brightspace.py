"""Brightspace's exports, with their marks before IDs."""

import pytest

import teamgain

GRADES = (
    "OrgDefinedId,Username,Quiz 1 Points Grade <Numeric MaxPoints:5>,End-of-Line Indicator\n"
    "#00710,#ann.lee,4,#\n#00720,#bo.ng,2,#\n#00730,#cy.diaz,3,#\n"
)


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Student ID", ["00720", "710", "00730"]), ("Username", ["bo.ng", "ann.lee", "cy.diaz"])],
)
def test_grades_join_by_id_or_user_name(write, header, cells):
    rows = [f"{name},{cell},SQL" for name, cell in zip(["Bo", "Ann", "Cy"], cells, strict=True)]
    survey = write("\n".join([f"Name,{header},Skills", *rows]), "survey.csv")
    roster = teamgain.read_roster(survey, join=write(GRADES))
    assert list(roster.columns[roster.column("Quiz 1")]) == ["2", "4", "3"]
    assert roster.skills == ("SQL",)
