import pytest

from benchmarks.made_up import RULES, write_planted
from teamgain.api.inputs import make_request
from teamgain.evaluate.layouts import layouts


@pytest.fixture
def planted(tmp_path):
    """Return the roster and the options of a class with sections, in which all rules can be met."""

    def planted(people, seed=0):
        roster, projects = write_planted(tmp_path, people, seed)
        return roster, RULES | {"projects": projects}

    return planted


@pytest.fixture
def planted_layouts(planted):
    def planted_layouts(people, seed=0, **more):
        roster, options = planted(people, seed)
        return layouts(make_request("split", roster, options | more))

    return planted_layouts
