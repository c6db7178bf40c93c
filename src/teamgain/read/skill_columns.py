"""Which columns hold skills and levels, when the user does not say."""

import re

from teamgain.read.headers import FACT, SKILL, STRONG_SKILL, WISH, grid_parts, level_in, words
from teamgain.read.options import headers
from teamgain.read.source import in_file
from teamgain.read.table import Column, Table
from teamgain.text.language import say

HIGHEST_PLAIN_LEVEL = 10
_ASKS = re.compile(
    r"\s.*\s.*\?$|^(are|do|did|have|is|would|will|can) you|[你您吗]|是否", re.IGNORECASE
)
# Headers that are facts in most files, and skills in some.
_TWO_MEANINGS = re.compile(r"office|budget|projects?|e ?mail|notes|coverage|mean|manager|pricing")


def skill_columns(
    table: Table, rest: list[Column], layout: str | None
) -> tuple[list[Column], list[Column]]:
    open_columns = [c for c in rest if c.kind in (None, "skills", "name") and not _is_aside(c)]
    graded = {c for c in open_columns if c.kind is None and _is_graded(c)}
    texts = [
        c for c in open_columns if (c not in graded and c.level_share <= 0.5) or c.kind == "skills"
    ]
    lists = [] if layout in ("matrix", "transposed") else _named_lists(table, texts)
    grid = [] if layout in ("list", "long") else [c for c in open_columns if c in graded]
    grid = _on_one_scale(table, [column for column in grid if not column.untitled], bool(lists))
    texts = [column for column in texts if column.kind is None]
    others = [column for column in texts if column not in lists and column.is_list]
    if lists:
        # Beside a list of skills, a column of ticks or figures is more often a fact than a skill.
        sure = [c for c in grid if _is_about_skill(c)]
        is_extra = all(re.search("other|additional|more|其他|其它", words(c.header)) for c in lists)
        few = sum(bool(column.sample) for column in grid) < 3
        if not is_extra and (few or all(column.kind == "skills" for column in lists)):
            others += [column for column in grid if column not in sure and column.sample]
            grid = sure
        grid = grid if any(column.sample for column in grid) else []
    elif not any(column.sample for column in grid) or (others and len(grid) < 2):
        lists, grid, others = _only_candidate(table, others or texts, grid, layout), [], []
    if grid:
        if any(map(_is_about_skill, grid)):
            grid = [column for column in grid if not _asks_something_else(column)]
        used = {*grid, *lists, *others}
        filled = [column for column in grid if column.sample]
        among = set(rest[rest.index(filled[0]) : rest.index(filled[-1])] if len(filled) > 2 else ())
        others += [c for c in rest if c not in used and _may_be_skill(c, c in among)]
    warn_unread(table, others)
    return lists, grid


def warn_unread(table: Table, columns: list[Column]) -> None:
    if columns:
        message = (
            "Not read as skills: {columns}. "
            "If they are, name all skill columns with --skills-column."
        )
        table.warnings.append(say(message, columns=headers(columns)))


def _may_be_skill(column: Column, among_skills: bool) -> bool:
    """Whether a column that is left out stands among the skills, or has cells like theirs."""
    title = words(column.header)
    if not column.sample or (FACT.search(title) and not _TWO_MEANINGS.fullmatch(title)):
        return False
    if WISH.search(title) or any(v.value > HIGHEST_PLAIN_LEVEL for v in column.levels.values()):
        return False
    doubtful = column.kind is None or _TWO_MEANINGS.fullmatch(title)
    return among_skills or bool(doubtful and column.level_share == 1)


def _asks_something_else(column: Column) -> bool:
    """Whether the column is of a grid such as "How happy are you with these? [Pay]"."""
    question = (grid_parts(column.header) or ("", ""))[0]
    return bool(_ASKS.search(question)) and not _is_about_skill(column)


def _is_aside(column: Column) -> bool:
    """Whether the header asks about wishes or about the person, not about what they can do."""
    parts = grid_parts(column.header)
    question = words(parts[0] if parts and parts[0] else column.header)
    if column.level_share > 0.5 and not parts and not _ASKS.search(column.header):
        return bool(re.search(r"\b(wants?|wish\w*|to learn)\b|想学", question))
    if WISH.search(question) or (parts and WISH.fullmatch(words(parts[1]))):
        return True
    if column.level_share > 0.5 and SKILL.search(question):
        return bool(re.search(r"\bhow many years\b", question))
    if STRONG_SKILL.search(question):
        return bool(
            re.search(r"\b(category|type|group|area|id|notes?|comments?)$|类别|分类", question)
        )
    if column.level_share > 0.5 and not parts:
        return not _has_worded_levels(column)
    return not column.untitled and bool(FACT.search(question))


def _has_worded_levels(column: Column) -> bool:
    return any(level.form == "word" for level in column.levels.values())


def _is_graded(column: Column) -> bool:
    """Whether the column is one skill's levels. An odd cell in it is then reported, not skipped."""
    if column.level_share > 0.5:
        return (
            bool(column.sample)
            or not SKILL.search(words(column.header))
            or bool(grid_parts(column.header))
        )
    return column.level_share >= 0.3 and not column.has_lists and len(column.sample) < 8


def _is_about_skill(column: Column) -> bool:
    asked = _ASKS.search(column.header) or grid_parts(column.header)
    return _has_worded_levels(column) or bool(asked and SKILL.search(words(column.header)))


def _named_lists(table: Table, texts: list[Column]) -> list[Column]:
    """Return the text columns whose headers say skills, and the untitled ones that follow them."""
    strong = any(column.kind == "skills" for column in texts)
    lists: list[Column] = []
    for before, column in zip([None, *table.columns], table.columns, strict=False):
        if column not in texts:
            continue
        title = words(column.header)
        # Beside "Skills", a lone "Language" is what the person speaks.
        weak = SKILL.search(title) and (not strong or column.has_lists)
        named = STRONG_SKILL.search(title) or weak or level_in(column.header) is not None
        follows = before in lists and before is not None and before.position + 1 == column.position
        if follows if column.untitled else named or column.kind == "skills":
            _refuse_unknown_scale(table, column)
            lists.append(column)
    return lists


def _refuse_unknown_scale(table: Table, column: Column) -> None:
    """A grid's answers, such as "Good", must not be taken for the names of skills."""
    parts = grid_parts(column.header)
    if not parts or column.has_lists or level_in(column.header) is not None:
        return
    odd = [cell for cell in column.sample if cell.strip() != parts[1] and cell not in column.levels]
    if odd and not re.search("other|text|其他|choice", words(parts[1])) and "[" in column.header:
        problem = (
            '"{value}" under "{column}" is not a level. '
            "Use a number, yes/no, or a word such as beginner."
        )
        raise in_file(table.source, say(problem, value=odd[0], column=column.header))


def _on_one_scale(table: Table, grid: list[Column], beside_lists: bool) -> list[Column]:
    """Leave out columns of figures, such as prices, that are far off the scale of the rest."""
    top = {c: max((level.value for level in c.levels.values()), default=0) for c in grid}
    low = sum(0 < value <= HIGHEST_PLAIN_LEVEL for value in top.values())
    high = sum(HIGHEST_PLAIN_LEVEL < value <= 100 for value in top.values())
    highest = 100 if high > low else HIGHEST_PLAIN_LEVEL
    off = [column for column in grid if top[column] > highest]
    if off and not beside_lists:
        message = (
            "Not read as skills, because their figures are above {most}: "
            "{columns}. If they are, use --skills-column."
        )
        table.warnings.append(say(message, most=highest, columns=headers(off)))
    return [column for column in grid if top[column] <= highest]


def _only_candidate(
    table: Table, texts: list[Column], grid: list[Column], layout: str | None
) -> list[Column]:
    if layout not in ("matrix", "transposed") and texts and all(c.untitled for c in texts[1:]):
        return texts
    if len(texts) > 1:
        problem = (
            "it has more than one reading: the skills could be in {columns}. "
            "Choose with --skills-column, once for each column that counts."
        )
        examples = [f'"{c.header}" ({next(iter(c.sample), "")[:30]})' for c in texts[:6]]
        raise in_file(table.source, say(problem, columns=" / ".join(examples)))
    problem = "no column of skills was found. Choose with --skills-column from: {columns}."
    raise in_file(table.source, say(problem, columns=headers(table.columns)))


def level_columns(table: Table, lists: list[Column], grid: list[Column]) -> dict[Column, Column]:
    """Pair each column of single skills with the column of levels beside it."""
    singles = [column for column in lists if not column.has_lists]
    levels = [c for c in table.of_kind("level") if c.level_share > 0.5 and c not in grid]
    if not levels and len(singles) == 1:
        scored = ("score", "分数", "评分")
        found = [c for c in table.columns if words(c.header) in scored or _has_worded_levels(c)]
        levels = [c for c in found if c.level_share > 0.5 and c not in grid and c not in lists]
    unread = [c for c in table.of_kind("level") if c.sample and c not in levels]
    if unread and len(singles) == len(lists) > 0:
        message = '"{value}" is not a known level, so the column "{column}" was not used.'
        odd = next(
            cell for cell in unread[0].sample if cell not in unread[0].levels or unread[0] in grid
        )
        table.warnings.append(say(message, value=odd, column=unread[0].header))
    return dict(zip(singles, levels, strict=False)) if len(singles) == len(lists) else {}
