"""Options and flags turn into each other without loss."""

import tomllib

import pytest

from teamgain import InputError
from teamgain.request.validation import all_options, clean, flags_of, options_from_flags


@pytest.mark.parametrize("option", all_options().values(), ids=all_options())
def test_the_flags_of_an_option_give_it_back(option):
    given = {option.name: tomllib.loads(f"value = {option.example}")["value"]}
    flags = flags_of(given)
    back = options_from_flags(flags)
    assert (flags[0], list(back)) == (option.flag, [option.name])
    assert flags_of(back) == flags
    clean(option, back[option.name])


def test_flags_are_what_a_person_would_type():
    options = {"size": (4, 5), "fair": True, "apart": [["A", "B"], "C,D"], "weights": {"SQL": 0.5}}
    flags = ["--size", "4-5", "--fair", "--apart", "A,B", "--apart", "C,D", "--weight", "SQL=0.5"]
    assert flags_of(options | {"strict": False, "seed": None}) == flags
    assert options_from_flags(["--lambda=2", "--same", "a", "--same=b=c"]) == {
        "lam": "2",
        "same": ["a", "b=c"],
    }


@pytest.mark.parametrize(("flag", "said"), [("--sise", "--size"), ("--size", "needs a value")])
def test_a_wrong_flag_is_refused(flag, said):
    with pytest.raises(InputError, match=said):
        options_from_flags([flag])
