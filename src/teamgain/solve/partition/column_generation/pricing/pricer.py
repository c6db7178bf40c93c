"""Finds the columns that make a profit at given prices, or shows that there is none."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from teamgain.arrays import Floats, Ints
from teamgain.solve.common.encoding import Encoding
from teamgain.solve.common.run import Run
from teamgain.solve.jit.kernel import blank, record
from teamgain.solve.partition.column_generation.formulation import Columns, Rows, joined
from teamgain.solve.partition.column_generation.pricing.candidates import make_pools
from teamgain.solve.partition.column_generation.pricing.search import (
    Found,
    Path,
    Pool,
    Terms,
    search,
)
from teamgain.solve.partition.compiled.constraints import compile_constraints
from teamgain.solve.partition.compiled.violations import new_scratch

# A slice of work takes some milliseconds.
SLICE_WORK, MOST_FOUND = 5_000_000, 20_000
EXACT = 2**62  # as a width
# From this many groups on, one listing without needs spares most of their searches.
LEAST_TO_SHARE, MOST_SHARED = 16, 100_000
BIAS = 2.0


class Priced(NamedTuple):
    """No column makes more profit than `most` has in its group's row. That may be infinite."""

    columns: Columns
    most: Floats


class Pricer:
    def __init__(self, rows: Rows, encoding: Encoding) -> None:
        self.rows, self.pools = rows, make_pools(rows, encoding)
        constraints = compile_constraints(rows.cohort)
        self._rules = constraints, new_scratch(constraints, 0)
        self._fits = [(group.seats <= rows.caps).all(axis=1) for group in rows.groups]
        # The groups that differ only in their needs, for each size.
        self._families = defaultdict[tuple[int, int, bytes], list[int]](list)
        for index, (group, pool) in enumerate(zip(rows.groups, self.pools.each, strict=True)):
            for size in group.sizes:
                self._families[size, id(pool.bits), group.seats.tobytes()].append(index)

    def best(self, prices: Floats, above: float, width: int, run: Run) -> Priced:
        """Return columns with a profit `above` this. Only an `EXACT` width bounds the profits."""
        parts, most = [self.rows.no_columns()], np.zeros(len(prices))
        for family in self._terms(prices, above, width):
            is_shared = width == EXACT and len(family) >= LEAST_TO_SHARE
            ceilings = self._ceilings(family, run) if is_shared else dict.fromkeys(family, np.inf)
            for group, terms in sorted(family.items(), key=lambda item: item[1].floor):
                profit = max(0, ceilings[group] - terms.floor) + above
                if profit > 2 * above and not run.over:
                    parts.append(joined([parts[0], *self._columns(group, terms, prices, run)]))
                    if width == EXACT and not run.over:
                        profit = parts[-1].profit(prices).max(initial=above)
                row = self.rows.first_group + group
                most[row] = max(most[row], profit)
        return Priced(joined(parts), most)

    def every(self, prices: Floats, above: float, most: int, run: Run) -> Columns | None:
        """Return all columns with a profit `above` this, if time allows and `most` is enough."""
        parts = [self.rows.no_columns()]
        for family in self._terms(prices, above, EXACT):
            for group, terms in family.items():
                for part in self._columns(group, terms._replace(lists_all=True), prices, run):
                    parts.append(part)
                    if (most := most - len(part.score)) < 0:
                        return None
        return None if run.over else joined(parts)

    def _terms(self, prices: Floats, above: float, width: int) -> Iterator[dict[int, Terms]]:
        """Yield each family's terms, by group. Groups that have no room are left out."""
        rows, violation_price = self.rows, np.zeros(len(self.rows.caps))
        violation_price[rows.counted] = prices[rows.people + 1 : rows.first_group]
        for (size, _, _), groups in self._families.items():
            seat = rows.groups[groups[0]].seats @ violation_price
            terms = Terms(
                prices[: rows.people] + seat,
                seat,
                violation_price,
                self._ask_price(violation_price, size),
                rows.caps,
                rows.least_share * size - rows.error(prices),
                not self.pools.is_whole or rows.least_share > -np.inf,
                size,
                _widths(width, size),
                BIAS * (width == EXACT),
                float(above + prices[rows.people] + self._pairs(size)),
                False,
            )
            yield {
                group: terms._replace(floor=terms.floor + float(prices[rows.first_group + group]))
                for group in groups
                if rows.most[rows.first_group + group]
            }

    def _ask_price(self, violation_price: Floats, size: int) -> float:
        """Where all requests must be met any price is right, and one near a team's gain prunes."""
        if (column := self.pools.ask_column) is None:
            return 0.0
        strict = size * self.pools.each[0].held.mean()
        return float(violation_price[column] if self.rows.caps[column] else strict)

    def _pairs(self, size: int) -> float:
        return self.pools.pair_cost * (size * (size - 1) // 2)

    def _ceilings(self, family: dict[int, Terms], run: Run) -> dict[int, float]:
        """Return a value that no team of each group exceeds, from a list of the best of any."""
        first, terms = sorted(family.items(), key=lambda item: item[1].floor)[len(family) // 4]
        pool, ceilings = self.pools.each[first], dict.fromkeys(family, terms.floor)
        free, room = pool._replace(needed=pool.needed[:0]), MOST_SHARED
        terms = terms._replace(is_judged=False, lists_all=True)
        for members, _, value in self._search(first, free, terms, run):
            for group in family:
                pool = self.pools.each[group]
                suits = np.bitwise_or.reduce(pool.meets[members], axis=1) == _all_needs(pool)
                ceilings[group] = float(value[suits].max(initial=ceilings[group]))
            if (room := room - len(value)) < 0:
                break
        return dict.fromkeys(family, np.inf) if room < 0 or run.over else ceilings

    def _columns(self, group: int, terms: Terms, prices: Floats, run: Run) -> Iterator[Columns]:
        for members, violations, value in self._search(group, self.pools.each[group], terms, run):
            paid = prices[members].sum(axis=1) + violations @ terms.violation_price
            yield self.rows.columns(
                group, members, violations, value + paid - self._pairs(terms.size)
            )

    def _search(self, group: int, pool: Pool, terms: Terms, run: Run) -> Iterator[Found]:
        measures, is_free = len(terms.caps), self.rows.most[: self.rows.people] > 0
        path = _new_path(pool, np.flatnonzero(self._fits[group] & is_free), terms.size, measures)
        room = MOST_FOUND if terms.lists_all else len(pool.person) + 1
        found = Found(
            np.empty((room, terms.size), np.int64), np.empty((room, measures)), np.empty(room)
        )
        state, is_done = record(depth=-1, floor=terms.floor, found=0, work=0), False
        while not is_done and not run.over:
            state["work"] = SLICE_WORK
            is_done = run.call(search, pool, terms, path, self._rules, found, state)
            count = state["found"][0]
            if count and (is_done or run.over or count == room):
                yield Found(found.members[:count], found.violations[:count], found.value[:count])
                state["found"] = 0


def _all_needs(pool: Pool) -> int:
    return (1 << len(pool.needed)) - 1


def _widths(width: int, size: int) -> Ints:
    """A narrow search still tries many first members, so that its teams differ."""
    widths = np.full(size, width, np.int64)
    widths[0] = min(EXACT, 12 * width)
    return widths


def _new_path(pool: Pool, allowed: Ints, size: int, measures: int) -> Path:
    path = Path(
        **blank("member need missing asked answered left tried", size + 1, np.int64),
        **blank("value base top", size + 1),
        **blank("violations hints", measures),
        union=np.zeros((size + 1, len(pool.weight)), np.uint64),
        assumed=np.zeros(len(pool.weight), np.uint64),
        candidate=np.empty((size, len(allowed)), np.uint32),
        margin=np.empty((size, len(allowed))),
        team=np.empty(size, np.int64),
    )
    path.candidate[0], path.left[0], path.missing[0] = allowed, len(allowed), _all_needs(pool)
    return path
