"""What the page calls each option, and messages in those words."""

import re
from typing import Any

from teamgain.model.options.display import Group
from teamgain.read.flags import READING
from teamgain.report.exports.export import ID_FIELDS, TITLES
from teamgain.request.validation import all_options
from teamgain.text.language import current_language, later, say, sentences

_EXPORT_LABELS = {
    "--course": later("Course short name"),
    "--show": later("Also show"),
    "--id-column": later("Column of IDs"),
    "--group-set": later("Name of the group set"),
    **{f"--export {kind}": title for kind, title in TITLES.items()},
}
_FLAG = re.compile(r"""(?<![\w"-])(--export [a-z-]+|--[a-z][a-z-]*)( "[^"]*"| '[^']*'| FILE)?""")
_BESIDE_QUOTES = re.compile(" (?=“)|(?<=”) ")
_SENTENCE = re.compile(r'(?:"[^"]*"|“[^”]*”|[^.。]|\.(?!\s|$))+[.。]?\s*')
_SETTLES_DOUBT = re.compile(r"--(?:column|scale) [\"']")


def options_view() -> dict[str, Any]:
    """Return what the page builds its controls from. It translates the words itself."""
    options = [
        {
            "name": name,
            "label": option.label,
            "group": option.group.name,
            "jobs": option.jobs,
            "repeats": option.shape.repeats,
            "reads": option in READING,
            "optional": option.shape.default is None,
            "placeholder": option.placeholder,
            "offer": option.offer and option.offer._asdict(),
            **option.control._asdict(),
        }
        for name, option in all_options().items()
    ]
    groups = [(group.name, group.value) for group in Group]
    exports = [(kind, title, [*ID_FIELDS.get(kind, {}).items()]) for kind, title in TITLES.items()]
    return {"options": options, "groups": groups, "exports": exports}


def for_page(message: str) -> str:
    """Name the page's controls where a message names the command's flags."""
    if "--" not in message:
        return message
    if _SETTLES_DOUBT.search(message):
        kept = [each for each in _SENTENCE.findall(message) if not _SETTLES_DOUBT.search(each)]
        if kept:
            message = sentences(["".join(kept).strip(), say("You can correct this below.")])
    labels = {option.flag: option.label for option in all_options().values()} | _EXPORT_LABELS
    named = _FLAG.sub(lambda f: f"“{say(labels[f[1]])}”" if f[1] in labels else f[0], message)
    return _BESIDE_QUOTES.sub("", named) if current_language() == "zh" else named
