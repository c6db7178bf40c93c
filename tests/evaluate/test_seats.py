import random
from itertools import product
from types import SimpleNamespace

from teamgain.evaluate.seats import Seats


def test_the_numbers_that_can_be_seated_equal_brute_force():
    generator = random.Random(0)
    for _ in range(300):
        ranges = [
            generator.choice([(2, 2), (3, 4), (5, 9)]) for _ in range(generator.randint(1, 5))
        ]
        optional = {at for at in range(len(ranges)) if generator.random() < 0.7}
        people, teams = generator.randint(1, 25), generator.choice([None, None, 1, 2, 3, 4])
        problems = [SimpleNamespace(size=size, largest=size[1]) for size in ranges]
        cohort = SimpleNamespace(
            problems=problems, optional=optional, people=range(people), open_teams=teams
        )
        sizes = ([*range(a, b + 1), *[0] * (at in optional)] for at, (a, b) in enumerate(ranges))
        totals = {sum(s) for s in product(*sizes) if teams in (None, len(s) - s.count(0))}
        near = people + max(least for least, _ in ranges)
        below = max((total for total in totals if total <= people), default=None)
        above = min((total for total in totals if people <= total <= near), default=None)
        assert Seats(cohort).nearest() == (below, above)
