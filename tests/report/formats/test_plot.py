import pytest
from matplotlib import font_manager

import teamgain
from teamgain.report.formats import plot
from teamgain.report.save import as_bytes
from teamgain.text.language import language


@pytest.fixture
def labels():
    """Matplotlib draws letters as paths, and notes each text in a comment."""

    def labels():
        plot._font_with.cache_clear()
        with language("zh"):
            return as_bytes(teamgain.tradeoff({"a": "x", "b": "y"}), "svg").decode()

    yield labels
    plot._font_with.cache_clear()


def test_chinese_is_drawn_with_a_font_that_has_it(labels):
    if not any("CJK" in font.name for font in font_manager.fontManager.ttflist):
        pytest.skip("needs a Chinese font")
    picture = labels()
    assert "<!-- 团队人数 -->" in picture
    assert "CJK" in picture


def test_without_such_a_font_the_labels_are_english(labels, monkeypatch):
    own = [font for font in font_manager.fontManager.ttflist if "mpl-data" in font.fname]
    monkeypatch.setattr(font_manager.fontManager, "ttflist", own)
    assert "<!-- Team size -->" in labels()
