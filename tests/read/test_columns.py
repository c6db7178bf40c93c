"""Which columns are skills, and what their answers are worth."""

import random

import pytest

from teamgain import InputError, read_roster
from teamgain.text.strings import are_tidy, fold, fold_all, tidy
from tests.read.files import (
    CHINESE_NAMES,
    NAMES,
    SKILLS,
    answered,
    beside,
    doubts_of,
    held,
    levels,
    matrix,
    saved,
)

SCALES = [
    "Not at all|Somewhat|Very",
    "Never|Sometimes|Often",
    "Never used it|Used it a few times|Use it regularly",
    "No idea|A bit|Quite a lot",
    "Not confident|Fairly confident|Very confident",
    "None|Some|Lots",
    "No|Partly|Yes",
    "No|With help|On my own",
    "Not yet|Getting there|Confident",
    "Not trained|In training|Trained",
    "None|Good|Excellent",
    "Never heard of it|Know the basics|Could teach it",
    "No exposure|Some exposure|Extensive exposure",
    "Strongly disagree|Neutral|Agree",
    "Not comfortable|Slightly comfortable|Extremely comfortable",
    "Nope|Kinda|Yep",
    "Red|Amber|Green",
    "🔴|🟡|🟢",
    "N|M|Y",
    "N|T|Y",
    "×|△|○",
    "|○|◎",
    "-|(x)|x",
    "|+|++",
    "keine|Grundkenntnisse|sehr gut",
    "Nein|Vielleicht|Ja",
    "gar nicht|ein wenig|sicher",
    "Aucune|Un peu|Beaucoup",
    "Non|Peut-être|Oui",
    "Nada|Algo|Mucho",
    "No|Tal vez|Sí",
    "不会|会一点|很熟练",
    "没有经验|有一些经验|经验丰富",
    "否|也许|是",
]


@pytest.mark.parametrize("header", ["{}", "How about these? [{}]", "Rate [{}]"])
@pytest.mark.parametrize("scale", SCALES)
def test_common_scales_need_no_flag(scale, header):
    assert held(read_roster(saved(matrix(header, scale.split("|"))))) == levels()


@pytest.mark.parametrize(
    "header",
    [
        "{} (1 = none, 3 = expert)",
        "{} (1=no experience; 2=some; 3=a lot)",
        "Rate your {} skills (1 - never used, 2 - basic, 3 - good)",
        "How well do you know {}? (1: not at all, 3: very well)",
        "Rate yourself, where 1 is no knowledge and 3 is expert [{}]",
        "{} [1 = none ... 3 = expert]",
        "Wie gut kennst du {}? (1 = gar nicht, 3 = sehr gut)",
        "Quel est votre niveau en {} ? (1 = aucun, 3 = expert)",
        "¿Cuál es tu nivel de {}? (1 = nada, 3 = experto)",
        "你对{}的掌握程度（1=完全不会，3=精通）",
    ],
)
def test_a_legend_in_the_header_names_the_level_that_is_none(header):
    assert held(read_roster(saved(matrix(header, (1, 2, 3))))) == levels()


@pytest.mark.parametrize(
    "header",
    [
        "My experience with {} is...",
        "How would you rate your {} skills?",
        "How confident are you using {}?",
        "I am comfortable with {}.",
        "Your level in {}",
        "{} proficiency",
        "Skill: {}",
        "Self-assessment - {}",
        "How often do you use {}?",
        "{}-Kenntnisse",
        "Niveau en {}",
        "Experiencia con {}",
        "{}水平",
    ],
)
def test_a_rating_question_gives_its_skill(header):
    rows = beside(matrix(header), {"Which tools have you used?": ["Git, Jira", "Git", "Figma"]})
    roster = read_roster(saved(rows))
    assert set(roster.skills) == {*SKILLS, "Git", "Jira", "Figma"}


PROSE = [
    "I built a shop for my aunt, mostly the front end",
    "",
    "Two courses, one of them online",
    "Summer job, reports and the like",
    "Picked it up at work, not much since",
    "Nothing serious",
    "A school club, then an internship",
]
YES_NO, CODES = [1, 0, 0, 1, 1], [1, 2, 3, 2]
NO_SKILLS = {
    "choices": {"1st choice": [3, 1, 2], "2nd choice": [1, 2, 3], "3rd choice": [2, 3, 1]},
    "ranks": {f"Rank the projects [{p}]": CODES for p in ("Kiosk", "Web design", "Robotics")},
    "preferences": {"Pref1": CODES, "Pref2": CODES, "Topic preference": CODES},
    "ranked titles": {"Kiosk": [3, 1, 2], "Ledger": [1, 2, 3], "Garden map": [2, 3, 1]},
    "lettered projects": {"Project A": [3, 1, 2], "Project B": [1, 2, 3], "Project C": [2, 3, 1]},
    "German choices": {"Erstwunsch": CODES, "Zweitwunsch": CODES},
    "French choices": {"Vœu 1": CODES, "Vœu 2": CODES},
    "Chinese choices": {"第一志愿": CODES, "第二志愿": CODES},
    "admin": {"Consent given": YES_NO, "Has car": YES_NO, "Fee paid": ["Y", "N"], "Locker": YES_NO},
    "more admin": {"Bus pass": ["yes", "no"], "Photo permission": YES_NO, "Mentor": YES_NO},
    "codes": {
        "Gender": [1, 2],
        "Year of study": CODES,
        "Campus code": CODES,
        "Learning style": CODES,
    },
    "more codes": {"Tutorial": CODES, "Lab group": CODES, "Commitment": CODES, "Belbin": CODES},
    "Chinese admin": {"是否住校": ["是", "否"], "性别": [1, 2], "已缴费": YES_NO},
    "German admin": {"Laptop vorhanden": ["ja", "nein"], "Fachsemester": CODES},
    "marks": {"Quiz 1": CODES, "Attempts": CODES, "GPA": [3.1, 2.7], "Exam": [71, 88]},
    "amounts": {"Hours per week": [8, 10, 6], "Commute (km)": [3, 25], "Sprints done": [14, 31]},
    "days": {"Mon": ["x", ""], "Tue": ["", "x"], "Wed 9-11": YES_NO},
    "slots": {"When suits you?": ["Mon, 9:00; Tue, 9:00", "Fri, 14:00"]},
    "prose": {"Tell us about your Python experience": PROSE},
    "terse prose": {"Previous experience": [*PROSE[2:], "Two courses", "Club, internship"]},
    "titled projects": {"Project: Robot": [0, 1, 2], "Project: App": [2, 0]},
    "prose under skills": {"Other skills or experience": PROSE, "SQL notes": PROSE},
    "prose in German": {
        "Begründung Kenntnisse": ["Ich habe, glaube ich, alles vergessen", "Nur im Kurs"]
    },
    "prose in Chinese": {"技能说明": ["我做过一个网站，主要是后端", "课上学过，还不太熟"]},
    "odd values": {"Office days": [2, "varies", 3], "Notice": [1, "#N/A"], "Band": ["B", 2, "?"]},
    "languages": {"Languages [French]": ["A2", "Native", "C1"], "Languages [Dutch]": ["B1", "A2"]},
    "wishes": {"Want to learn": ["Go; Rust", "Java"], "Interest in design": CODES},
    "a total": {"Σ": [3, 5, 3, 2, 3, 3, 3]},
}


@pytest.mark.parametrize("at", [1, None], ids=["before", "after"])
@pytest.mark.parametrize("name", NO_SKILLS)
def test_other_columns_are_no_skills_and_stay_for_rules(name, at):
    roster = read_roster(saved(beside(matrix(), NO_SKILLS[name], at)))
    assert held(roster) == levels()
    assert list(roster.columns) == list(NO_SKILLS[name])


@pytest.mark.parametrize("name", sorted(NO_SKILLS.keys() - {"languages"}))
def test_a_class_list_has_no_skills(name):
    roster = read_roster(saved(beside([["Name"], *zip(NAMES)], NO_SKILLS[name])))
    assert (roster.names, roster.skills) == (tuple(NAMES), ())


@pytest.mark.parametrize(
    ("header", "cells", "kind"),
    [
        ("Ranking", ["Kiosk; Ledger", "Ledger"], "choices"),
        ("Who would you like to work with?", ["Jun Mori", ""], "work-with"),
        ("E-mail of your preferred partner", ["a@example.org"], "work-with"),
        ("Is there anyone you would rather not work with?", ["Jun Mori", ""], "not-with"),
        ("不想和谁同组", ["Jun Mori", ""], "not-with"),
        ("Wann hast du Zeit?", ["Montag", "Dienstag; Freitag"], "free"),
        ("When are you NOT available?", ["Mon 9:00", "Tue 10:00"], "busy"),
        ("Time zone", ["UTC+1", "UTC-5"], "timezone"),
        ("Matrikelnummer", [f"00{n}" for n in range(7)], "id"),
        ("Kontakt", [f"p{n}@example.org" for n in range(7)], "email"),
        ("Login", list("abcdefg"), "username"),
        ("Day rate", ["1.500", "700,5"], "number"),
        ("Section", ["Lab 1", "Lab 2"], "category"),
        ("Anything else?", PROSE, "prose"),
    ],
)
def test_a_column_that_is_no_skill_has_a_kind(header, cells, kind):
    roster = read_roster(saved(beside(matrix(), {header: cells})))
    assert (len(roster), roster.reading.kinds[header], roster.warnings) == (7, kind, ())


@pytest.mark.parametrize(
    "skills",
    [
        ["Kerning", "Bookbinding", "Gilding"],
        ["Python", "Conflict resolution", "Working with clients"],
        ["Order picking", "Forklift", "Goods in"],
        ["Excel", "Requirements gathering", "Needs analysis"],
        ["Schweißen", "Kranführung", "Rüsten"],
        ["点焊", "喷漆", "包装"],
        ["SQL", "Remote sensing", "Interest rate models"],
    ],
)
def test_skills_that_no_list_knows_are_read_or_named(skills):
    roster = read_roster(saved(matrix(skills=skills)))
    missing = set(skills) - set(roster.skills)
    assert len(missing) < len(skills)
    assert missing <= {column for doubt in roster.reading.doubts for column in doubt.columns}


def test_an_unknown_scale_is_asked_for_once_and_then_read():
    file = saved(matrix("Your belt [{}]", ["White", "Brown", "Black"]))
    with pytest.raises(InputError) as refusal:
        read_roster(file)
    assert refusal.value.doubts[0].columns == tuple(f"Your belt [{skill}]" for skill in SKILLS)
    assert '--scale "Black<Brown<White"' in str(refusal.value)
    doubtful = [c for c in refusal.value.reading.columns if not c.sure]
    assert [c.answers for c in doubtful] == [("Black", "Brown", "White")] * 3
    roster = read_roster(file, scale="white<brown<black")
    assert (held(roster), roster.warnings) == (levels(), ())
    assert roster.level_named(roster.find_skill("SQL"), "Black") == 2


@pytest.mark.parametrize(
    "rows",
    [
        matrix(answers=["o", "x", "x"]),
        matrix(answers=["N", "T", "Y"], skills=["Kiln", "Glazing", "Wheel"]),
        beside(matrix(), {'The "$5" test!': CODES, "Can you juggle?": ["yes", "no"]}),
        beside([["Name"], *zip(NAMES)], {"alpha": ["a;b", "a"], "beta": ["c;d", "d;e"]}),
    ],
)
def test_the_flags_in_a_doubt_settle_it(rows):
    doubts = doubts_of(saved(rows))
    assert doubts
    for doubt in doubts:
        for answer in doubt.answers:
            left = answered(saved(rows), answer).reading.doubts
            assert doubt.question not in [other.question for other in left]


def test_the_user_has_the_last_word():
    rows = beside(matrix(corner="Alias"), {"Age": CODES, "Badge": list("abcdefg"), "Next": ["SQL"]})
    column = ["*=other", "Age=skills", "s?l=other", "Alias=name", "Badge=id", "Next=wishes"]
    with pytest.raises(InputError, match=r'no column is called "s\?l"'):
        read_roster(saved(rows), column=column)
    column[2] = "s*l=skills"
    roster = read_roster(saved(rows), column=column)
    assert (roster.skills, roster.names[roster.person("c")]) == (("Age", "SQL"), NAMES[2])
    assert roster.wishes[0] == {roster.find_skill("SQL")}
    assert {c.reason for c in roster.reading.columns} == {"you said so"}


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"column": "Age"}, "Roles: name, id"),
        ({"column": {"SQL": "skil"}}, "Roles"),
        ({"scale": "Yes"}, "lowest first"),
        ({"scale": "a<b<a"}, "different answers"),
    ],
)
def test_bad_orders(options, message):
    with pytest.raises(InputError, match=message):
        read_roster(saved(matrix()), **options)


@pytest.mark.parametrize(
    ("header", "skills"),
    [
        (["Vorname", "Name", "Kenntnisse"], "SQL, Git"),
        (["Prénom", "Nom", "Compétences"], "SQL; Git"),
        (["Nombre", "Apellido(s)", "¿Qué herramientas conoces?"], "SQL|Git"),
        (["Name", "Surname", "Tech stack"], "SQL\nGit"),
        (["Voornaam", "Achternaam", "Vaardigheden"], "SQL, Git"),
        (["first_name", "last_name", "tags"], '["SQL", "Git"]'),
        (["First", "Last", "Skills"], "{'SQL', 'Git'}"),
        (["First", "Last", "Skills"], "[SQL, Git]"),
        (["First", "Last", "Skills"], "[('SQL', 1), ('Git', 'basic')]"),
        (["First", "Last", "Results"], '{"SQL": 1, "Git": 1}'),
        (["First", "Last", "Skills"], '"SQL", "Git"'),
        (["First", "Last", "Skills"], '[{"name": "SQL", "level": 1}, {"name": "Git", "level": 1}]'),
    ],
)
def test_names_in_halves_and_lists_in_any_form(header, skills):
    mail = [f"{name.replace(' ', '.').lower()}@example.org" for name in NAMES]
    rows = beside([header, *([*name.split(), skills] for name in NAMES)], {"E-mail": mail}, 2)
    assert held(read_roster(saved(rows))) == {name: {"SQL": 1, "Git": 1} for name in NAMES}


def test_a_broken_list_is_not_split_as_text():
    with pytest.raises(InputError, match=r'row 3: the list under "Skills" is cut off'):
        read_roster(saved([["Name", "Skills"], ["Ann", '{"SQL": 1}'], ["Bo", '{"SQL": 2, "G']]))


@pytest.mark.parametrize("joiner", [";", ", "])
def test_a_grid_of_check_boxes_has_levels_and_wishes(joiner):
    answers = ["Want to learn", "Have used", f"Have used{joiner}Could teach"]
    roster = read_roster(saved(matrix("Tools [{}]", answers, names=CHINESE_NAMES)))
    assert held(roster) == levels(names=CHINESE_NAMES)
    assert roster.wishes[0] == {roster.find_skill("SQL")}


@pytest.mark.parametrize(
    "header",
    [
        ["Person", "Technology", "Rating"],
        ["Mitarbeiter", "Kompetenz", "Stufe"],
        ["Name", "Topic", "Level"],
    ],
)
def test_a_long_table_has_a_scale_too(header):
    rows = [
        [n, s, ["", "a little", "a lot"][v]] for n, own in levels().items() for s, v in own.items()
    ]
    assert held(read_roster(saved([header, *rows]))) == levels()


@pytest.mark.parametrize("skills", [["Skill 1", "Skill 2", "Skill 3"], ["S3", "EC2", "R53"]])
def test_a_numbered_skill_over_levels_is_no_list(skills):
    header = "{}" if " " in skills[0] else "Skills [{}]"
    assert held(read_roster(saved(matrix(header, skills=skills)))) == levels(skills)


def test_folding_many_texts_at_once_equals_folding_each():
    draw = random.Random(0)
    for _ in range(3000):
        letters = draw.sample("aZ éÉß’–Ｐ王¨|｜\u0301\u200b\u3000\nİΣ", 4)
        texts = ["".join(draw.choices(letters, k=draw.randrange(4))) for _ in range(3)]
        assert fold_all(texts) == list(map(fold, texts))
        assert not are_tidy(texts) or texts == list(map(tidy, texts))


def test_answers_that_a_grid_shares_are_no_skills():
    with pytest.raises(InputError, match='--scale "Backend<Frontend"'):
        read_roster(saved(matrix("Skills [{}]", ["", "Frontend", "Frontend;Backend"])))


@pytest.mark.parametrize("level", ["400", "Undergraduate"])
def test_a_level_of_study_is_no_level_of_skill(level):
    roster = read_roster(saved([["Name", "Skills", "Level"], ["Ann", "SQL", level]]))
    assert held(roster) == {"Ann": {"SQL": 1}}
    assert '"Level"' in roster.warnings[0]


def test_a_ranking_of_skills_is_not_read_as_levels_in_silence():
    roster = read_roster(saved(matrix("Rank your skills [{}]", (1, 2, 3))))
    assert roster.skills == ()
    assert '--column "Rank your skills [*]=skills"' in roster.warnings[0]


def test_a_list_that_runs_down_the_rows_is_not_left_out_in_silence():
    rows = [
        ["Name", "Skill 1", "Skill 2", "Editor"],
        ["Ann", "C", "Go", "Vim"],
        ["Ann", "R", "", "Kate"],
    ]
    assert "--column Editor=skills" in read_roster(saved(rows)).warnings[-1]
