"""One roster, saved in every form, reads the same."""

import io
import json
import random
import zipfile

import openpyxl
import pandas
import polars
import pytest
import xlwt

from teamgain import InputError, read_roster
from teamgain.read import source
from teamgain.read.formats import workbook
from tests.read.files import held, text, xlsx

PEOPLE = {
    "José Müller": {"C": 2, "C++": 1, "HTML/CSS": 3},
    "Na": {"C#": 4, "Bash/Shell (sh, zsh)": 1},
    "Lee, Ann": {},
    "Zoë": {"C": 1, "C#": 2, "HTML/CSS": 4},
}
CHINESE = {
    "王芳": {"数据分析": 3, "Python": 1},
    "李明": {"写作": 2},
    "张伟": {"Python": 4, "写作": 1},
}
TRADITIONAL = {"陳靜": {"數據分析": 1}, "張偉": {"寫作": 1, "設計": 1}, "林志豪": {"設計": 1}}
WORDS = ["none", "beginner", "intermediate", "advanced", "expert"]


def ticks(people):
    return {name: dict.fromkeys(own, 1) for name, own in people.items()}


def skills(people):
    return sorted({skill for own in people.values() for skill in own})


def listed(people, joiner=";", header=("name", "skills")):
    return [list(header), *([name, joiner.join(own)] for name, own in people.items())]


def matrix(people, cell=lambda level: level, corner="Name"):
    rows = (
        [name, *(cell(own.get(skill, 0)) for skill in skills(people))]
        for name, own in people.items()
    )
    return [[corner, *skills(people)], *rows]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("joiner", [",", ", ", ";", "|", "、", "，", "；", "┋", "\n"])
def test_lists(write, delimiter, joiner):
    assert held(read_roster(write(text(listed(PEOPLE, joiner), delimiter)))) == ticks(PEOPLE)


@pytest.mark.parametrize(
    ("people", "encoding"),
    [(PEOPLE, name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252")]
    + [(CHINESE, "gb18030"), (CHINESE, "utf-16"), (TRADITIONAL, "big5"), (TRADITIONAL, "gb18030")],
)
def test_encodings(write, people, encoding):
    assert held(read_roster(write(text(listed(people)), encoding=encoding))) == ticks(people)


@pytest.mark.parametrize(
    "marks", [("1", "0"), ("x", ""), ("✓", "✗"), ("Yes", "no"), ("TRUE", "FALSE"), ("是", "否")]
)
def test_matrices_of_marks(write, marks):
    rows = matrix(PEOPLE, lambda level: marks[level == 0])
    assert held(read_roster(write(text(rows)))) == ticks(PEOPLE)


LONG = [
    ["Employee", "Skill", "Level"],
    *([n, s, v] for n, own in PEOPLE.items() for s, v in (own or {"": ""}).items()),
]
WITH_LEVELS = {
    "numbers": matrix(PEOPLE),
    "words": matrix(PEOPLE, WORDS.__getitem__),
    "Chinese words": matrix(PEOPLE, ["", "了解", "熟悉", "熟练", "精通"].__getitem__, "姓名"),
    "in the list": listed(
        {n: [f"{s}:{v}" for s, v in own.items()] for n, own in PEOPLE.items()}, ","
    ),
    "long": LONG,
    "long, numbered": [[at or "No.", *row] for at, row in enumerate(LONG)],
    "people across": list(zip(*matrix(PEOPLE, corner="Skill"), strict=True)),
    "people across, no corner": list(zip(*matrix(PEOPLE, corner=""), strict=True)),
    "no corner": matrix(PEOPLE, corner=""),
    "dressed up": [
        ["Skills matrix 2026"],
        ["Owner:", "HR"],
        [],
        ["", "", "Languages", "", "", "", "Web"],
        *(["", *row, "", sum(row[1:]) if at else "Total"] for at, row in enumerate(matrix(PEOPLE))),
        [],
        ["", "Total", 1, 3, 6, 1, 7],
        [],
        ["", "Key: 1 = beginner"],
    ],
    "two header rows": [
        ["Name", "Skills", "", "", "", ""],
        ["", *skills(PEOPLE)],
        *matrix(PEOPLE)[1:],
    ],
    "Google Forms": [
        [
            "Timestamp",
            "Your name",
            "Age",
            *(f"Rate your skills [{skill}]" for skill in skills(PEOPLE)),
        ],
        *(
            ["2026/01/05 9:00:00 AM", row[0], 9, *row[1:]]
            for row in matrix(PEOPLE, WORDS.__getitem__)[1:]
        ),
    ],
}


@pytest.mark.parametrize("shape", WITH_LEVELS)
def test_shapes_with_levels(write, shape):
    assert held(read_roster(write(text(WITH_LEVELS[shape])))) == PEOPLE
    assert held(read_roster(write(xlsx({"Staff": WITH_LEVELS[shape]}), "a.xlsx"))) == PEOPLE


def test_other_containers(write, tmp_path):
    rows = matrix(PEOPLE)
    old = xlwt.Workbook()
    sheet = old.add_sheet("Staff")
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    old.save(tmp_path / "a.xls")
    frame = pandas.DataFrame(rows[1:], columns=rows[0])
    frame.to_excel(tmp_path / "a.ods", index=False)
    records = [{"name": name, "skills": own} for name, own in PEOPLE.items()]
    sources = [
        *(tmp_path / name for name in ("a.xls", "a.ods")),
        *(frame, frame.set_index("Name"), frame.replace(0, None), pandas.DataFrame(records)),
        polars.DataFrame(rows[1:], schema=rows[0], orient="row"),
        *(json.dumps(data).encode() for data in (PEOPLE, records, {"people": records}, rows)),
        "\n".join(map(json.dumps, records)).encode(),
        f"```json\n// staff\n{json.dumps(records)}\n```".encode(),
        io.StringIO("sep=;\n" + text(rows, ";")),
    ]
    assert [held(read_roster(each)) for each in sources] == [PEOPLE] * len(sources)
    lists = polars.DataFrame(
        {"name": list(PEOPLE), "skills": [list(own) for own in PEOPLE.values()]}
    )
    assert held(read_roster(lists)) == ticks(PEOPLE)


TWO = {"Ann Lee": {"Go": 1, "SQL": 1}, "Bo Wu": {"Rust": 1}}
SAME_TWO = {
    "Microsoft Forms": "ID,Start time,Completion time,Email,Name,Which tools do you know?\n"
    "1,1/5/26 9:00,1/5/26 9:01,anonymous,Ann Lee,SQL;Go;\n"
    "2,1/5/26 9:02,1/5/26 9:03,anonymous,Bo Wu,Rust;\n",
    "Qualtrics": "StartDate,Status,Progress,Finished,ResponseId,"
    "RecipientLastName,UserLanguage,Q1,Q2\n"
    "Start Date,Response Type,Progress,Finished,Response ID,Recipient "
    "Last Name,User Language,What is your name?,"
    "Which skills do you have? - Selected Choice\n"
    + ",".join(['"{""ImportId"":""x""}"'] * 9)
    + '\n2026-01-05,0,100,1,R_1,,EN,Ann Lee,"SQL,Go"\n2026-01-05,0,100,1,R_2,,EN,Bo Wu,Rust\n',
    "问卷星": "序号,提交答卷时间,所用时间,来源,来源详情,来自IP,1、您的姓名：,"
    "2、您的性别,3、您掌握哪些技能？,4、其他技能\n"
    "1,2026/1/5 9:00:00,30秒,微信,N/A,(北京),Ann Lee,女,SQL┋其他〖Go〗,(空)\n"
    "2,2026/1/5 9:05:00,41秒,微信,N/A,(上海),Bo Wu,男,Rust┋其他,(跳过)\n",
    "问卷星, split": "序号,1、姓名,2、你会哪些技能(SQL),2、(Go),2、(Rust)\n"
    "1,Ann Lee,1,1,0\n2,Bo Wu,-3,0,1\n",
    "first and last": "Last name,First name,Department,Gender,Skills\n"
    "Lee,Ann,IT,F,SQL;Go\nWu,Bo,HR,M,Rust\n",
    "several columns": "Name,Languages,Databases\nAnn Lee,Go,SQL\nBo Wu,Rust,N/A\n",
    "numbered columns": "Name,Skill 1,Skill 2\nAnn Lee,SQL,Go\nBo Wu,Rust,-\n",
    "unquoted commas": "name,skills\nAnn Lee,SQL,Go\nBo Wu,Rust\n",
    "no header": "Ann Lee,SQL;Go\nBo Wu,Rust\n",
    "long, name once": "Name,Skill\nAnn Lee,SQL\n,Go\nBo Wu,Rust\n",
    "facts beside ticks": "ID,Name,Age,Gender,Dept,Years,Day rate,SQL,Go,Rust\n"
    "1,Ann Lee,9,1,2,3,5,x,x,\n2,Bo Wu,8,0,1,1,4,,,x\n",
    "wishes left out": "Name,Skills,Skills to learn\nAnn Lee,SQL;Go,Rust\nBo Wu,Rust,Go;C\n",
    "another language": "Nom;Compétences\nAnn Lee;SQL, Go\nBo Wu;Rust\n",
    "问卷星, a grid": "序号,1、姓名,2、你的技能水平—SQL,2、Go,2、Rust\n"
    "1,Ann Lee,了解,了解,不会\n2,Bo Wu,(空),不会,了解\n",
    "everyone answered twice": "Time,Email,Name,Skills\n1,a@example.org,Ann Lee,C\n"
    "2,b@example.org,Bo Wu,C\n3,a@example.org,Ann Lee,SQL;Go\n4,b@example.org,Bo Wu,Rust\n",
    "names after an ID": "ID,Mitarbeiter,Skills\n1,Ann Lee,SQL;Go\n2,Bo Wu,Rust\n",
    "merged header": "name,skills,\nAnn Lee,SQL,Go\nBo Wu,Rust,\n",
    "Python lists": "name,skills\nAnn Lee,\"['SQL', 'Go']\"\nBo Wu,['Rust']\n",
    "Markdown": "| Name | Skills |\n|---|---|\n| Ann Lee | SQL, Go |\n| Bo Wu | Rust |\n",
}


@pytest.mark.parametrize("shape", SAME_TWO)
def test_exports_and_habits(write, shape):
    assert held(read_roster(write(SAME_TWO[shape]))) == TWO


def test_skills_that_sound_like_facts_stay_skills(write):
    names = [
        "Time management",
        "Machine learning",
        "Email marketing",
        "Team leadership",
        "Cost accounting",
    ]
    roster = read_roster(
        write(text([["Name", *names], ["Ann", 1, 2, 3, 1, 2], ["Bo", 0, 1, 0, 2, 1]]))
    )
    assert set(roster.skills) == set(names)


def test_a_column_that_could_be_a_skill_is_not_dropped_silently(write):
    roster = read_roster(
        write("Name,SQL?,Total Quality Management,Office,Can you drive?\nAnn,1,2,3,yes\n")
    )
    assert roster.skills == ("SQL?", "Total Quality Management")
    assert '--column Office=skills --column "Can you drive?=skills"' in roster.warnings[0]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        ("Name,SQL,Go,Welding,Rust\nAnn,1,1,MIG,0\nBo,0,0,TIG,1\n", '"Welding"'),
        ("Name,SQL,Go,Rust\nAnn,1,1,0\nBo,0,0,1\nSum,1,1,1\n", 'row 4 ("Sum"'),
        ("name,skills,,\nAnn,SQL;Go,,on leave; back in May\nBo,Rust,,a;b\n", '"column 4"'),
        (
            "Name,Skills [SQL],Skills [Go],Skills [Rust],How happy are you? [Lunch]\n"
            "Ann,1,1,0,3\nBo,0,0,1,2\n",
            "[Lunch]",
        ),
    ],
)
def test_what_is_left_out_on_a_guess_gets_a_warning(write, content, warning):
    roster = read_roster(write(content))
    assert held(roster) == {"Ann": {"SQL": 1, "Go": 1}, "Bo": {"Rust": 1}}
    assert warning in roster.warnings[0]


def test_numbered_answers_start_at_none(write):
    roster = read_roster(
        write(
            "Name;Experience with SQL?;Go\nAnn;1. I have never used it;2,5\nBo;4. I have, often;\n"
        )
    )
    assert held(roster) == {"Ann": {"Go": 2.5}, "Bo": {"SQL": 4}}


def test_spellings(write):
    path = write(
        "name,skills\na,python;Postgres\nb,Python ;PostgreSQL\n"
        "c,Ｐｙｔｈｏｎ;NA;无\nd,Python;PostgreSQL;Pyhton\n"
    )
    roster = read_roster(path)
    assert roster.skills == ("Postgres", "PostgreSQL", "Pyhton", "Python")
    assert "Postgres / PostgreSQL, Pyhton / Python" in roster.warnings[0]
    merged = read_roster(path, alias={"postgres": "PostgreSQL", "Pyhton": "Python"})
    assert (merged.skills, merged.warnings) == (("PostgreSQL", "Python"), ())


@pytest.mark.parametrize(
    "times",
    [
        ("2026/02/07 1:00:00 PM", "2026/02/07 11:00:00 AM"),
        ("1/10/2026 8:00", "12/31/2025 9:00"),
        ("13.01.2026 08:00", "02.01.2026 09:00"),
        ("2026/1/5 下午1:00:00", "2026/1/5 上午9:00:00"),
    ],
)
def test_the_latest_answer_counts(write, times):
    rows = (
        f"Timestamp,Name,Email,Skills\n{times[0]},Ann,a@example.org,Go\n"
        f"{times[1]},Annie,A@example.org,SQL;C\n"
    )
    roster = read_roster(write(rows))
    assert held(roster) == {"Ann": {"Go": 1}}
    assert "latest" in roster.warnings[0]


def test_single_answers_at_different_times_replace_each_other(write):
    rows = "".join(f"{at},{at % 2},s{at}\n" for at in range(4))
    assert held(read_roster(write(f"Timestamp,ID,Skills\n{rows}"))) == {
        "0": {"s2": 1},
        "1": {"s3": 1},
    }


def test_namesakes_stay_apart_and_ids_keep_their_zeros(write):
    roster = read_roster(write("id,name,skills\n007,Ann,SQL\n008,Ann,Go\n009,Bo,C\n"))
    assert (roster.names, roster.columns["id"]) == (
        ("Ann (007)", "Ann (008)", "Bo"),
        ["007", "008", "009"],
    )
    roster = read_roster(write("name,skills\nAnn,SQL;C\nAnn,Go\n"))
    assert roster.names == ("Ann", "Ann (2)")
    assert "different people" in roster.warnings[0]


def test_the_sheet_with_the_roster_is_found_or_asked_for(write):
    notes = [["How to fill this in"], ["1", "beginner"], ["2", "expert"]]
    merged = [["Name", "Skills", None], [None, "SQL", "Go"], ["Ann", 1, 2]]
    assert held(read_roster(write(xlsx({"Notes": notes, "Staff": matrix(PEOPLE)})))) == PEOPLE
    assert held(read_roster(write(xlsx({"A": merged}, ["A1:A2", "B1:C1"])))) == {
        "Ann": {"SQL": 1, "Go": 2}
    }
    path = write(xlsx({"2025": listed(TWO), "2026": matrix(PEOPLE)}))
    with pytest.raises(InputError, match=r"2025, 2026.*--sheet"):
        read_roster(path)
    assert held(read_roster(path, sheet="2026")) == PEOPLE


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        (
            ",Kim,Lou\nMax,1,0\nNed,0,1\n",
            r"--layout matrix.*--layout transposed",
            {"layout": "matrix"},
        ),
        ("skills,x,y\na;b,qq,tt\nb,uu,ee\n", "--name-column", {"name_column": "y"}),
        ("name,skills\nВову Мобезу,Go\n".encode("cp1251"), "--encoding", {"encoding": "cp1251"}),
    ],
)
def test_two_readings_name_the_flag_that_chooses(write, content, message, options):
    with pytest.raises(InputError, match=message):
        read_roster(write(content))
    assert read_roster(write(content), **options).skills


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("name,skills\n", "empty"),
        ('name,skills\nAnn,"SQL\nBo,Go\n', "row 2: a quotation mark"),
        ("name,skills\nAnn,SQL;C\n,Go\nCy,C\n", "row 3: the name is missing"),
        ("name,SQL,Go\nAnn,1,2\nBo,maybe,1\nCy,3,1\n", 'row 3: "maybe" under "SQL"'),
        ("name,skills\nAnn,#REF!\nBo,Go\n", "row 2"),
        ("name,skills,age\nAnn,SQL,Go,30\n", "row 2: it has more cells"),
        ("name,skills\n王芳,写作\n".encode() + b"Bo,\xff\n", "row 3: a character"),
        ('{"Ann": ["SQL"], "Ann": []}', "twice"),
        ('{"Ann": [', "not valid JSON"),
        (b"%PDF-1.7", "not a table"),
        (b"PK\x03\x04 broken", "damaged"),
    ],
)
def test_bad_input_names_the_file_and_the_cause(write, content, message):
    with pytest.raises(InputError, match=rf"roster\.csv.*{message}"):
        read_roster(write(content))


def test_limits(write, monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "name", "stray"
    far = io.BytesIO()
    book.save(far)
    with pytest.raises(InputError, match="too far"):
        read_roster(far.getvalue())
    monkeypatch.setattr(source, "MOST_BYTES", 10_000)
    monkeypatch.setattr(workbook, "MOST_BYTES", 10_000)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", " " * 20_000)
    for content in (packed.getvalue(), b"a" * 20_000):
        with pytest.raises(InputError, match="too large"):
            read_roster(write(content))


@pytest.mark.parametrize("seed", range(3))
def test_fuzzed_files_give_a_roster_or_a_message(seed):
    generator = random.Random(seed)
    samples = [
        *SAME_TWO.values(),
        *map(text, WITH_LEVELS.values()),
        json.dumps(PEOPLE),
        json.dumps([{"name": "a", "x": [1]}]),
    ]
    samples = [sample.encode() for sample in samples] + [xlsx({"A": matrix(PEOPLE)})]
    pieces = [
        b"",
        b"",
        b",",
        b'"',
        b"\n",
        b"\0",
        b"\xff",
        b";",
        b"[",
        b"(",
        b"-1",
        b"1e99",
        b"name",
        b"Total",
        b"\x1f",
        b"\x1e",
        b"\t",
    ]
    read = 0
    for _ in range(1500):
        data = generator.choice(samples)
        for _ in range(generator.randint(1, 5)):
            at = generator.randrange(len(data) + 1)
            data = (
                data[:at]
                + generator.choice(pieces)
                + data[at + generator.choice([0, 1, 3, 12, 60]) :]
            )
        options = generator.choice(
            [
                {},
                {},
                {"layout": generator.choice(["list", "matrix", "long", "transposed"])},
                {"skills_column": "*"},
            ]
        )
        try:
            roster = read_roster(data, **options)
        except InputError as error:
            assert str(error).startswith("The input")
        else:
            read += 1
            assert len(set(roster.names)) == len(roster) > 0
    assert read > 300


@pytest.mark.parametrize(
    ("name", "people", "count"),
    [
        ("so2025-export", 300, 140),
        ("so2019-long", 228, 68),
        ("gruepr-survey", 32, 2),
        ("gruepr-survey-duplicates", 32, 2),
    ],
)
def test_real_exports(shared, name, people, count):
    roster = read_roster(shared / f"data/exports/{name}.csv")
    assert (len(roster), len(roster.skills)) == (people, count)
