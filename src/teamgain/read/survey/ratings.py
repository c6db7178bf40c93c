"""Whether a grid of numbers holds ranks, where 1 is best, or ratings, where it is worst."""

import re
from collections.abc import Collection

from teamgain.errors import InputError
from teamgain.text.language import say
from teamgain.text.strings import fold

_ENTRY = re.compile(r"(\d+) ?(?:[=:为是表示代分-]+|is|being|for|means) ?([^\d,;()\[\]]+)")
_WORST = re.compile(r"\b(not?|least|worst|last|low\w*|nicht|kein\w*|pas|nada|menos)\b|不|最[低差]")
_BEST = re.compile(
    r"\b(very|most|best|top|first|high\w*|favou?rite|love\w*|sehr|très|muy|más)\b|最|非常|很|第一"
)
_RATES = re.compile(
    r"\b(rat(e|ing)s?|interest\w*|how much|scores?|points?|stars?|bewert\w*|intérêt|interés)\b"
    r"|[评打]分|程度|兴趣"
)
_RANKS = re.compile(r"rank|order|priorit|choice|rang|reihenfolge|orden|ordre|排[序名]|志愿|顺序")


def best_rating(question: str, answers: Collection[str]) -> int:
    """Return the number that means a first choice if the answers are ratings, and else 0."""
    key, numbers = fold(question), [int(cell) for cell in answers if cell.isdecimal()]
    legend = [(int(number), words) for number, words in _ENTRY.findall(key)]
    worst = [number for number, words in legend if _WORST.search(words)]
    best = [number for number, words in legend if _BEST.search(words) and number not in worst]
    if best or worst:
        rises = max(best) > 1 if best else min(worst) <= 1
        return max([*best, *numbers], default=0) if rises else 0
    if numbers and _RATES.search(key) and not _RANKS.search(key):
        message = (
            '"{question}" may hold ranks or ratings. '
            'Add "(1 = best)" or "({top} = best)" to the question in each of its headers.'
        )
        raise InputError(say(message, question=question.strip(" []()"), top=max(numbers)))
    return 0
