"""Artemis teams: a row for each student, with a registration number or a login, and a team.

Its headers are compared without case, spaces or underscores. "User" is a login there.
"""

from teamgain.read.systems.export import SystemExport, Top, labelled
from teamgain.text.strings import bare

_KINDS = {
    **dict.fromkeys(("registrationnumber", "matriculationnumber", "matrikelnummer"), "id"),
    **dict.fromkeys(("login", "username", "user", "benutzer", "benutzername"), "username"),
    **dict.fromkeys(("firstname", "vorname"), "first"),
    **dict.fromkeys(("lastname", "familyname", "surname", "nachname"), "last"),
    **dict.fromkeys(("teamname", "team", "gruppe"), "team"),
}


def recognise(top: Top, at: int) -> SystemExport | None:
    keys = [bare(text.lower()) for text in top[at][:10]]
    kinds = {i: _KINDS[key] for i, key in enumerate(keys) if key in _KINDS}
    is_whole = len(kinds) + keys.count("name") == len(top[at])
    if not is_whole or "team" not in kinds.values() or not {"id", "username"} & {*kinds.values()}:
        return None
    return SystemExport("Artemis", at, at + 1, labelled(top[at], kinds))
