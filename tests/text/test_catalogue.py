import re

import pytest

from teamgain.text.catalogue import catalogue, languages
from teamgain.text.language import language, say, say_count
from tools.messages import messages


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def placeholders(text):
    return set(re.findall(r"\{(\w+)", text))


@pytest.mark.parametrize("code", languages()[1:])
def test_every_message_is_translated_and_none_is_left_over(code):
    done = {tuple(forms(m.id)) for m in catalogue(code) if m.id and all(forms(m.string))}
    assert {tuple(forms(message)) for message in messages()} == done


@pytest.mark.parametrize("code", languages()[1:])
def test_translations_keep_their_placeholders(code):
    for message in catalogue(code):
        if message.id:
            assert placeholders(forms(message.id)[-1]) == placeholders(forms(message.string)[-1])


def test_messages_follow_the_language_and_the_count():
    assert [say_count("{count} team", "{count} teams", n) for n in (1, 2)] == ["1 team", "2 teams"]
    with language("zh"):
        assert say("Team {number}", number=3) == "第3组"
