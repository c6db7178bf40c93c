"""Scales that the file explains, or that custom does."""

import pytest

from teamgain import InputError, read_roster
from tests.read.files import (
    NAMES,
    SKILLS,
    STEPS,
    answered,
    beside,
    held,
    levels,
    matrix,
    saved,
    xlsx,
)

KEY = [[1, "No idea"], [2, "Basic"], [3, "Expert"]]


@pytest.mark.parametrize(
    ("note", "answers", "worth"),
    [
        ("1 = sehr gut, 6 = ungenügend", (6, 3, 1), (0, 3, 5)),
        ("Angaben in Schulnoten", (6, 3, 1), (0, 3, 5)),
        ("1 = best, 3 = worst", (3, 2, 1), (1, 2, 3)),
        ("1最好，3最差", (3, 2, 1), (1, 2, 3)),
        ("1 = excellent, 3 = nul", (3, 2, 1), (0, 1, 2)),
        ("1 = mejor, 3 = peor", (3, 2, 1), (1, 2, 3)),
        ("None (1), Basic (2), Expert (3)", (1, 2, 3), (0, 1, 2)),
        ("1 = lowest, 3 = highest", (1, 2, 3), (1, 2, 3)),
        ("注：A=精通 B=了解 C=不会", "CBA", (0, 1, 2)),
        ("说明：A-能指导他人 B-能独立操作 C-培训中", "CBA", (1, 2, 3)),
        ("Key: A = awareness, B = basic, C = expert", "ABC", (1, 2, 3)),
        ("Légende : R = aucun ; S = notions ; T = expert", "RST", (0, 1, 2)),
    ],
)
@pytest.mark.parametrize("place", ["above", "below", "turned"])
def test_a_note_explains_the_answers(note, answers, worth, place):
    rows = matrix(answers=answers)
    if place == "turned":
        rows = [list(row) for row in zip(*matrix(answers=answers, corner="Skill"), strict=True)]
    roster = read_roster(xlsx({"S": [[note], *rows] if place == "above" else [*rows, [], [note]]}))
    assert held(roster) == levels(worth=worth)
    assert "guess" not in " ".join(roster.warnings)


@pytest.mark.parametrize(
    ("header", "answers"),
    [
        ("{}（1分完全不会，3分非常熟练）", (1, 2, 3)),
        ("{} (none=1, expert=3)", (1, 2, 3)),
        ("{} [1-3, 1 = no experience]", (1, 2, 3)),
        ("{} (A = expert, B = basic, C = none)", "CBA"),
    ],
)
def test_a_header_explains_the_answers(header, answers):
    assert held(read_roster(saved(matrix(header, answers)))) == levels()


@pytest.mark.parametrize(
    "key",
    [
        [["", "Level", "Meaning"], *(["", *row] for row in KEY)],
        [["Stufe", "Bedeutung"], *KEY],
        [["", *row] for row in KEY],
        [["", "Key"], *(["", f"{number} = {label}"] for number, label in KEY)],
        [["", "", ""], *(["", label, number] for number, label in KEY)],
    ],
)
def test_a_legend_beside_the_matrix(key):
    rows = matrix(answers=(1, 2, 3))
    rows = [row + (key[at] if at < len(key) else []) for at, row in enumerate(rows)]
    roster = read_roster(xlsx({"S": rows}))
    assert (held(roster), roster.warnings) == (levels(), ())


@pytest.mark.parametrize("sheet", [None, "Staff"])
@pytest.mark.parametrize("name", ["Key", "Sheet2"])
def test_a_legend_on_its_own_sheet(name, sheet):
    book = xlsx({name: [["Score", "Meaning"], *KEY], "Staff": matrix(answers=(1, 2, 3))})
    assert held(read_roster(book, sheet=sheet)) == levels()


def test_a_level_above_the_legend_is_named():
    roster = read_roster(saved([["0 = none, 1 = basic, 2 = expert"], *matrix(answers=(0, 1, 7))]))
    assert roster.warnings == ('Row 4 has 7 under "Python", but the legend ends at 2.',)


@pytest.mark.parametrize(
    ("note", "answers", "worth"),
    [
        ("", "ILO", (1, 2, 3)),
        ("", "CBA", (1, 2, 3)),
        ("", "RAG", (0, 1, 2)),
        ("", "LMH", (1, 2, 3)),
        ("", ("o", "+", "++"), (1, 2, 3)),
        ("", "丙乙甲", (1, 2, 3)),
        ("A = apprentice, B = craftsman, C = master", "ABC", (1, 2, 3)),
        ("1 = highest", (3, 2, 1), (1, 2, 3)),
        ("1 = expert, 3 = greenhorn", (3, 2, 1), (1, 2, 3)),
    ],
)
def test_a_guessed_order_is_called_one_and_its_flag_confirms_it(note, answers, worth):
    data = saved([[note], *matrix(answers=answers)])
    roster = read_roster(data)
    confirmed = answered(data, roster.reading.doubts[0].answers[0])
    assert held(roster) == held(confirmed) == levels(worth=worth)
    assert not confirmed.warnings


def test_an_unknown_order_is_not_offered_as_known():
    with pytest.raises(InputError, match="If its levels are a scale, sort them"):
        read_roster(saved(matrix(answers=("Owl", "Fox", "Elk"))))


@pytest.mark.parametrize(
    "answers",
    [
        ("None", "6 months", "2 years"),
        ("None", "<1 year", "1-2 years"),
        ("无", "1年以下", "3年以上"),
        ("Nul", "En cours", "Autonome"),
        ("No", "En proceso", "Sí"),
        ("trifft nicht zu", "trifft eher zu", "trifft voll zu"),
        ("Nunca", "Me defiendo", "Lo domino"),
        ("🙁", "😐", "😀"),
    ],
)
def test_more_scales_need_no_flag(answers):
    assert held(read_roster(saved(matrix(answers=answers)))) == levels()


def test_letters_beside_skills_of_another_sort_are_not_skills():
    roster = read_roster(saved(beside(matrix(), {"Outbound": "ABC", "Homeward": "BCA"})))
    assert held(roster) == levels()


@pytest.mark.parametrize("day", ["2025-03-01", "01/03/2025", "1 March 2025", "01-Mar-25"])
@pytest.mark.parametrize("lacking", ["", "Expired"])
def test_a_date_of_training_is_the_skill(day, lacking):
    skills = ["First aid", "Banksman", "Forklift"]
    rows = matrix(answers=(lacking, day, "2024-11-30"), skills=skills)
    data = saved(beside(rows, {"Joined": ["2020-01-01", "2021-05-05"]}))
    roster = read_roster(data)
    assert held(roster) == levels(skills, NAMES, (0, 1, 1))
    assert "any date counts" in roster.warnings[0]
    confirmed = read_roster(data, column=dict.fromkeys(skills, "skills"))
    assert (held(confirmed), confirmed.warnings) == (held(roster), ())


def test_a_legend_that_runs_across():
    key = [["Level", 1, 2, 3], ["Meaning", "None", "Basic", "Expert"], []]
    assert held(read_roster(xlsx({"S": [*key, *matrix(answers=(1, 2, 3))]}))) == levels()


@pytest.mark.parametrize(
    ("boxes", "worth"),
    [
        (("None", "Beginner", "Expert"), (0, 1, 4)),
        ((0, 1, 2), (0, 1, 2)),
        (("不会", "一般", "很好"), (0, 1, 2)),
    ],
)
def test_a_box_for_each_level(boxes, worth):
    header = [["Name", *(c for skill in SKILLS for c in (skill, "", ""))], ["", *boxes * 3]]
    ticks = [["x" * (box == step) for step in steps for box in range(3)] for steps in STEPS]
    rows = [[name, *row] for name, row in zip(NAMES, ticks, strict=True)]
    assert held(read_roster(xlsx({"S": [*header, *rows]}))) == levels(worth=worth)


def test_years_in_a_list_are_levels():
    rows = [["Name", "Skills"], [NAMES[0], "SQL (2 years), Git (6 months)"]]
    assert read_roster(saved(rows)).skills_of(NAMES[0]) == {"Git": 1, "SQL": 2}
