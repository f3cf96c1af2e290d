"""Which of the sampled rows may be one family, and the formulas that give them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from facetlab.discovery.patterns.fitting import (
    agreeing,
    fitted_formula,
)
from facetlab.discovery.patterns.formulas import Sizes, denominator, formula
from facetlab.discovery.patterns.growing import Grower, Grown
from facetlab.discovery.patterns.sampling import Coefficients, Sample
from facetlab.geometry.rows import Number

Case = tuple[Grown, Coefficients | None]


def _scaled(own: Coefficients, unit: str) -> dict[str, Fraction]:
    size = abs(Fraction(own.get(unit, 0)))
    return {cell: a / size for cell, a in own.items()} if size else {}


def regimes(grower: Grower, samples: Sequence[Sample]) -> Iterator[list[Case]]:
    """Yield the facets that agree with the reading's on a formula for the most varied number."""
    reading = grower.reading
    first = {cell: a for cell, a in reading.coefficients.items() if a} | {"": reading.rhs}
    every = [
        (grown, own) for grown, facets in samples for own in facets if first.keys() <= own.keys()
    ]
    units = sorted(filter(None, first), key=lambda cell: abs(first[cell]))
    # The unit is a coefficient that has the same size as another, if there is one.
    units.sort(key=lambda u: -sum(abs(own[c]) == abs(own[u]) for _, own in every for c in units))
    scaled = [_scaled(own, units[0]) for own in (first, *(own for _, own in every))]
    sizes = [reading.sizes, *(grown.sizes for grown, _ in every)]
    varied = [cell for cell in first if len({own[cell] for own in scaled}) > 2]
    for cell in varied[:2]:
        cases = [(at, own[cell]) for at, own in zip(sizes, scaled, strict=True)]
        for kept in agreeing(cases, [*grower.least, *grower.sums]):
            chosen = {id(every[at - 1][0]): every[at - 1][1] for at in kept[:0:-1]}
            yield [(grown, chosen.get(id(grown))) for grown, _ in samples]


def envelopes(grower: Grower, samples: Sequence[Sample]) -> Iterator[list[Case]]:
    """Yield, for each measure, the bounds that are weakest among those with its value."""
    for name in grower.least:
        weakest: dict[Number, Number] = {}
        for grown, rows in samples:
            for own in rows:
                weakest[grown.sizes[name]] = max(own[""], weakest.get(grown.sizes[name], own[""]))
        if len(set(weakest.values())) > 2:
            yield [
                (grown, next((own for own in rows if own[""] == weakest[grown.sizes[name]]), None))
                for grown, rows in samples
            ]


def choices(samples: Sequence[Sample]) -> Iterator[list[Case]]:
    """Yield a facet for each sample: the likeliest, and then one that agrees with most others.

    In the second choice, a sample that has no such facet is left out.
    """
    likeliest: list[Case] = [(grown, own[0] if own else None) for grown, own in samples]
    yield likeliest
    facets = [own for _, own in likeliest if own]
    present = Counter(cell for own in facets for cell in own if cell and own[cell])
    for unit, _ in present.most_common(1):
        usual = {}
        for cell in present:
            values = Counter(s[cell] for own in facets if cell in (s := _scaled(own, unit)))
            if values and 5 * values.most_common(1)[0][1] >= 3 * values.total():
                usual[cell] = values.most_common(1)[0][0]
        usual_ones: list[Case] = []
        for grown, every in samples:
            fit = (
                o for o in every if all(usual.get(c, a) == a for c, a in _scaled(o, unit).items())
            )
            if (chosen := next(fit, None)) or not every:
                usual_ones.append((grown, chosen))
        if usual_ones != likeliest:
            yield usual_ones


def selections(grower: Grower, samples: Sequence[Case]) -> Iterator[tuple[list[str], list[Case]]]:
    """Yield the measures that may vary with the samples to fit, the most general first."""
    start: Sizes = grower.reading.sizes
    cells = {cell for cell, a in grower.reading.coefficients.items() if a}
    facets = [grown.sizes for grown, own in samples if own and cells <= own.keys()]
    varied = [name for name in grower.least if len({sizes[name] for sizes in facets}) > 1]
    # A role of one element is the first to be kept as it is.
    varied.sort(key=lambda name: start[name] == 1)
    if facets and grower.key(start) not in map(grower.key, facets):
        start = facets[0]
    seen = set()
    for size in range(len(varied), 0, -1):
        for free in combinations(varied, size):
            fixed = [name for name in grower.least if name not in free]
            own = [s for s in samples if all(s[0].sizes[name] == start[name] for name in fixed)]
            upward = [s for s in own if all(s[0].sizes[n] >= min(start[n], 2) for n in free)]
            beyond = [s for s in own if all(s[0].sizes[n] >= start[n] for n in free)]
            for chosen in (own, upward, beyond):
                found = [grown.sizes for grown, facet in chosen if facet]
                key = tuple(map(grower.key, found))
                if key not in seen and all(len({s[n] for s in found}) > 1 for n in free):
                    seen.add(key)
                    yield list(free), chosen


def formulas_for(samples: Sequence[Case], free: Sequence[str]) -> Iterator[dict[str, str]]:
    """Yield a formula for each cell and the right side, with one cell's coefficient as the unit."""
    facets = [(grown.sizes, own) for grown, own in samples if own]
    cells = dict.fromkeys(cell for _, own in facets for cell in own if own[cell] or not cell)
    first = facets[0][1]
    units = {
        abs(first[c]): c
        for c in sorted(first, key=lambda c: sum(c in own for _, own in facets))
        if c and first[c]
    }
    for _, unit in sorted(units.items())[:2]:
        found: dict[str, str] = {}
        for cell in cells:
            cases = [
                (sizes, own[cell] / abs(Fraction(own[unit])))
                for sizes, own in facets
                if cell in own and own.get(unit)
            ]
            # The numbers of a row often share their denominator. While that takes few values, some
            # quadratic fits as well, and is wrong.
            belows = sorted({denominator(own) for own in found.values()} - {""})
            is_met = len(cases) > (cell not in first)
            text = fitted_formula(cases, free, quadratic=not belows) if is_met else None
            for below in belows if cases else ():
                times = [(sizes, x * (formula(below)(sizes) or 0)) for sizes, x in cases]
                if text is None and (top := fitted_formula(times, free)):
                    text = f"({top}) / ({below})"
            if text is None:
                break
            found[cell] = text
        else:
            yield {cell: text for cell, text in found.items() if text != "0" or not cell}
