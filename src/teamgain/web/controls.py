"""What the page calls each option, and messages in those words."""

import re
from typing import Any

from teamgain.model.options.option import SWITCH
from teamgain.request.validation import all_options
from teamgain.text.language import later, say

# An option that is not named here still gets a control, with its help as the label.
_LABELS = {
    "size": later("Team size"),
    "teams": later("Number of teams"),
    "projects": later("Projects"),
    "max_teams": later("Most projects for one person"),
    "exclude": later("Leave out"),
    "include": later("Must be on a team"),
    "together": later("Keep together"),
    "apart": later("Keep apart"),
    "budget": later("Budget for each team"),
    "pin": later("Fixed seats"),
    "worst_choice": later("Worst choice that anyone may get"),
    "need": later("Needed skills"),
    "same": later("Members share a value in"),
    "free": later("Free times"),
    "busy": later("Busy times"),
    "meet": later("Times that a team must share"),
    "timezone": later("Time zones"),
    "not_with": later("Whom to avoid"),
    "work_with": later("Whom to work with"),
    "never_alone": later("Nobody is the only one with"),
    "spread": later("Each team mirrors the class in"),
    "balance": later("Each team has a similar average in"),
    "keep": later("Start from earlier teams"),
    "avoid": later("Avoid the pairs of earlier teams"),
    "choices": later("Choices of project"),
    "fair": later("Raise the weakest team first"),
    "strict": later("No teams unless every rule is met"),
    "priority": later("What matters most"),
    "lam": later("Cost of each pair (λ)"),
    "weights": later("Skills that are worth more, or less"),
    "learn": later("What is worth learning"),
    "ties": later("Costs of particular pairs"),
    "network": later("Who knows whom"),
    "within": later("Greatest distance between members"),
    "lessons": later("Most lessons for a learner"),
    "teach": later("Most lessons for a teacher"),
    "method": later("Method"),
    "width": later("Width of MRGTGA"),
    "alternatives": later("Next best teams to show"),
    "why": later("Best team with or without"),
    "time_limit": later("Time limit (seconds)"),
    "seed": later("Seed"),
    "threads": later("Threads"),
    "column": later("Role"),
    "name_column": later("Role"),
    "skills_column": later("Role"),
    "wishes_column": later("Role"),
    "scale": later("Order of the answers"),
    "join": later("Add a second file"),
    "sheet": later("Sheet"),
    "encoding": later("Encoding"),
    "layout": later("Layout"),
    "alias": later("Merge"),
}
_EXPORT_LABELS = {
    "--course": later("Course short name"),
    "--show": later("Also show"),
    "--id-column": later("Column of IDs"),
    "--export moodle-groups": later("Moodle: empty groups"),
}
_FLAG = re.compile(r"""(?<![\w"-])(--export [a-z-]+|--[a-z][a-z-]*)( "[^"]*"| '[^']*'| FILE)?""")
_SENTENCE = re.compile(r'(?:"[^"]*"|“[^”]*”|[^.。]|\.(?!\s|$))+[.。]?\s*')
_SETTLES_DOUBT = re.compile(r"--(?:column|scale) [\"']")


def label(name: str) -> str:
    return say(_LABELS.get(name, all_options()[name].help))


def options_view() -> list[dict[str, Any]]:
    return [
        {
            "name": name,
            "label": label(name),
            "jobs": option.jobs,
            "file": bool(option.file),
            "switch": option.shape is SWITCH,
        }
        for name, option in all_options().items()
    ]


def for_page(message: str) -> str:
    """Name the page's controls where a message names the command's flags."""
    if "--" not in message:
        return message
    if _SETTLES_DOUBT.search(message):
        kept = [each for each in _SENTENCE.findall(message) if not _SETTLES_DOUBT.search(each)]
        if kept:
            message = f"{''.join(kept).strip()} {say('You can correct this below.')}"
    flags = {option.flag: _LABELS[n] for n, option in all_options().items() if n in _LABELS}
    labels = flags | _EXPORT_LABELS
    return _FLAG.sub(lambda f: f"“{say(labels[f[1]])}”" if f[1] in labels else f[0], message)
