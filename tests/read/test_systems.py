"""Exports of known systems, with labels in other languages too. All rows are made up."""

import pytest

from teamgain import InputError, read_roster
from tests.read.files import NAMES, SKILLS, beside, held, levels, matrix, saved, xlsx

TICKS = levels(worth=(0, 1, 1))
MAIL = [f"{name.replace(' ', '.').lower()}@example.org" for name in NAMES]
TIMES = [f"2026-09-0{day} 10:00:00" for day in range(1, 8)]
NUMBERS = range(501, 508)


def lists(joiner, end=""):
    return [joiner.join(own) + end for own in TICKS.values()]


def table(columns):
    return beside([[]] * 8, columns)


@pytest.mark.parametrize(
    ("student", "points", "test", "closed"),
    [
        ("Student", "    Points Possible", "Student, Test", "(read only)"),
        ("Teilnehmer", "Mögliche Punkte", "Testteilnehmer", "(schreibgeschützt)"),
        ("Opiskelija", "Pisteet", "Testiopiskelija", "(vain luku)"),
    ],
)
def test_canvas_gradebook(student, points, test, closed):
    own = {"ID": NUMBERS, "SIS User ID": NUMBERS, "SIS Login ID": MAIL, "Section": ["A"]}
    rows = beside(beside(matrix("{} (90)", corner=student), own, 1), {"Nykyinen": [4, 5]})
    rows[1:1] = [[""] * 5 + ["Manual Posting"] * 3, [points, "", "", "", "", 2, 2, 2, closed]]
    roster = read_roster(saved([*rows, [test, 599, "", "ab12" * 10, "A"]]))
    assert held(roster) == levels([f"{skill} (90)" for skill in SKILLS])


@pytest.mark.parametrize(
    "own",
    [
        ["name", "id", "sis_id", "section", "section_id", "section_sis_id", "submitted", "attempt"],
        ["nimi", "tunnus", "sis_id", "osa", "osan_id", "osan_sis_id", "lähetetty", "yritys"],
    ],
)
def test_canvas_quiz(own):
    cells = [NAMES, NUMBERS, NUMBERS, ["A"], [3], [""], TIMES, [1]]
    rows = table(dict(zip(own, cells, strict=True)))
    for at, skill in enumerate(SKILLS):
        answers = [["Never", "Sometimes", "Often"][own.get(skill, 0)] for own in levels().values()]
        rows = beside(
            beside(rows, {f"7{at}: How often do you use {skill}?": answers}), {"1.0": [1]}
        )
    rows = beside(rows, {"oikein": [3], "väärin": [0], "pisteet": [3]})
    earlier = [*rows[1][:6], "2026-08-01 10:00:00", 1, *["Often", 1] * 3, 3, 0, 3]
    assert held(read_roster(saved([*rows, earlier]))) == levels()


def test_a_gradebook_with_columns_removed_and_work_excused():
    rows = [
        ["Student", "ID", "Git check (2)", "Current Score"],
        ["Points Possible", "", 4, "(read only)"],
    ]
    roster = read_roster(saved([*rows, ["Lee, Ann", 1, "EX", 80], ["Wu, Bo", 2, "2.00", 70]]))
    assert held(roster) == {"Lee, Ann": {}, "Wu, Bo": {"Git check (2)": 2}}


def test_canvas_escapes_a_comma_in_an_option():
    own = {"name": NAMES, "id": NUMBERS, "section": ["A"], "submitted": TIMES, "attempt": [1]}
    rows = table({**own, "71: Which skills do you have?": ["SQL,Tax\\, federal"], "0.0": [0]})
    assert read_roster(saved(rows)).skills == ("SQL", "Tax, federal")


def qualtrics(questions, more=(), imports=True):
    own = {"StartDate": TIMES, "EndDate": TIMES, "Status": [0], "Progress": [100], "Finished": [1]}
    own |= {"Duration (in seconds)": [5, 7], "ResponseId": NUMBERS, "DistributionChannel": ["qr"]}
    fields, *rows = table(own | {field: cells for field, (_, cells) in questions.items()})
    labels = [f"Kenttä {letter}" for letter in "abcdefgh"] + [q for q, _ in questions.values()]
    ids = [[f'{{"ImportId":"{field}"}}' for field in fields]] * imports
    return [fields, labels, *ids, *rows, *more]


ASKED = {"Q1": ("Your name", NAMES), "Q2": ("Which tools have you used?", lists(","))}


@pytest.mark.parametrize("imports", [True, False])
def test_qualtrics_previews_and_unfinished_retries(imports):
    late = ["2026-09-09 10:00:00"] * 2
    more = [
        [*late, 1, 100, 1, 5, 601, "preview", "Prof Ito", "Go"],
        [*late, 0, 40, 0, 5, 602, "qr", NAMES[0], "Go"],
        [*late, 0, 10, 0, 5, 603, "qr", "", ""],
    ]
    assert held(read_roster(saved(qualtrics(ASKED, more, imports)))) == TICKS


@pytest.mark.parametrize("codes", [["1,2", "3", "2,4"], ["1,2,3", "3"], ["1,5", "2", "2,5"]])
def test_qualtrics_codes_are_no_levels(codes):
    questions = ASKED | {"Q2": ("Which tools have you used? - Selected Choice", codes)}
    with pytest.raises(InputError, match=r"Which tools have you used.*as text"):
        read_roster(saved(qualtrics(questions)))


def test_qualtrics_options_in_columns():
    questions = {"Q1": ASKED["Q1"]} | {
        f"Q2_{at}": (
            f"Which tools have you used? - Selected Choice - {skill}",
            [skill * (skill in own) for own in TICKS.values()],
        )
        for at, skill in enumerate(SKILLS, 1)
    }
    assert held(read_roster(saved(qualtrics(questions)))) == TICKS


@pytest.mark.parametrize("answers", [None, ["None", "Some", "A lot"]], ids=["boxes", "grid"])
@pytest.mark.parametrize(
    "own", [["Respondent ID", "Collector ID", "Start Date", "End Date"], list("abcd")]
)
def test_surveymonkey(own, answers):
    rows = [
        [at, 4461, TIMES[0], TIMES[0], name]
        + [answers[steps.get(s, 0)] if answers else s * (s in steps) for s in SKILLS]
        for at, (name, steps) in enumerate(levels().items(), 118052)
    ]
    header = [[*own, "Your name", "What can you do?", "", ""], [""] * 4 + ["Response", *SKILLS]]
    assert held(read_roster(saved(header + rows))) == (levels() if answers else TICKS)


@pytest.mark.parametrize(
    "header",
    [
        ["ID", "Start time", "Completion time", "Email", "Name", "Name1", "Your skills"],
        ["ID", "Startzeit", "Fertigstellungszeit", "E-Mail", "Name", "Name2", "Deine Kenntnisse"],
        [
            "Id",
            "Heure de début",
            "Heure de fin",
            "Adresse de messagerie",
            "Nom",
            "Nom2",
            "Compétences",
        ],
        ["ID", "开始时间", "完成时间", "电子邮件", "名称", "姓名", "你会哪些技能？"],
    ],
)
def test_an_anonymous_microsoft_form(header):
    answers = [cell.replace("Design", "Design, print") for cell in lists(";", ";")]
    cells = [range(1, 8), TIMES, TIMES, ["anonymous"], [""], NAMES, answers]
    roster = read_roster(xlsx({"Sheet1": table(dict(zip(header, cells, strict=True)))}))
    assert (roster.names, roster.skills) == (tuple(NAMES), ("Design, print", "Python", "SQL"))


def test_a_google_quiz():
    rows = {"Timestamp": TIMES, "Total score": ["0.00 / 0"], "Name": NAMES}
    rows |= {"Name [Score]": ["-- / 0"], "Name [Feedback]": [""], "Skills": lists(";")}
    rows |= {"Skills [Score]": ["-- / 0"], "Skills [Feedback]": [""]}
    roster = read_roster(saved(table(rows)))
    assert (held(roster), roster.warnings) == (TICKS, ())


def test_a_moodle_feedback():
    rows = {"Nom complet": NAMES, "Groupes": ["A"], "Adresse de courriel": MAIL}
    rows |= {"Date": ["lundi 1 septembre 2026, 10:04"], "(q1) Vos compétences": lists("\n")}
    assert held(read_roster(saved(table(rows)))) == TICKS
