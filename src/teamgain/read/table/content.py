"""What a column's cells look like, taken together."""

import re
from collections import Counter
from collections.abc import Callable, Sequence

from teamgain.read.cells.grid import LEVEL
from teamgain.read.cells.headers import skill_in
from teamgain.read.cells.levels import MOST_ANSWERS, OwnScale, is_error, parse_level
from teamgain.read.cells.likeness import (
    has_given_name,
    has_name_shape,
    is_date,
    is_email,
    is_name_part,
    length_in_words,
)
from teamgain.read.cells.lists import parse_item, written_list
from teamgain.read.cells.strength import strength
from teamgain.read.table.table import Column
from teamgain.read.vocabulary import is_about, is_known_skill, skills_named_in
from teamgain.text.numbers import parse_amount
from teamgain.text.strings import fold, tidy

_ENOUGH_CELLS = 60
_CODES = re.compile(r"\d{1,3}([,;┋] ?\d{1,3})*")
_CLOCK = re.compile(r"\d\d?:\d\d|\b\d\d? ?(h|[ap]m)\b", re.IGNORECASE)


def share(column: Column, test: Callable[[str], object]) -> float:
    """Return the share of the filled cells that pass `test`, judged from a few dozen."""
    cells = list(column.sample.items())[:_ENOUGH_CELLS]
    return sum(n for cell, n in cells if test(tidy(cell))) / max(1, sum(n for _, n in cells))


def items_of(column: Column) -> list[str]:
    return [item for items in list(column.lists.values())[:_ENOUGH_CELLS] for item in items[:30]]


def item_share(column: Column, test: Callable[[str], object]) -> float:
    items = items_of(column)
    return sum(bool(test(item)) for item in items) / max(1, len(items))


def known_share(column: Column) -> float:
    """Return the share of the items that are well-known skills."""
    return item_share(column, lambda item: is_known_skill(parse_item(item)[0]))


def is_own_name(column: Column, cell: str) -> bool:
    """Whether a cell repeats its column's option, which is how some forms write a tick."""
    return fold(cell) in (fold(column.heading.item), fold(column.heading.text))


def is_graded(column: Column, own: Sequence[OwnScale] = ()) -> bool:
    """Whether most cells are answers of a scale that is understood. An empty column is not."""
    return column.kind != "skills" and _holds_levels(column, own)


def is_overall_level(column: Column) -> bool:
    """Whether a header such as "Skill" stands over one rating of each person, and not a list."""
    is_rated = not column.has_lists and _holds_levels(column, ()) and known_share(column) < 0.1
    are_letters = all(len(cell) == 1 and cell.isalpha() for cell in column.sample)
    return column.kind == "skills" and is_rated and not are_letters


def _holds_levels(column: Column, own: Sequence[OwnScale]) -> bool:
    if not column.sample:
        return False
    if column.level_share > 0.5:
        return True
    if len(column.sample) > 3 * MOST_ANSWERS:
        return False
    skill = fold(skill_in(column.heading))

    def is_answer(cell: str) -> bool:
        if parse_level(cell) or is_error(cell) or is_own_name(column, cell) or cell in ("o", "O"):
            return True
        if any(fold(cell) in scale for scale in own):
            return True
        names_another = any(fold(name) not in skill for name in skills_named_in(cell))
        return strength(cell) is not None and not (names_another or is_known_skill(cell))

    return share(column, is_answer) > 0.5 and not is_prose(column)


def has_few_answers(column: Column) -> bool:
    """Whether the cells could be the answers of a scale, known or not."""
    count = len(column.sample)
    return 0 < count <= MOST_ANSWERS and (count < sum(column.sample.values()) or count <= 4)


def is_prose(column: Column) -> bool:
    """Whether people wrote in their own words. The options of a form recur; sentences do not."""
    items = Counter(map(fold, items_of(column)))
    if not items or sum(n == 1 for n in items.values()) < 0.7 * len(items):
        return False
    if sum(column.sample.values()) >= 1.5 * len(column.sample) or column.level_share > 0.5:
        return False

    return sentence_share(column) > 0.4 and known_share(column) < 0.5


def sentence_share(column: Column) -> float:
    """Return the share of the different cells in which some item reads as a sentence."""

    def is_sentence(item: str) -> bool:
        length = length_in_words(re.sub(r"\(.*\)", "", item))
        return length > 6 or (length > 2 and is_about("chatter", item))

    cells = list(column.lists.values())[:_ENOUGH_CELLS]
    return sum(any(map(is_sentence, cell)) for cell in cells) / max(1, len(cells))


def holds_own_levels(column: Column) -> bool:
    """Whether cells such as {"SQL": 3} give both skills and levels."""
    return any(LEVEL in "".join(written_list(c) or ()) for c in list(column.sample)[:_ENOUGH_CELLS])


def holds_single_items(column: Column) -> bool:
    """Whether nearly every cell holds one item. The name of a skill may have a comma in it."""
    return column.share(cell for cell, items in column.lists.items() if len(items) > 1) < 0.2


def items_recur(column: Column) -> bool:
    counts = Counter(
        fold(i) for cell, n in column.sample.items() for i in column.lists[cell] * min(n, 2)
    )
    return counts.total() < 12 or len(counts) < 0.8 * counts.total()


def has_recurring_items(column: Column) -> bool:
    """Whether cells hold several items that recur, unlike "Lee, Ann" or free text."""
    items = [fold(item) for item in items_of(column)]
    if not column.has_lists or len("".join(items)) > 40 * len(items):
        return False
    most = max(map(len, column.lists.values()))
    spaced = any(", " in cell for cell in column.sample)
    return most > 2 or len(set(items)) < 0.8 * len(items) or not spaced


def holds_codes(column: Column) -> bool:
    """Whether cells such as "1,3" give the numbers of ticked options. "2,5" can be a level too."""
    cells = [cell.strip() for cell in column.sample]
    several = [re.findall(r"\d+", cell) for cell in cells if not cell.isdecimal()]
    if not several or not all(map(_CODES.fullmatch, cells)):
        return False
    if is_about("which", column.heading.subject) and not column.heading.item:
        return True
    return any(len(codes) > 2 for codes in several) or not all(c[1] in "5 25 75" for c in several)


def holds_addresses(column: Column) -> bool:
    if not any("@" in cell for cell in column.sample):
        return False
    return share(column, is_email) > (0 if column.kind == "email" else 0.5)


def holds_dates(column: Column) -> bool:
    """Whether the cells are days, perhaps among ticks or words. A timestamp is more than a day."""

    def is_day(cell: str) -> bool:
        return is_date(cell) and not re.search(r"\d:\d", cell.removesuffix("00:00:00"))

    def fits(cell: str) -> bool:
        return is_day(cell) or bool(parse_level(cell)) or strength(cell) is not None

    return column.level_share < 0.8 and share(column, is_day) > 0.2 and share(column, fits) > 0.7


def holds_letters(column: Column) -> bool:
    cells = [cell.strip().rstrip("+-") for cell in column.sample]
    return all(len(cell) <= 1 and not cell.isdigit() for cell in cells) and not all(
        map(is_known_skill, cells)
    )


def is_constant(column: Column) -> bool:
    return len(column.cells) > 4 and column.cells.count(column.cells[0]) == len(column.cells)


def is_shared(column: Column) -> bool:
    """Whether several rows have the same value."""
    return len(column.sample) < sum(column.sample.values())


def are_name_halves(first: Column, second: Column) -> bool:
    """Whether two columns hold family names and given names, in either order."""

    for column in (first, second):
        is_varied = len(column.sample) > min(30, 0.6 * sum(column.sample.values()))
        if not is_varied or share(column, is_name_part) <= 0.8 or known_share(column) > 0.1:
            return False
    # Beside whole names, another column is something else.
    are_whole = any(share(column, has_name_shape) >= 0.5 for column in (first, second))
    return not are_whole or share(second, has_given_name) > share(first, has_given_name) + 0.2


def holds_slots(column: Column) -> bool:
    def is_slot(item: str) -> bool:
        return len(item) < 50 and bool(is_about("slot", item) or _CLOCK.search(item))

    return item_share(column, is_slot) > 0.6 and share(column, is_date) < 0.5


def counts_rows(column: Column) -> bool:
    """Whether the column only numbers the rows: 1, 2, 3."""
    numbers = [cell.strip().rstrip(".") for cell in column.cells[:_ENOUGH_CELLS] if cell]
    if len(numbers) < (3 if column.untitled else 7):
        return False
    runs = ([str(n) for n in range(first, first + len(numbers))] for first in (0, 1))
    return any(sum(map(str.__eq__, numbers, run)) >= 0.8 * len(run) for run in runs)


def plain_kind(column: Column) -> str:
    """Return number, prose or category; or "" for anything else, such as dates."""
    if not column.sample or share(column, is_date) > 0.5:
        return ""
    # "Lab 2" is no sum of money.
    if share(column, lambda c: not c[:1].isalpha() and parse_amount(c) is not None) > 0.8:
        return "number"
    if is_prose(column):
        return "prose"
    repeats = len(column.sample) < sum(column.sample.values())
    return "category" if repeats or len(column.sample) <= MOST_ANSWERS else ""
