"""Columns that look like skills and are none, and rows that look like people."""

import pytest

from teamgain import read_roster
from teamgain.report.inspection import as_text, inspect
from tests.read.files import (
    CHINESE_NAMES,
    NAMES,
    SKILLS,
    STEPS,
    beside,
    held,
    levels,
    matrix,
    saved,
    xlsx,
)

CLASS = [["Name"], *([name] for name in NAMES)]
LISTS = beside(CLASS, {"Skills": ["Python, SQL", "Design"]})


@pytest.mark.parametrize(
    "headers",
    [
        "SEND|EAL|Pupil Premium|Free school meals|G&T",
        "IEP|504|ELL|Asthma|Homeless",
        "贫困生|留守儿童|单亲|随班就读|低保",
        "LRS|DaZ|Förderbedarf|Nachteilsausgleich|BuT",
        "PAP|PAI|AESH|ULIS|Allophone",
        "NEE|TDAH|Altas capacidades|Dislexia|ACNEAE",
    ],
)
def test_private_facts_are_never_skills(headers):
    facts = dict.fromkeys(headers.split("|"), "YNN")
    assert not read_roster(saved(beside(CLASS, facts))).skills
    assert held(read_roster(saved(beside(matrix(answers="NYY"), facts)))) == levels(worth=(0, 1, 1))


def test_a_teacher_may_be_skilled_in_a_need():
    skills = ["SEN", "Autism", "EAL"]
    rows = matrix(answers=("None", "Beginner", "Intermediate"), skills=skills)
    assert held(read_roster(saved(rows))) == levels(skills)


def test_a_bare_grid_of_yes_and_no_is_a_guess():
    rows = beside(CLASS, dict.fromkeys(["KLM", "PQ", "Orange", "ZT", "Wexford", "HB"], "YNN"))
    assert "Wexford" in read_roster(saved(rows)).reading.doubts[0].columns
    assert not read_roster(saved([["Skills matrix"], *rows])).warnings


@pytest.mark.parametrize(
    "header",
    [
        "3、你不擅长哪些技能",
        "你还没掌握的技能",
        "Which of these are you NOT good at?",
        "Which tools have you never used?",
        "Skills you don't have",
        "Skills you are looking for in teammates",
        "Welche Werkzeuge beherrschst du noch nicht?",
        "Fehlende Kenntnisse",
        "Quelles compétences ne maîtrisez-vous pas ?",
        "¿Qué herramientas no dominas?",
    ],
)
def test_skills_that_one_lacks(header):
    roster = read_roster(saved(beside(LISTS, {header: ["Java, Git", "Excel"]})))
    assert set(roster.skills) == set(SKILLS)


@pytest.mark.parametrize(
    "header",
    [
        "Which tools do you know? Skip those you have never used.",
        "Which tools are you at least familiar with?",
        "你擅长哪些技能（不会的不用选）",
    ],
)
def test_advice_does_not_turn_a_question_round(header):
    assert read_roster(saved(beside(CLASS, {header: ["Java, Git"]}))).skills_of(NAMES[0])


def test_remarks_in_a_list_are_doubted():
    rows = beside(CLASS, {"Skills": ["no Python, but Excel", "SQL", "a bit of Git"]})
    assert "read as sentences" in read_roster(saved(rows)).warnings[0]


@pytest.mark.parametrize(
    ("title", "subjects", "marks"),
    [
        ("", ["语文", "数学", "英语"], (58, 75, 96)),
        ("Exam results", SKILLS, (58, 75, 96)),
        ("", ["Maths", "Français", "SVT"], (8, 12, 17)),
        ("Zeugnisnoten", ["Deutsch", "Mathe", "Physik"], (4, 2, 1)),
        ("Notas", ["Lengua", "Matemáticas", "Inglés"], (4, 7, 9)),
    ],
)
def test_marks_are_left_out_and_all_are_named(title, subjects, marks):
    data = saved([[title], *matrix(answers=marks, skills=subjects)])
    roster = read_roster(data)
    assert not roster.skills
    assert set(subjects) <= set(roster.reading.doubts[0].columns)
    assert held(read_roster(data, column={"*": "skills"})) == levels(subjects, worth=marks)


def test_percentages_from_none_upwards_are_levels():
    roster = read_roster(saved(matrix(answers=(0, 50, 100))))
    assert (held(roster), roster.warnings) == (levels(worth=(0, 50, 100)), ())


def with_targets(header):
    pairs = (
        [name, *(n for step in steps for n in (step, 3))]
        for name, steps in zip(NAMES, STEPS, strict=True)
    )
    return [*header, *pairs]


def test_can_do_and_wants_to():
    header = [["Name", *(c for s in SKILLS for c in (s, ""))], ["", *["Can do", "Wants to"] * 3]]
    assert held(read_roster(saved(with_targets(header)))) == levels()


def test_many_coded_columns_do_not_outvote_the_skills():
    codes = dict.fromkeys(["Rank: Drone", "Desk", "Wing", "Bench", "Stair", "Bay"], (1, 2))
    assert held(read_roster(saved(beside(matrix(), codes)))) == levels()


@pytest.mark.parametrize(
    "words", ["Current Target", "Actual Required", "Ist Soll", "现状 目标", "Actuel Cible"]
)
def test_a_skill_above_its_current_level_and_its_target(words):
    upper = ["Name", *(cell for skill in SKILLS for cell in (skill, ""))]
    assert (
        held(read_roster(xlsx({"S": with_targets([upper, ["", *words.split() * 3]])}))) == levels()
    )


@pytest.mark.parametrize("form", ["{0} ({1})", "{0} - {1}", "{0} [{1}]", "{1} {0}", "{1} [{0}]"])
def test_current_levels_and_targets_in_one_header(form):
    header = ["Name", *(form.format(s, word) for s in SKILLS for word in ("Current", "Target"))]
    assert held(read_roster(saved(with_targets([header])))) == levels()


def test_two_ratings_of_one_skill():
    header = ["Name", *(f"{skill} ({who})" for skill in SKILLS for who in ("self", "manager"))]
    roster = read_roster(saved(with_targets([header])))
    assert held(roster) == levels(worth=(3, 3, 3))
    assert "Which of them counts?" in roster.warnings[0]


@pytest.mark.parametrize(
    "footer",
    [
        [["Number competent", 3, 2, 3]],
        [["Able", 5, 5, 5]],
        [["可上岗", 5, 5, 5]],
        [[], ["Can do unaided", 4, 1, 6], ["Bus factor", 1, 2, 1]],
        [["制表人：孙立", "", "审核：钱多"]],
        [["Checked by", "Al Roe", "on", "3 May"]],
        [["Geprüft von:", "Udo Ries"]],
        [["Datos a marzo de 2026"], ["Recursos Humanos"]],
    ],
)
def test_counts_and_signatures_are_nobody(footer):
    roster = read_roster(xlsx({"S": [*matrix(), *footer]}))
    assert held(roster) == levels()
    assert footer[-1][0] in roster.warnings[0]


@pytest.mark.parametrize("name", ["Zed Quill", "Zed"])
def test_the_last_person_may_be_the_best(name):
    assert name in read_roster(saved([*matrix(), [name, 4, 3, 4]])).names


def test_a_manager_signs_nothing_off():
    rows = beside(matrix(names=CHINESE_NAMES), {"职位": ["经理", "员工"]}, at=0)
    assert held(read_roster(saved(rows))) == levels(names=CHINESE_NAMES)


def test_inspect_counts_one_in_the_singular():
    roster = read_roster(saved([["Name", "Skills"], [NAMES[0], "SQL"]]))
    assert "1 person, 1 skill\n" in as_text(inspect(roster))
