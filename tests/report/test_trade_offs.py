import io

import openpyxl
import pytest
from rich.cells import cell_len

import teamgain
from teamgain.report.formats.columns import fitted, wrapped
from teamgain.report.save import as_bytes
from teamgain.text.language import language

# First choices keep like with like, so the most learning costs two of them.
ROSTER = """name,skills,Choice 1,Choice 2,Work with
<b>Ann,SQL,Red,Blue,=Di
王芳,SQL,Red,Blue,
Cy,Go,Blue,Red,
=Di,Go,Blue,Red,
"""


def split(**options):
    projects = [teamgain.Project(name, size=2) for name in ("Red", "Blue")]
    return teamgain.split(ROSTER.encode(), projects=projects, **options)


@pytest.fixture(scope="module")
def result():
    return split(work_with="Work with", alternatives=2, why="<b>Ann")


def test_the_report_has_a_column_and_flags_for_each_split(result):
    lines = [" ".join(line.split()) for line in str(result).splitlines()]
    assert {
        "This split Every request",
        "People on choice 1 4 2",
        "Sum of the ranks 4 6",
        "With a chosen teammate 1 not met ✓",
        "Learning gain 0 4",
        "Beside a random split -100% +50%",
        "Every request --priority listed,work-with",
        "Why is <b>Ann not with someone whom they asked for (=Di)?",
        'To meet the wish, add: --together "<b>Ann,=Di"',
    } <= set(lines)


def test_alternatives_are_offered_only_where_a_wish_is_unmet(result):
    assert str(split(work_with="Work with")).endswith("--alternatives 3")
    assert "--alternatives" not in str(split()) + str(result)
    assert "No other split" in str(teamgain.split({"A": ["x"], "B": []}, teams=1, alternatives=2))


def test_the_workbook_and_the_page_hold_them_as_text(result):
    book = openpyxl.load_workbook(io.BytesIO(as_bytes(result, "xlsx")))
    rows = {row[0]: row[1:] for row in book["Alternatives"].values}
    assert rows["Sum of the ranks"] == (4, 6)
    assert rows["Flags"][1] == "--priority listed,work-with"
    assert rows["=Di"][0] != rows["<b>Ann"][0] and rows["=Di"][1] == rows["<b>Ann"][1]
    assert "Why is <b>Ann" in book["Why not"]["A2"].value
    assert all(cell.data_type != "f" for sheet in book for row in sheet for cell in row)
    for page in (as_bytes(result, "html").decode(), result._repr_html_()):
        assert "Every request" in page and "Why is &lt;b&gt;Ann" in page and "<b>" not in page


@pytest.mark.parametrize("width", [36, 50, 80, 200])
@pytest.mark.parametrize(
    "label", ["Most learning, before the rules", "满足全部同组请求（先于规则）"]
)
def test_a_table_fits_its_width_and_loses_no_figure(label, width):
    figures = [f"{n} 项未满足" for n in range(11, 17)]
    rows = [["With a chosen teammate", *figures], ["与想要的队友同组", *"123456"]]
    lines = fitted(["", *[label] * 6], rows, width)
    assert max(map(cell_len, lines)) <= width
    assert all(figure in "\n".join(lines) for figure in figures)
    last = [line for line in lines if line.endswith(("6", "16 项未满足"))]
    assert len(last) == 2 and len(set(map(cell_len, last))) == 1


def test_chinese_wraps_by_its_own_rules():
    assert wrapped("每组人数，如 5（或 4-6）。", 8) == ["每组人", "数，如 5", "（或", "4-6）。"]


def test_a_narrow_terminal_in_chinese(result, monkeypatch):
    monkeypatch.setenv("COLUMNS", "40")
    with language("zh"):
        table = str(result).partition("各种分法对比\n")[2].partition("  每种分法")[0]
    assert "志愿名次之和" in table and max(map(cell_len, table.splitlines())) <= 40
