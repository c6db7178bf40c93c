"""Bytes to text. An encoding is taken only when the file marks it or clearly reads best in it."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from teamgain.errors import InputError
from teamgain.read.source import Source, at_row, in_file
from teamgain.read.vocabulary import listed
from teamgain.text.language import say

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY = {"gb18030": "gb18030", "cp950": "big5", "cp1252": "windows-1252"}
_SAMPLE = 200_000
_FOREIGN = re.compile(r"[^\x00-\x7f]")
_BINARY = re.compile("[\x01-\x08\x0e-\x19]")
_LETTER = "[À-ÖØ-öø-ÿŠŒŽšœžŸ]"
_WESTERN = re.compile(
    rf"(?<=[A-Za-z]){_LETTER}{{1,3}}(?![^\x00-\x7f’”»\xa0])|(?<![^\x00-\x7f‘“«\xa0]){_LETTER}{{1,2}}(?=[A-Za-z])"
    r"|(?<![^\x00-\x7f])[àéèÀÉ×€£¥°·•§©](?![^\x00-\x7f]|[A-Za-z])|[‘’“”–—…«»®™\xa0]"
)
_EVERYDAY = "姓名技能是否部门門数據据分析设設计計管理项項目英语語写寫作，、；"


class Text(NamedTuple):
    text: str
    encoding: str
    warnings: tuple[str, ...] = ()


class _Unclear(InputError):
    """An error that --encoding would settle."""

    def __init__(self, source: Source, error: InputError) -> None:
        super().__init__(str(error))
        self.file = source.name


@contextmanager
def no_encoding_option() -> Iterator[None]:
    """Only the roster has --encoding, so other files get other advice."""
    try:
        yield
    except _Unclear as error:
        raise in_file(error.file, say("the text encoding is unclear. Save it as UTF-8.")) from None


def decode(source: Source, encoding: str | None = None) -> Text:
    marked = next((name for mark, name in _MARKS if source.data.startswith(mark)), None)
    encoding = encoding or marked or _unmarked_utf16(source.data)
    if encoding:
        found = Text(_strictly(source, encoding), encoding)
    else:
        try:
            found = Text(source.data.decode(), "utf-8")
        except UnicodeDecodeError:
            _refuse_binary(source, source.data[:4096].decode("latin-1"))
            try:
                found = _guess(source)
            except InputError as error:
                raise _Unclear(source, error) from None
    _refuse_binary(source, found.text[:4096])
    return found._replace(text=found.text.lstrip("\ufeff").rstrip("\x00\x1a"))


def _refuse_binary(source: Source, head: str) -> None:
    if head.startswith(("%PDF", "{\\rtf")) or len(_BINARY.findall(head)) > 2 + len(head) // 50:
        raise in_file(source.name, say("this is not a table. Save it as CSV or xlsx."))


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:4096].rstrip(b"\0")
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > 1 + len(head) / 20 + 3 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _strictly(source: Source, encoding: str) -> str:
    try:
        return source.data.decode("cp950" if encoding.lower() == "big5" else encoding)
    except UnicodeDecodeError as error:
        before = source.data[: error.start].decode(encoding, "replace")
        problem = say(
            "a character is not valid {encoding}. Retype it, or name the encoding with --encoding.",
            encoding=encoding,
        )
        raise at_row(source.name, before.count("\n") + 1, problem) from None
    except (LookupError, ValueError):
        message = 'There is no encoding "{encoding}". Try utf-8, gb18030, big5 or windows-1252.'
        raise InputError(say(message, encoding=encoding)) from None


def _guess(source: Source) -> Text:
    as_utf8 = _FOREIGN.findall(source.data.decode(errors="replace")[: 10 * _SAMPLE])
    if as_utf8.count("\ufffd") * 3 <= len(as_utf8):
        # Nearly all of it is UTF-8, so this names the row of the stray byte.
        _strictly(source, "utf-8")
    readings = []
    for codec, name in _LEGACY.items():
        try:
            text = source.data.decode(codec)
        except UnicodeDecodeError:
            continue
        readings.append((_plausibility(text, codec), name, text))
    readings.sort(reverse=True)
    if (
        not readings
        or readings[0][0] < 0.75
        or (readings[0][1] != "windows-1252" and _is_alphabetic(source))
    ):
        raise _unknown_encoding(source)
    fit, name, text = readings[0]
    if len(readings) > 1 and fit - readings[1][0] < 0.1:
        problem = say(
            'it reads as "{one}" with --encoding {first} and as '
            '"{other}" with --encoding {second}. '
            "Choose one.",
            one=_example(text),
            first=name,
            other=_example(readings[1][2]),
            second=readings[1][1],
        )
        raise in_file(source.name, problem)
    warning = say(
        'The file was read as {encoding}. If "{example}" looks wrong, use --encoding.',
        encoding=name,
        example=_example(text),
    )
    return Text(text, name, (warning,))


def _is_alphabetic(source: Source) -> bool:
    """Cyrillic and Greek code pages keep their small letters in the top bytes. Chinese does not."""
    high = [byte for byte in source.data[:_SAMPLE] if byte > 0x7F]
    return len(high) >= 6 and sum(byte >= 0xE0 for byte in high) > 0.65 * len(high)


def _unknown_encoding(source: Source) -> InputError:
    from charset_normalizer import from_bytes

    guess = from_bytes(source.data[:_SAMPLE]).best()
    problem = say(
        "the text encoding is unclear. Save it as CSV UTF-8, or try --encoding {encoding}.",
        encoding=guess.encoding if guess else "windows-1252",
    )
    return in_file(source.name, problem)


def _plausibility(text: str, codec: str) -> float:
    """Return about 1 if the characters beyond ASCII are usual for the encoding, 0 if none is."""
    first = _FOREIGN.search(text)
    sample = text[max(0, first.start() - 1) :][:_SAMPLE] if first else ""
    foreign = _FOREIGN.findall(sample)[:5000]
    if codec == "cp1252":
        usual = sum(map(len, _WESTERN.findall(sample)))
        return usual / max(1, len(_FOREIGN.findall(sample)))
    # A lone Chinese character inside a Latin word is an accented letter, misread.
    lone = len(
        re.findall(
            r"(?<=[A-Za-z])[一-鿿](?=[A-Za-z,;\t\r\n])|(?<![^\x00-\x7f])[一-鿿](?=[a-z])", sample
        )
    )
    return (sum(map(_familiarity, foreign)) - min(lone, len(foreign)) / 2) / max(1, len(foreign))


def _familiarity(character: str) -> float:
    if character in _EVERYDAY or any(character in line for line in listed("surnames")):
        return 1.5
    simplified, traditional = (character.encode(codec, "ignore") for codec in ("gb2312", "big5"))
    common = b"\xb0" <= simplified < b"\xd8" or b"\xa4\x40" <= traditional < b"\xc6\x7f"
    symbol = b"\xa1" <= simplified < b"\xa4" or character in "┋✓✔\xa0" or "À" <= character <= "ž"
    return 1.0 if common or symbol else 0.4 * ("一" <= character <= "鿿")


def _example(text: str) -> str:
    found = re.search(r"[A-Za-z]{0,10}[^\x00-\x7f]{1,8}[A-Za-z]{0,10}", text)
    return found.group() if found else ""
