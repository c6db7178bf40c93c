"""How much an answer in words wants a project, so that the answers can be put in order."""

import re

from teamgain.text.strings import fold

# 0 refuses the project. The first cue that an answer holds decides, so "not very" precedes "not".
_CUES = (
    (3, r"(don't|do not|wouldn't|would not) (mind|care)|not? (strong )?(preference|opinion)"),
    (3, r"not (sure|bad|fussed)|no problem|neither|unsure|undecided|无所谓|不确定|不介意|都可以"),
    (1, r"not (very|so|too|that|really|much|keen|ideal)|(rather|prefer) not|last resort|least"),
    (1, r"if (i )?(must|have to|needed|necessary|need be)|reluctant\w*|very low|不太|不大|勉强"),
    (1, r"(somewhat|slightly) (un|dis)\w+|eher nicht|ungern|不是很"),
    (0, r"no|not|never|nope|hate\w*|dis(like|agree|interested)|veto|avoid|cannot|\w+n't|un\w+"),
    (0, r"awful|terrible|bad|nein|nicht|kein\w*|pas|nada|不|没|拒绝|讨厌|👎|🙁|☹|😞"),
    (9, r"top|favou?rite|dream|extremely|best|perfect|ideal|very high|最|😍"),
    (8, r"love\w*|strongly|definitely|absolutely|excellent|yes,? please|must|非常|特别|❤"),
    (7, r"very|really|high(ly)?|great|excited|eager|a lot|sehr|très|muy|很"),
    (2, r"low|slight(ly)?|(a )?little|a bit|meh|poor|有点|低"),
    (3, r"neutral|indifferent|so-so|maybe|perhaps|possibly|vielleicht|egal|一般|中立|也许|😐"),
    (4, r"some(what)?|moderate(ly)?|medium|average|fine|ok(ay)?|alright|acceptable|willing|fair"),
    (4, r"could|can|还行|可以|接受|中"),
    (5, r"quite|fairly|较"),
    (6, r"yes|like\w*|interest\w*|keen|good|happy|prefer\w*|want|agree|sure|gern\w*|ja|oui|sí"),
    (6, r"喜欢|兴趣|想|愿意|高|是|👍|🙂|😊"),
)


def liking(answer: str) -> int | None:
    """Return 0 for a refusal, up to 9 for a favourite, or None for no known cue."""
    key = fold(answer)
    if re.fullmatch("[★⭐]+☆*", key):
        return len(key.rstrip("☆"))
    # In "Love it: I need no other", the label decides.
    for text in dict.fromkeys((re.split(r" ?[(:]| - ", key)[0], key)):
        for value, cue in _CUES:
            if re.search(rf"(?<![a-z])(?:{cue})(?![a-z])", text):
                return value
    return None
