"""The rows of a reading's shape on the instances that are grown from it."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import partial
from heapq import heappop, heappush
from itertools import combinations
from operator import ge, mul
from typing import NamedTuple

from facetlab.discovery.patterns.growing import Grower, Grown
from facetlab.discovery.patterns.pattern import cells_of, factors_of, split_cell
from facetlab.discovery.patterns.shadows import combined, facets_of, shadow_of
from facetlab.geometry.forms import sparse_form
from facetlab.geometry.rows import Number
from facetlab.geometry.source import UndecidedError

# The rows of one reading are sought until so many instances have one, so many were tried, or
# the shelf has done so much work.
_MOST_FOUND, _MOST_SAMPLES, _MOST_REPEATS = 70, 220, 2
_MOST_WORK = 180_000

#: The coefficient of each cell, and under the key "" the right side.
Coefficients = Mapping[str, Number]


class Sample(NamedTuple):
    """A grown instance with its facets of the reading's shape, the likeliest first."""

    grown: Grown
    facets: Sequence[Coefficients]


def _forms(grower: Grower, grown: Grown) -> dict[str, list[Number]]:
    """Return the sum of each cell that may have a term, as a vector."""
    known, cells = grower.reading.coefficients, cells_of(grown.instance, grown.layout)
    factors = factors_of(grown.instance, grown.layout, cells, grower.reading.factors)
    return {
        cell: [factor * (own == cell) for own, factor in zip(cells, factors, strict=True)]
        for cell in dict.fromkeys(cells)
        if known.get(cell, grower.rests.isdisjoint(split_cell(cell)[1]))
    }


def like_facets(grower: Grower, grown: Grown) -> Iterator[Coefficients]:
    """Yield the facets that are constant on each cell, with the reading's signs."""
    known, forms = grower.reading.coefficients, _forms(grower, grown)
    if known.keys().isdisjoint(forms) or not (shadow := shadow_of(grown.points, [*forms.values()])):
        return
    for facet in facets_of(shadow):
        for form in dict.fromkeys([facet, sparse_form(facet, shadow.equations)]):
            own = dict(zip(forms, form.coefficients, strict=True))
            if all(a * known[cell] > 0 for cell, a in own.items() if cell in known):
                if grown.points.is_facet(combined(form, [*forms.values()])):
                    yield own | {"": form.rhs}
                break


def best_bounds(grower: Grower, grown: Grown) -> Iterator[Coefficients]:
    """Yield the reading's own coefficients with the least right side that is valid."""
    known = grower.reading.coefficients
    forms = {cell: form for cell, form in _forms(grower, grown).items() if cell in known}
    columns = zip(*forms.values(), strict=True)
    left = [sum(map(mul, map(known.__getitem__, forms), column)) for column in columns]
    shadow = shadow_of(grown.points, [left]) if forms else None
    if shadow and (1,) not in shadow.rays:
        yield {cell: a for cell, a in known.items() if a} | {"": shadow.points[-1][0]}


def keeps_row(grower: Grower) -> bool:
    """Say whether the reading's row stays valid when its instance is filled in."""
    if not grower.reading.mixed or grower.sums:
        return True
    grown = grower.grown(grower.reading.sizes)
    return grown is None or any(own[""] <= grower.reading.rhs for own in best_bounds(grower, grown))


def samples_of(
    grower: Grower,
    rows: Callable[[Grower, Grown], Iterator[Coefficients]],
    *,
    by_oracle: bool = False,
) -> list[Sample]:
    """Return instances near the reading's with their `rows`, reached through those with some.

    The next one is that with the value of a measure that has been met least, so that no
    measure crowds out another.
    """
    start, names = grower.reading.sizes, list(grower.least)
    steps = [{name: step} for name in names for step in (1, -1, 2, -2)]
    steps += [{u: step, v: step} for u, v in combinations(names, 2) for step in (1, -1, 2)]
    steps += [dict.fromkeys(trio, 2) for trio in combinations(names, 3)]
    rests = {role.size: 0 for role in grower.reading.roles if role.form == "rest"}
    first: Coefficients
    first = {c: a for c, a in grower.reading.coefficients.items() if a} | {"": grower.reading.rhs}
    # Each instance that was met, with the row of the neighbour that led to it.
    waiting: dict[tuple[Number, ...], Coefficients] = {
        tuple(own[name] for name in names): first for own in (start, start | rests)
    }
    queue = [(0.0, number, key) for number, key in enumerate(waiting)]
    # For each value of a measure, the instances that had a row with every cell, and the others.
    met: Counter[tuple[int, Number]] = Counter()
    missed: Counter[tuple[int, Number]] = Counter()
    repeats: Counter[Hashable] = Counter()
    found: list[Sample] = []

    def urgency(key: tuple[Number, ...]) -> float:
        away = sum(abs(float(x - start[name])) for name, x in zip(names, key, strict=True))
        entries = list(enumerate(key))
        barren = sum(missed[entry] for entry in entries if not met[entry])
        return min((met[e] + 0.3 * missed[e] for e in entries), default=0) + away / 2 + barren

    most = grower.shelf.work + _MOST_WORK
    while queue and len(found) < _MOST_SAMPLES and met.total() < _MOST_FOUND * len(names):
        if grower.shelf.work > most or grower.shelf.is_spent:
            break
        earlier, number, key = heappop(queue)
        # An urgency is worked out again only when it comes first.
        if (now := urgency(key)) > earlier:
            heappush(queue, (now, number, key))
            continue
        before, sizes = waiting[key], start | dict(zip(names, key, strict=True))
        if (grown := grower.grown(sizes, by_oracle=by_oracle)) is None:
            continue
        try:
            facets = sorted(rows(grower, grown), key=partial(_distance, other=before))
        except UndecidedError:
            grower.drop(sizes)
            continue
        found.append(Sample(grown, facets))
        is_whole = bool(facets) and first.keys() <= facets[0].keys()
        # A parameter that has stopped mattering would go on giving one row.
        same = (*(sizes[name] for name in names if not name.isidentifier()), str(facets[:1]))
        repeats[same] += 1
        if is_whole and repeats[same] > _MOST_REPEATS and not grower.sums:
            missed.update(enumerate(key))
            continue
        (met if is_whole else missed).update(enumerate(key))
        # A row that has lost a cell leads on only while there is little else to try.
        for step in steps if is_whole or (facets and len(queue) < len(steps)) else ():
            moved = tuple(sizes[name] + step.get(name, 0) for name in names)
            if moved not in waiting and all(map(ge, moved, grower.least.values())):
                waiting[moved] = facets[0]
                heappush(queue, (0.0, len(waiting), moved))
    grower.renew()
    return found


def _distance(own: Coefficients, other: Coefficients) -> tuple[int, Fraction]:
    """Return how far apart two facets are: first by which coefficients are of equal size."""
    shared = [cell for cell in own if cell and own[cell] and other.get(cell)]
    if not shared:
        return len(own), Fraction(0)
    pairs = combinations(shared, 2)
    broken = sum(abs(other[u]) == abs(other[v]) and abs(own[u]) != abs(own[v]) for u, v in pairs)
    unit = min(shared, key=lambda cell: abs(Fraction(other[cell])))
    ratios = (
        Fraction(own[c]) / own[unit] - Fraction(other[c]) / other[unit] for c in (*shared, "")
    )
    # A cell that has just appeared is likeliest to have a coefficient of a size already there.
    sizes = {abs(own[cell]) for cell in shared}
    broken += sum(abs(a) not in sizes for cell, a in own.items() if cell and cell not in other)
    return broken, sum(map(abs, ratios), Fraction(0))
