import re

import pytest

from teamgain.text.catalogue import catalogue, languages
from teamgain.text.language import language, quoted, remarked, say, say_count, sentences, titled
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


HAN = "[\u3400-\u9fff]"
WIDE = "[、。，：；？！（）“”…]"
FAULTS = {
    "a space between Chinese characters": f"{HAN} +{HAN}",
    "a space beside a full-width mark": f"{WIDE} | {WIDE}",
    "a double or ideographic space": "  |\u3000",
    "no space beside a Latin word": f"{HAN}[A-Za-z]|[A-Za-z]{HAN}",
    "an English quotation mark": "[\"']",
    "English punctuation": rf"{HAN}[,.:;?!()](?![\w{{])|[;?!()]{HAN}",
    "half an ellipsis": "(?<!…)…(?!…)",
}
# What is typed, or stands in a file, keeps its own marks.
VERBATIM = re.compile(r'--[\w-]+ "[^"]*"|(?<=“)[^“”]*(?=”)|\{\w+(:[^}]*)?\}')


def faults_in(text):
    bare = VERBATIM.sub("·", text)
    found = [fault for fault, pattern in FAULTS.items() if re.search(pattern, bare)]
    return found + ["unpaired marks"] * any(
        text.count(a) != text.count(b) for a, b in ("“”", "（）")
    )


def test_chinese_is_set_as_chinese():
    wrong = {}
    for message in catalogue("zh"):
        english, chinese = forms(message.id)[0], forms(message.string)[0]
        allowed = ["an English quotation mark"] * ("quot" in english)
        if english and (found := [fault for fault in faults_in(chinese) if fault not in allowed]):
            wrong[chinese] = found
    assert wrong == {}


@pytest.mark.parametrize(
    "text", ["名 单", "。 请", "用Excel", '列"姓名"', "名单,", "(名单)", "搜索…", "“名单"]
)
def test_each_fault_of_typography_is_seen(text):
    assert faults_in(text)


def test_no_message_has_a_stray_space_around_a_chinese_name():
    for message in catalogue("zh"):
        english = forms(message.id)[-1]
        if english and not re.search(r"\{\w+:", english) and not message.pluralizable:
            with language("zh"):
                text = say(english, **dict.fromkeys(placeholders(english), "王芳"))
            assert not re.search(f"{HAN} {HAN}|{WIDE} 王|芳 {WIDE}", text), text


def test_values_are_spaced_by_their_script():
    with language("zh"):
        assert say("{name} is excluded", name="王芳") == "王芳已被排除"
        assert say("{name} is excluded", name="Ann Lee") == "Ann Lee 已被排除"
        assert say("{name} is excluded", name="王 芳") == "王 芳已被排除"
        assert say("The tolerance of {column}", column="GPA") == "GPA 的容差"
        assert sentences(["没有人。", "", "请检查。"]) == "没有人。请检查。"
        assert sentences(["请加上 --fair", "请检查。"]) == "请加上 --fair 请检查。"
        assert titled(quoted("A"), remarked("王芳", 2)) == "“A”：王芳（2）"
    assert sentences(["No.", "", "Look."]) == "No. Look."
    assert titled(quoted("A"), remarked("王芳", 2)) == '"A": 王芳 (2)'
