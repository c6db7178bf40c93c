import re

from teamgain.model.chinese import CHINESE
from tests.messages import messages


def test_every_message_has_chinese_and_none_is_left_over():
    assert set(messages()) == set(CHINESE)


def test_translations_keep_their_placeholders():
    for english, chinese in CHINESE.items():
        assert set(re.findall(r"\{.*?\}", english)) == set(re.findall(r"\{.*?\}", chinese))
