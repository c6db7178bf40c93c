"""The options that say how the answers of a survey are read."""

from teamgain.model.options.display import Control, Group
from teamgain.model.options.option import PAIRS, SPLITS, TEXTS, Option, one_of, optional
from teamgain.text.language import later

CHOICES = Option(
    "choices",
    TEXTS,
    SPLITS,
    later("Columns of choices, if they are not found by themselves. * is any text."),
    "PATTERN",
    '"Choice*"',
    label=later("Choices of project"),
    group=Group.PROJECTS,
    control=Control("columns"),
)
# What the cells of the choices may hold.
CHOICE_KINDS = {
    "projects": later("Projects, the best first"),
    "ranks": later("Ranks, where 1 is best"),
    "ratings": later("Ratings, where more is better"),
    "points": later("Points that each person shares out"),
    "ticks": later("Ticks, all equally good"),
}
CHOICES_ARE = Option(
    "choices_are",
    optional(one_of(*CHOICE_KINDS)),
    SPLITS,
    later("What the choices' cells hold: projects, ranks, ratings, points or ticks."),
    "KIND",
    '"ratings"',
    label=later("The choices are"),
    group=Group.READING,
    control=Control("word", words=tuple(CHOICE_KINDS.items())),
)
ANSWER = Option(
    "answer",
    PAIRS,
    SPLITS,
    later("Read the answer A as B: a project, a rank, none, yes, no, a time or a time zone."),
    "A=B",
    '{ Maybe = "yes" }',
    label=later("Read an answer as another"),
    group=Group.READING,
    control=Control("texts"),
)
