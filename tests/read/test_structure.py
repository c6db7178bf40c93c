"""Tables whose shape, more than their words, says how to read them."""

import pytest

from teamgain import InputError, read_roster
from teamgain.read.cells.lists import parse_item
from tests.read.files import (
    CHINESE_NAMES,
    NAMES,
    SKILLS,
    STEPS,
    answered,
    beside,
    doubts_of,
    held,
    levels,
    matrix,
    saved,
    xlsx,
)


def outcomes(data, **options):
    """Return what each answer to each doubt gives."""
    answers = [answer for doubt in doubts_of(data, **options) for answer in doubt.answers]
    return [held(answered(data, answer, **options)) for answer in answers]


def test_a_lone_header_beside_an_empty_corner_is_the_header():
    roster = read_roster(saved([["", "姓名"], *enumerate(CHINESE_NAMES, 1)]))
    assert (list(roster.names), roster.warnings) == (CHINESE_NAMES, ())


@pytest.mark.parametrize("title", [[], [["", "Team matrix"]]])
def test_a_level_after_each_skill_belongs_to_that_skill(title):
    header = ["", "Name", *(cell for skill in SKILLS for cell in (skill, "Level"))]
    rows = [
        ["", name, *(cell for step in steps for cell in ("NY"[step > 0], step))]
        for name, steps in zip(NAMES, STEPS, strict=True)
    ]
    assert held(read_roster(saved([*title, header, *rows]))) == levels()


@pytest.mark.parametrize("name_again", [True, False])
def test_a_row_for_each_aspect_makes_one_person(name_again):
    rows = [["Name", "", *SKILLS]]
    for name, steps in zip(NAMES, STEPS, strict=True):
        rows += [[name, "Current", *steps], [name * name_again, "Target", 3, 4, 3]]
    roster = read_roster(saved(rows))
    assert (held(roster), roster.warnings) == (levels(), ())


def test_two_raters_in_two_rows_are_asked_about():
    rows = [["Rated by", *SKILLS, "Name"]]
    for name, steps in zip(NAMES, STEPS, strict=True):
        rows += [["Self", 3, 4, 3, name], ["Manager (0-4)", *steps, name]]
    assert levels() in outcomes(saved(rows))


def test_people_who_alternate_are_not_joined():
    rows = beside(matrix(), {"Role": ["Manager", "Peer"]}, at=1)[:-1]
    assert list(read_roster(saved(rows)).names) == NAMES[:-1]


def test_a_sheet_for_each_class_can_be_read_as_one():
    header, *rows = matrix()
    data = xlsx({"7A": [header, *rows[:4]], "7B": [["Class 7B"], header, *rows[4:]]})
    (doubt,) = doubts_of(data)
    roster = answered(data, doubt.answers[0])
    assert held(roster) == levels()
    assert list(roster.columns["sheet"]) == ["7A"] * 4 + ["7B"] * 3


def test_sheets_of_the_same_people_are_first_offered_one_by_one():
    (doubt,) = doubts_of(xlsx({"May": matrix(), "June": matrix(answers=(1, 2, 3))}))
    assert doubt.answers[0].flags == ("--sheet", "June")


def test_a_sheet_with_other_columns_is_named_when_all_are_read():
    header, *rows = matrix()
    sheets = {"A": [header, *rows[:4]], "B": [header, *rows[4:]], "C": [["Name"], ["Al Roe"]]}
    assert any("not read: C" in w for w in read_roster(xlsx(sheets), sheet="*").warnings)


def test_what_changes_with_each_row_of_a_long_table_is_no_skill():
    words = ["Not applicable (0)", "Basic (1)", "Good (2)"]
    rows = [["ID", "Specific.Skill", "Rank.Now", "Rank.Later", "KeySkill"]]
    for name, steps in zip(NAMES, STEPS, strict=True):
        rows += [
            [name, skill, words[step], words[2 - step], step > 1]
            for skill, step in zip(SKILLS, steps, strict=True)
        ]
    roster = read_roster(saved(rows))
    assert held(roster) == levels()
    assert outcomes(saved(rows))[:2] == [levels(), levels(worth=(2, 1, 0))]


def test_many_rows_for_each_person_are_not_dropped_without_a_question():
    rows = [["Email", "Skills"]]
    rows += [[f"p{n}@example.org", cell] for n in range(4) for cell in ("Go; R", "SQL; C", "Lua")]
    assert [len(each["p0@example.org"]) for each in outcomes(saved(rows))] == [1, 5]


def test_coded_headers_after_named_skills_are_in_doubt():
    coded = {f"P{n}": [1, 2, 0, n % 3] for n in range(1, 7)}
    roster = read_roster(saved(beside(matrix(), coded)))
    assert (held(roster), roster.reading.doubts[0].columns) == (levels(), tuple(coded))


def test_a_long_name_is_not_cut_down_to_one_word_in_it():
    skills = ["tools-Press brake and other CNC bending equipment", "SQL", "Design"]
    assert held(read_roster(saved(matrix(skills=skills)))) == levels(skills)


def test_the_items_of_a_questionnaire_are_no_skills():
    items = ["我办事喜欢", "我比较偏爱的媒体是", "当我做作业时，我比较喜欢", "我记得最牢的是"]
    columns = {f"{n}.{item}": [1, 2, 2] for n, item in enumerate(items * 2, 1)}
    assert not read_roster(saved(beside([["姓名"], *zip(CHINESE_NAMES)], columns))).skills


@pytest.mark.parametrize(
    "column",
    [
        {"Computer skills will be essential to my future profession": [1, 2, 0]},
        {
            "What is your area of qualification?": [
                "Law",
                "Arts",
                "Law",
                "Law",
                "Media, Film",
                "Law",
            ]
        },
        {"domain_knowledge": ["Loans", "Leases", "Cards"], "Skills": ["SQL; Go", "R"]},
    ],
)
def test_a_column_that_may_or_may_not_hold_skills_is_asked_about(column):
    (doubt,) = doubts_of(saved(beside([["Name"], *zip(NAMES)], column)))
    assert doubt.columns == tuple(column)[:1]


def test_numbered_slots_list_skills():
    slots = {"craft_skills_1": ["Glazing", "Firing"], "craft_skills_2": ["Turning", "Glazing"]}
    roster = read_roster(saved(beside([["Name"], *zip(NAMES)], slots)))
    assert roster.skills_of(NAMES[0]) == {"Glazing": 1, "Turning": 1}


def test_shortened_levels_keep_their_order():
    roster = read_roster(saved(matrix(answers=("beg", "int", "adv"))))
    assert held(roster) == levels(worth=(1, 2, 3))


def test_answers_that_read_alike_can_be_put_on_steps_of_their_own():
    data = saved(matrix(answers=("No", "Yes, a year of it", "Yes, a term of it")))
    assert levels() in outcomes(data) and levels(worth=(0, 2, 1)) in outcomes(data)


def test_what_is_called_a_matrix_has_skills():
    skills = ["Exercise 1", "Exercise 2", "Exercise 3"]
    assert held(read_roster(saved(matrix(skills=skills)), layout="matrix")) == levels(skills)


def test_a_key_in_the_first_column_names_whoever_gave_no_address():
    rows = beside(matrix(corner="Record ID"), {"Email": ["", "", ""]})
    rows[1][-1] = "ines@example.org"
    assert held(read_roster(saved(rows))) == levels()


def test_check_boxes_from_redcap_are_a_grid():
    rows = matrix("Which tools can you use? (choice={})", ("Unchecked", "Checked", "Checked"))
    assert held(read_roster(saved(rows))) == levels(worth=(0, 1, 1))


def test_nameless_rows_at_the_end_can_be_cut_off():
    data = saved([*matrix(), *[["", "basic", "", "basic"]] * 2])
    with pytest.raises(InputError, match="name is missing"):
        read_roster(data)
    assert levels() in outcomes(data)


def test_a_sparse_last_column_is_no_legend_for_spelling_out_its_scale():
    header = [f"Rate your skill from 1 (low) to 5 (high) [{skill}]" for skill in SKILLS]
    roster = read_roster(saved([["Name", *header], ["Ann Lee", 5, 1, 3], ["Bo Chen", 4, 4, ""]]))
    assert roster.skills_of("Ann Lee") == {"Python": 5, "SQL": 1, "Design": 3}


def test_an_address_among_headers_does_not_make_them_a_person():
    rows = [["name", "you@example.org"], *([n, f"{n[:3]}@example.org"] for n in NAMES)]
    assert list(read_roster(saved(rows)).names) == NAMES


def test_numbers_are_not_half_of_a_name():
    rows = [[1000 + n, *name.split()[::-1]] for n, name in enumerate(NAMES)]
    assert list(read_roster(saved([["eleve", "nom", "prenom"], *rows])).names) == NAMES


def test_people_below_a_comment_are_people():
    rows = [["Name", "Skills"], *([name, "SQL"] for name in NAMES)]
    rows.insert(6, ["# these two joined late"])
    assert list(read_roster(saved(rows)).names) == NAMES


def test_a_column_of_counts_among_people_is_nobody():
    turned = list(zip(*matrix(answers=("no", "maybe", "yes"), corner="Skill"), strict=True))
    assert held(read_roster(saved(beside(turned, {"Can Do It": [5, 6, 4]}, at=1)))) == levels()


def test_the_last_of_numbered_people_is_no_summary():
    rows = [["Name", "Go", "SQL", "R", "C", "Git"], *([f"S{n}", 1, 2, 3, 1, 2] for n in range(7))]
    roster = read_roster(saved(rows))
    assert (len(roster), roster.warnings) == (7, ())


def test_mixed_figures_with_no_header_are_no_matrix():
    rows = [[name, 1990 + n, 40 + 9 * n, n % 2 == 0, 50 - n] for n, name in enumerate(NAMES)]
    assert not read_roster(saved(rows)).skills


def test_a_second_list_of_unknown_things_is_asked_about():
    columns = {"skills": ["Go;SQL", "R"], "familiar_projects": ["P1;P2", "P2;P3", "P1"]}
    (doubt,) = doubts_of(saved(beside([["Name"], *zip(NAMES)], columns)))
    assert doubt.columns == ("familiar_projects",)


def test_a_legend_in_unknown_words_may_have_its_keys_last():
    key = {"": [""], "LEGENDAS": ["OUVI", "ENTENDI", "FACO", *[""] * 4], " ": [1, 2, 3, *[""] * 4]}
    assert held(read_roster(saved(beside(matrix(), key)))) == levels()


def test_two_people_with_one_address_stay_two_while_repeats_are_still_one():
    rows = beside(matrix(), {"Email": [f"{max(n, 1)}@example.org" for n in range(7)]})
    data = saved([*rows, rows[-1]])
    assert [len(people) for people in outcomes(data)] == [7, 6]


def long_table(*headers):
    rows = [["Student", "Skill", *headers]]
    for name, steps in zip(NAMES, STEPS, strict=True):
        rows += [[name, s, 3, n] for s, n in zip(SKILLS, steps, strict=True)]
    return rows


def test_the_level_of_a_long_table_is_not_the_required_one():
    assert held(read_roster(saved(long_table("Required_Level", "Student_Level")))) == levels()


def test_a_long_table_with_no_plain_level_asks_about_its_figures():
    assert levels() in outcomes(saved(long_table("Floor", "Years")))


def test_a_last_row_with_an_id_and_no_name_is_a_person():
    rows = [[name, 20170 + n, 301] for n, name in enumerate([*CHINESE_NAMES, ""])]
    assert read_roster(saved([["姓名", "学号", "班级"], *rows])).names[-1] == "20177"


def test_the_first_answer_gives_the_reading_that_was_taken():
    columns = {
        "Cats": [1, 0, 2],
        "Dogs": [0, 3, 1],
        "Which phone apps do you use?": ["Maps", "Mail", "Maps"],
    }
    data = saved(beside([["Name"], *zip(NAMES)], columns))
    roster = read_roster(data)
    assert roster.reading.doubts
    assert all(held(answered(data, d.answers[0])) == held(roster) for d in roster.reading.doubts)


@pytest.mark.parametrize("ratings", [[8, 5, 7], ["Learning", "Good", "Expert", "Ace"]])
def test_one_overall_rating_names_no_skills(ratings):
    data = saved(beside([["Player"], *zip(NAMES)], {"Skill": ratings}))
    assert not read_roster(data).skills
    assert {skill for each in outcomes(data) for own in each.values() for skill in own} == {"Skill"}


def test_ticks_with_no_header_are_never_skills_in_silence():
    for width in (2, 3):
        rows = [
            [name, *(step % 2 for step in steps[:width])]
            for name, steps in zip(NAMES, STEPS, strict=True)
        ]
        assert doubts_of(saved(rows))


def test_any_header_that_ends_in_name_beats_an_id():
    rows = [[f"T{n}", f"Fitter {n}", "pump;gas"] for n in range(5)]
    assert read_roster(saved([["tech_id", "tech_name", "skills"], *rows])).names[0] == "Fitter 0"


def test_name_in_the_corner_may_label_the_people_across():
    skills = ["Python", "Kerning", "Triage"]
    turned = list(zip(*matrix(skills=skills), strict=True))
    assert held(read_roster(saved(turned))) == levels(skills)


def test_two_columns_that_share_answers_do_not_stop_a_class_list():
    columns = {"first_spot": ["GK", "DEF", "ATT"], "second_spot": ["DEF", "ATT", "GK", "GK"]}
    assert list(read_roster(saved(beside([["Name"], *zip(NAMES)], columns))).names) == NAMES


@pytest.mark.parametrize("sign", ["-", "/", " + "])
def test_a_sign_that_joins_recurring_skills_separates_them(sign):
    own = [["Go", "SQL"], ["SQL", "R", "Go"], ["R"], ["R", "Go"], ["Go", "R", "SQL"]]
    rows = [[name, sign.join(skills)] for name, skills in zip(NAMES, own, strict=False)]
    roster = read_roster(saved([["Name", "Skills"], *rows]))
    assert [set(skills) for skills in held(roster).values()] == list(map(set, own))


def test_a_category_before_each_skill_stays_part_of_its_name():
    skills = ["Cloud-AWS", "Cloud-Azure", "Data-SQL", "Data-AWS", "Cloud-SQL"]
    roster = read_roster(saved([["Name", "Skills"], *zip(NAMES, skills, strict=False)]))
    assert set(roster.skills) == set(skills)


def test_a_table_of_keys_gives_each_person_all_their_rows():
    rows = [[person, skill] for person in range(1, 5) for skill in (person, 7, 9)]
    assert set(read_roster(saved([["EmployeeID", "SkillID"], *rows])).skills_of("2")) == set("279")


def test_the_likeliest_of_several_lists_is_offered_alone():
    columns = {
        "Reach me by": ["Post, Text", "Text", "Text, Call, Post"],
        "Found us by": ["Flyer, Radio", "Radio", "Radio, Poster, Flyer"],
        "Subjects": ["Algebra, Physics", "Latin", "Latin, Algebra, Civics"],
    }
    data = saved(beside([["Name"], *zip(NAMES)], columns))
    assert {"Algebra": 1, "Physics": 1} in [each[NAMES[0]] for each in outcomes(data)]


def test_a_constant_first_column_is_passed_over_for_the_names():
    assert list(read_roster(saved([["gg", *name.split()] for name in NAMES])).names) == NAMES


def test_a_high_figure_among_worded_levels_is_refused():
    with pytest.raises(InputError, match="13 days"):
        read_roster(saved(matrix(answers=("beginner", "13 days", "expert"))))


def test_spaces_separate_only_words_that_are_skills():
    own = ["Python SQL Docker", "Java Git HTML", "React CSS"]
    roster = read_roster(saved([["Name", "Skills"], *zip(NAMES, own, strict=False)]))
    assert [set(skills) for skills in held(roster).values()] == [set(c.split()) for c in own]
    phrases = ["Data Analysis", "Web Design", "Project Management", "Data Management"]
    roster = read_roster(saved([["Name", "Skills"], *zip(NAMES, phrases, strict=False)]))
    assert set(roster.skills) == set(phrases)


def test_a_long_export_keeps_to_its_column_of_skills():
    more = {"Specialization Skills": ["Front end", "", "Testing"], "Management Level": ["10-Lead"]}
    assert held(read_roster(saved(beside(long_table("Floor", "Level"), more)))) == levels()


def test_the_captain_beside_the_members_is_one_of_the_people():
    rows = [
        ["队名", "队长", "队员1", "队员2"],
        ["甲", *CHINESE_NAMES[:3]],
        ["乙", *CHINESE_NAMES[3:6]],
    ]
    assert set(read_roster(saved(rows)).names) == set(CHINESE_NAMES[:6])


def test_job_titles_that_repeat_are_not_taken_for_names_in_silence():
    rows = [[["Data Analyst", "Cloud Engineer"][n % 2], "SQL; Go"] for n in range(12)]
    (doubt,) = doubts_of(saved([["career_label", "skills"], *rows]))
    assert doubt.answers[-1].flags == ("--column", "row=name")


def test_what_follows_a_list_with_no_headers_may_be_left_out():
    rows = [[name, "SQL;Go", "upstairs"] for name in NAMES]
    assert [list(each[NAMES[0]]) for each in outcomes(saved(rows))][1:] == [["Go", "SQL"]]


def test_links_are_no_skills():
    links = {"GitHub": [f"github.com/p{n}" for n in range(7)]}
    assert not doubts_of(saved(beside(matrix(), links)))


@pytest.mark.parametrize("header", ["Password", "Locker key"])
def test_what_follows_a_user_name_is_not_the_name(header):
    rows = [[f"user{n}", f"zq{n}x"] for n in range(5)]
    assert read_roster(saved([["Username", header], *rows])).names[0] == "user0"


def test_a_column_outside_a_numbered_series_is_asked_about():
    columns = {"career": [4, 1, 2]} | {f"craft_{n}": [n % 4, 2, n % 3, 0, 3] for n in range(1, 6)}
    doubts = doubts_of(saved(beside([["Name"], *zip(NAMES)], columns)))
    assert ("career",) in [doubt.columns for doubt in doubts]


def test_a_figure_named_after_the_list_of_skills_is_no_skill():
    columns = {"skills": ["Go", "SQL", "R"], "skills_encoded": [0, 2, 1]}
    assert set(read_roster(saved(beside([["Name"], *zip(NAMES)], columns))).skills) == {
        "Go",
        "SQL",
        "R",
    }


def test_columns_that_share_unknown_answers_may_name_skills():
    columns = {"Mostly": ["weaving", "dyeing"], "Often": ["dyeing", "felting", "weaving"]}
    found = outcomes(saved(beside([["Name"], *zip(NAMES)], columns)))
    assert {"weaving": 1, "dyeing": 1} in [each[NAMES[0]] for each in found]


def test_the_fields_of_a_database_are_not_people_across():
    topics = ["Career Advice", "Stress Counseling", "Soft Skills", "Study Habits"]
    rows = [[f"M{n}", NAMES[n], topic, 5 + n, n % 2] for n, topic in enumerate(topics)]
    header = ["mentor_id", "mentor_name", "specialization", "max_students", "current_load"]
    assert len(read_roster(saved([header, *rows]))) == 4


def test_letters_under_skills_are_skills():
    roster = read_roster(saved([["name", "skills"], ["Ann", "x"], ["Bo", "y"]]))
    assert (held(roster), roster.warnings) == ({"Ann": {"x": 1}, "Bo": {"y": 1}}, ())


@pytest.mark.parametrize(
    "side",
    [{"Skills to hire for": ["Rust", "Go"]}, {"Skill": ["SQL", "Python"], "Holders": [5, 6]}],
)
def test_a_short_table_past_an_empty_column_gives_nobody_skills(side):
    columns = {"": [""]} | {header: [*cells, *[""] * 5] for header, cells in side.items()}
    assert held(read_roster(saved(beside(matrix(), columns)))) == levels()


def test_required_and_actual_under_each_person():
    rows = [
        ["Skill", *(c for name in NAMES for c in (name, ""))],
        ["", *["Required", "Actual"] * 7],
    ]
    rows += [[s, *(c for steps in STEPS for c in (4, steps[n]))] for n, s in enumerate(SKILLS)]
    assert held(read_roster(saved(rows))) == levels()


@pytest.mark.parametrize(
    "pair", ["Have Need", "Proficiency Years", "Skill Will", "Rating Importance"]
)
def test_the_level_counts_and_not_the_higher_aspect_beside_it(pair):
    level, other = pair.split()
    rows = beside(matrix(f"{{}} - {level}"), {f"{skill} - {other}": [4, 3] for skill in SKILLS})
    assert held(read_roster(saved(rows))) == levels()


def test_actual_and_target_in_one_cell():
    rows = matrix("{} (actual/target)", ("0/2", "1/4", "2/2"))
    assert held(read_roster(saved(rows))) == levels()


def test_a_titled_table_below_is_cut_off():
    rows = [*matrix(), [], ["Web team"], ["Name", "CSS", "Figma", "SQL"], ["Al Roe", 1, 2, 3]]
    assert held(read_roster(saved(rows))) == levels()


@pytest.mark.parametrize("header", ["Your student ID", "What is your student ID?", "Your ID"])
def test_ones_own_id_is_an_id(header):
    roster = read_roster(saved(beside(matrix(), {header: list(range(1000, 1007))})))
    assert roster.reading.roles[header] == "id"


def test_a_vacancy_and_the_needs_of_a_post_are_nobody():
    rows = [*matrix(), ["Vacant"], ["岗位要求", 2, 2, 2]]
    assert held(read_roster(saved(rows))) == levels()


def test_no_answer_changes_what_other_skills_are_worth():
    data = saved(beside(matrix(), {"% trained": [0.75, 1, 0.75, "#DIV/0!"]}))
    assert all(each["Teo Valls"]["SQL"] == 2 for each in outcomes(data))


def test_a_yes_or_no_beside_worded_levels_is_left_out():
    rows = beside(
        matrix(answers=("None", "Beginner", "Intermediate")), {"Driving licence": ["Yes", "No"]}
    )
    assert held(read_roster(saved(rows))) == levels()


def test_a_sheet_called_projects_is_not_the_roster():
    projects = [
        ["No.", "Title", "Sponsor", "Skills"],
        [1, "Maps", "Al Roe", "SQL; Go"],
        [2, "Shop", "Jo Li", "R"],
    ]
    assert held(read_roster(xlsx({"Projects": projects, "Roster": matrix()}))) == levels()


def test_people_under_a_title_such_as_leavers_are_asked_about():
    header, *rows = matrix()
    data = saved([header, ["Current staff"], *rows[:5], ["Leavers"], *rows[5:]])
    assert [len(people) for people in outcomes(data)] == [7, 5]


def doubted(roster):
    return {column for doubt in roster.reading.doubts for column in doubt.columns}


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ({"Open tickets": [1, 9, 0, 7, 3]}, {"Open tickets"}),
        ({"Days per week": [2, 1], "Open tickets": [1, 0, 2]}, {"Days per week", "Open tickets"}),
        ({"Kiln firing": [1, 0, 3]}, set()),
    ],
)
def test_the_corner_does_not_vouch_for_a_row_that_stands_apart(more, expected):
    rows = zip(*beside(matrix(corner="Skill"), more), strict=True)
    assert doubted(read_roster(saved(rows))) == expected


@pytest.mark.parametrize(
    ("key", "name", "is_own"),
    [
        ("tutor_id", "tutor_name", True),
        ("MentorID", "MentorName", True),
        ("student_id", "tutor_name", False),
    ],
)
def test_the_name_that_goes_with_the_key_names_the_people(key, name, is_own):
    keys = [f"T{number}" for number in range(101, 108)]
    roster = read_roster(saved(beside(matrix(corner=name), {key: keys}, at=0)))
    assert (held(roster), roster.warnings) == (levels(names=NAMES if is_own else keys), ())


@pytest.mark.parametrize(
    ("cells", "is_doubted"),
    [
        ([["Economics"], ["Marketing"], ["Statistics"]], True),
        ([["Python; SQL"], ["Java; SQL"], ["Excel"]], False),
        ([["Python", "SQL"], ["Java", "Excel"], ["Excel", ""]], False),
    ],
)
def test_one_subject_each_under_no_header_is_asked_about(cells, is_doubted):
    roster = read_roster(saved([name, *cells[at % 3]] for at, name in enumerate(NAMES)))
    assert roster.skills
    assert doubted(roster) == ({"column 2"} if is_doubted else set())


@pytest.mark.parametrize(
    ("more", "expected"),
    [
        ({"shift_start": [6, 8, 7]}, set()),
        ({"lat": [13.0827, 9.9261], "lon": [80.2707, 78.1141]}, set()),
        ({"Kiln": [0, 3, 8]}, {"Kiln"}),
    ],
)
def test_a_measure_beside_a_list_of_skills_raises_no_doubt(more, expected):
    rows = beside([["Name"], *zip(NAMES)], {"Skills": ["SQL; Python", "Excel"], **more})
    roster = read_roster(saved(rows))
    assert (set(roster.skills), doubted(roster)) == ({"SQL", "Python", "Excel"}, expected)


def test_a_name_keeps_what_follows_its_last_letter():
    items = ["C++ : 3", "Web 2.0 (4)", "HTML5=>2", "A long sentence, with no level in it"]
    assert list(map(parse_item, items)) == [
        ("C++", "3"),
        ("Web 2.0", "4"),
        ("HTML5", "2"),
        (items[3], None),
    ]
