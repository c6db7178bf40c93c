import re

import pytest


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("split example --siez 4", '"--siez" is not an option. Did you mean --size'),
        ("--bogus", '"--bogus" is not an option.'),
        ("split example --size", "--size needs a value."),
        ("split example --json=1", "--json takes no value."),
        ("split", "ROSTER is missing."),
        ("generate", "--people is missing."),
        ("generate --people many", "--people needs a whole number."),
        ("splt", '"splt" is not a command. Did you mean split?'),
        ("split example --need UX design", "No flag takes these words: design."),
    ],
)
def test_a_misused_command_says_so_in_either_language(command, line, said):
    done = command(*line.split())
    assert done.returncode == 2 and done.stderr.startswith(said)
    first, *rest = line.split()
    chinese = command(first, "--lang", "zh", *rest)
    assert chinese.returncode == 2 and not re.search(r"[A-Za-z]+ [a-z]+", chinese.stderr)
