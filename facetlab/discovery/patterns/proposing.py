"""From one reading to a pattern that survives its tests."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain, islice
from random import Random
from typing import NamedTuple, TypeVar

from facetlab.core.instance import Instance
from facetlab.discovery.patterns.choosing import (
    Case,
    choices,
    envelopes,
    formulas_for,
    regimes,
    selections,
)
from facetlab.discovery.patterns.fitting import (
    both,
    fitted_condition,
    safe_condition,
)
from facetlab.discovery.patterns.formulas import Sizes, formula
from facetlab.discovery.patterns.growing import Grower, Grown
from facetlab.discovery.patterns.pattern import Pattern
from facetlab.discovery.patterns.reading import Reading
from facetlab.discovery.patterns.sampling import Sample
from facetlab.discovery.patterns.shadows import Solutions, Unlisted, is_tight
from facetlab.errors import InputError
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Inequality, primitive
from facetlab.geometry.source import UndecidedError
from facetlab.solving.oracle import may_have_oracle

_OTHER_SIZES, _MOST_SELECTIONS, _MOST_ATTEMPTS, _MOST_OFFERS = 60, 40, 8, 6
# Of so many sizes that are drawn at a time, so many are tested, and so many by the oracle.
_DRAWS, _FURTHER_TESTS, _ORACLE_TESTS = 400, 30, 8
# Those instances have at most so many more elements, so many variables, and if listed, points.
_FAR_GROWTH, _FAR_VARIABLES, _FAR_POINTS = 20, 110, 2000
_TRIES_A_CELL, _TRIES_AT_THE_END = 8, 40

T = TypeVar("T")


@dataclass(frozen=True)
class Fit:
    """A pattern, with the instances that it was fitted on and the larger ones that it passed."""

    pattern: Pattern
    fitted_on: Sequence[Sizes]
    tested_on: Sequence[Sizes]
    #: The measures that take several values among its sharp members.
    varied: frozenset[str]


class _Verdict(NamedTuple):
    """Whether an instance's member is valid, and *sharp*: a facet, or if that is enough, tight."""

    grown: Grown
    is_valid: bool
    is_sharp: bool


class _Tester:
    """Finds the conditions of one reading's patterns, and tries to refute them.

    With `bounds`, the samples are best right sides and not facets, and a tight member is sharp.
    """

    def __init__(self, grower: Grower, *, bounds: bool) -> None:
        self._grower, self._bounds = grower, bounds
        self._judged: dict[tuple[Instance, Inequality, bool], tuple[bool, bool]] = {}
        #: The formulas that were tested, each with the measures that were free.
        self.tried: set[Hashable] = set()

    def _verdicts(
        self, pattern: Pattern, instances: Iterable[Grown], *, facets: bool = False
    ) -> Iterator[_Verdict]:
        """Yield a verdict on each instance with a member. With `facets`, only those are sharp."""
        facets |= not self._bounds
        for grown in instances:
            if not formula(pattern.valid_if)(grown.sizes):
                continue
            if (row := pattern.row(grown.instance, grown.layout, grown.sizes)) is None:
                continue
            with suppress(UndecidedError):
                if (key := (grown.instance, row, facets)) not in self._judged:
                    points = grown.points
                    valid = points.is_valid(row)
                    sharp = valid and (points.is_facet(row) if facets else is_tight(points, row))
                    self._judged[key] = valid, sharp
                yield _Verdict(grown, *self._judged[key])

    def _conditioned(self, pattern: Pattern, instances: Sequence[Grown]) -> Pattern | None:
        """Return the pattern with conditions that admit its sharp rows and no invalid one."""
        grower, verdicts = self._grower, list(self._verdicts(pattern, instances))
        sharp = [own.grown.sizes for own in verdicts if own.is_sharp]
        if not sharp:
            return None
        conditions, free = [], list(grower.sums)
        for name, least in grower.least.items():
            values = {sizes[name] for sizes in sharp}
            if len({grown.sizes[name] for grown in instances}) == 1:
                conditions.append(f"{name} == {min(values)}")
                continue
            free.append(name)
            # A number that data is compared with has no least value of its own.
            if min(values) > least and not (grower.sums and name.isidentifier()):
                conditions.append(f"{name} >= {min(values)}")
        for _ in range(3):
            admitted = [own for own in verdicts if formula(both(conditions))(own.grown.sizes)]
            if all(own.is_valid for own in admitted):
                return replace(pattern, valid_if=both(conditions))
            cases = [(grown.sizes, valid) for grown, valid, sharp in admitted if sharp or not valid]
            if not any(valid for _, valid in cases):
                break
            if (further := safe_condition(cases, free, grower.reading.sizes)) is None:
                break
            conditions.append(further)
        return None

    def _survives(self, pattern: Pattern, sizes: Iterable[Sizes], random: Random) -> bool:
        """Say whether members are valid where the open cells, the marks and the data are drawn.

        If none of those instances can be listed, nothing was tested, and the answer is no.
        """
        is_tested = False
        for own in sizes:
            shares: dict[str, float] = {}

            def filling(cell: str, shares: dict[str, float] = shares) -> bool:
                share = shares.setdefault(cell, random.choice([0, 0.3, 0.5, 0.7, 1]))
                return pattern.tuples.get(cell, random.random() < share)

            grown = self._grower.variant(own, filling, random)
            if grown and formula(pattern.valid_if)(grown.sizes):
                row = pattern.row(grown.instance, grown.layout, grown.sizes)
                if row is not None and not grown.points.is_valid(row):
                    return False
            is_tested |= grown is not None
        return is_tested

    def _loosened(self, pattern: Pattern, members: Sequence[Grown]) -> Iterator[Pattern]:
        """Yield the pattern without the conditions on tuples that it can spare, loosest first."""
        random, steps = Random(0), [pattern]
        small = sorted(members, key=lambda grown: (grown.total, len(grown.instance.variables)))
        for cell in sorted(
            pattern.tuples, key=lambda cell: (pattern.tuples[cell], "R" not in cell)
        ):
            loose = steps[-1]
            fewer = replace(loose, tuples={c: own for c, own in loose.tuples.items() if c != cell})
            having = [grown.sizes for grown in small if cell in grown.tuple_cells][:10]
            # First this cell alone is turned round, and then all the open ones are drawn.
            turned = dict(pattern.tuples, **{cell: not pattern.tuples[cell]})
            if (
                having
                and self._survives(replace(fewer, tuples=turned), having[:6], random)
                and self._survives(fewer, random.choices(having, k=_TRIES_A_CELL), random)
            ):
                steps.append(fewer)
        tries = _TRIES_AT_THE_END * (4 if self._grower.sums else 1)
        tried = random.choices([grown.sizes for grown in small[:30]], k=tries)
        yield from islice((own for own in steps[:0:-1] if self._survives(own, tried, random)), 2)
        if self._survives(pattern, tried, random):
            yield pattern

    def _on_fractions(self, pattern: Pattern, members: Sequence[Grown]) -> Pattern:
        """Return the pattern, with each rational parameter kept as it was met unless any will do.

        Growing changes such a parameter by whole steps, or not at all if it is a fraction.
        """
        grower, random, conditions = self._grower, Random(0), [pattern.valid_if]
        small = sorted(members, key=lambda grown: grown.total)[:30]
        for p in grower.reading.instance.model.parameters:
            if p.kind == "number":
                drawn = (
                    {
                        **grown.sizes,
                        p.name: grown.sizes[p.name] + Fraction(random.randint(-8, 8), 4),
                    }
                    for grown in random.choices(small, k=2 * _TRIES_AT_THE_END)
                )
                if not self._survives(pattern, drawn, random):
                    value = grower.reading.sizes[p.name]
                    conditions.append(p.name + (f" == {value}" if value % 1 else " % 1 == 0"))
        return replace(pattern, valid_if=both(conditions))

    def _further_tests(self, pattern: Pattern, sizes: Iterable[Sizes]) -> list[Sizes] | None:
        """Return sizes, of some that are new, at which a member is valid; None if one is not.

        An instance with few points is listed, and some of the others go to the oracle.
        """
        grower, passed = self._grower, list[Sizes]()
        calls = _ORACLE_TESTS * may_have_oracle(grower.reading.instance.model)
        admitted = (own for own in sizes if grower.sums or formula(pattern.valid_if)(own))
        for own in _spread({grower.key(own): own for own in admitted}.values(), _FURTHER_TESTS):
            built = grower.built(own, _FAR_GROWTH)
            if not built or not formula(pattern.valid_if)(built.sizes):
                continue
            with suppress(InputError, UndecidedError):
                if len(built.instance.variables) > _FAR_VARIABLES:
                    continue
                solutions: Solutions | None = grower.shelf.points(built.instance, _FAR_POINTS)
                if solutions is None and calls:
                    solutions, calls = Unlisted(built.instance), calls - 1
                if solutions is not None and (row := pattern.row(*built)) is not None:
                    if not solutions.is_valid(row):
                        return None
                    passed.append(built.sizes)
        return passed

    def _facet_condition(
        self, pattern: Pattern, members: Sequence[Grown], largest: int
    ) -> str | None:
        """Return when a member is a facet, if what the smaller members say holds on all."""
        if self._grower.sums:
            return None
        listed = (grown for grown in members if isinstance(grown.points, PointSet))
        verdicts = list(self._verdicts(pattern, listed, facets=True))
        cases = [(grown.sizes, facet) for grown, _, facet in verdicts if grown.total < largest]
        if not any(facet for _, facet in cases):
            return None
        free = [name for name in self._grower.least if len({s[name] for s, _ in cases}) > 1]
        text = fitted_condition(cases, free)
        # A rule that needs both words is most often bent round a few small cases.
        if " and " in text and " or " in text:
            return None
        return text if all(bool(formula(text)(g.sizes)) == f for g, _, f in verdicts) else None

    def _tested(
        self, pattern: Pattern, chosen: Sequence[Case], free: Sequence[str], largest: int
    ) -> Iterator[Fit]:
        """Yield a pattern with its conditions, if it passes on sizes that it was not fitted on."""
        grower, start = self._grower, chosen[0][0].sizes
        known = {grower.key(grown.sizes): grown for grown, _ in chosen}
        near = (grower.others(start, free, _OTHER_SIZES, reach) for reach in (1, 3))
        for sizes in chain.from_iterable(near):
            if (key := grower.key(sizes)) not in known and (grown := grower.grown(sizes)):
                known[key] = grown
        smaller = [grown for grown in known.values() if grown.total < largest]
        if (found := self._conditioned(pattern, smaller)) is None:
            return
        # A role that cannot grow is better fitted as the single element that it was.
        ones = (f"{name} <= 1" for name in free if grower.reading.sizes[name] == 1)
        if not set(found.valid_if.split(" and ")).isdisjoint(ones):
            return
        tests = list(self._verdicts(found, (g for g in known.values() if g.total >= largest)))
        if not all(own.is_valid for own in tests) or not any(own.is_sharp for own in tests):
            return
        if not formula(found.valid_if)(grower.reading.sizes):
            return
        verdicts = [*self._verdicts(found, smaller), *tests]
        sharp = [own.grown.sizes for own in verdicts if own.is_sharp]
        values = {name: {sizes[name] for sizes in sharp} for name in start}
        # A formula that has met only two values of a measure says nothing about it.
        texts = (*found.terms.values(), found.rhs)
        if any(len(values[name]) < 3 for text in texts for name in formula(text).measures):
            return
        passed: list[Sizes] = []
        for reach in (2, 7):
            drawn = grower.others(start, free, _DRAWS, reach)
            new = (own for own in drawn if grower.key(own) not in known)
            if (further := self._further_tests(found, new)) is None:
                return
            passed += [own for own in further if own not in passed]
        members = [own.grown for own in verdicts]
        places = {place for grown in members for place in grown.layout.places.values()}
        cells = {cell for grown in members for cell in grown.tuple_cells}
        found = replace(
            found,
            facet_if=self._facet_condition(found, members, largest),
            tuples={c: own for c, own in grower.tuples.items() if c in cells},
            data={n: {p: own[p] for p in own if p in places} for n, own in grower.data.items()},
        )
        fitted, tested = (
            [g.sizes for g in members if (g.total < largest) == own] for own in (1, 0)
        )
        varied = frozenset(name for name, own in values.items() if len(own) > 1)
        for own in self._loosened(found, members):
            yield Fit(self._on_fractions(own, members), fitted, tested + passed, varied)

    def fits(self, chosen: Sequence[Case], free: Sequence[str]) -> Iterator[Fit]:
        """Yield the patterns that fit the smaller of some samples and pass on the largest fifth."""
        reading, totals = self._grower.reading, sorted(grown.total for grown, own in chosen if own)
        largest = totals[-1 - len(totals) // 5]
        fitting = [case for case in chosen if case[0].total < largest]
        if sum(bool(own) for _, own in fitting) < 2:
            return
        for texts in formulas_for(fitting, [*free, *self._grower.sums]):
            terms = {cell: text for cell, text in texts.items() if cell}
            factors = {cell: text for cell, text in reading.factors.items() if cell in terms}
            pattern = Pattern(reading.roles, terms, texts[""], factors)
            if (key := (*texts.items(), *free)) in self.tried or not _gives_row(pattern, reading):
                continue
            # The formulas must give a sharp row on most of the largest instances that have one.
            held_back = (grown for grown, own in chosen if own and grown.total >= largest)
            sharp = [own.is_sharp for own in self._verdicts(pattern, held_back)]
            if any(sharp) and 3 * sum(sharp) >= 2 * len(sharp):
                self.tried.add(key)
                # A member may stay valid beside more elements, where it is no longer a facet.
                if rests := [
                    r.size for r in reading.roles if r.form == "rest" and r.size not in free
                ]:
                    yield from self._tested(pattern, chosen, [*free, *rests], largest)
                yield from self._tested(pattern, chosen, free, largest)


def _spread(sizes: Iterable[Sizes], most: int) -> Iterator[Sizes]:
    """Yield some sizes, each time those with the value of a measure that has been met least."""
    waiting, met = list(sizes), Counter[Hashable]()
    for _ in range(min(most, len(waiting))):
        waiting.remove(
            own := min(waiting, key=lambda own: sorted(map(met.__getitem__, own.items())))
        )
        met.update(own.items())
        yield own


def _gives_row(pattern: Pattern, reading: Reading) -> bool:
    """Say whether a pattern's formulas give the facet that was read."""
    texts = {**pattern.terms, "": pattern.rhs}
    given = {**reading.coefficients, "": reading.rhs}
    values = [formula(texts.get(cell, "0"))(reading.sizes) for cell in given]
    return None not in values and primitive(x or 0 for x in values) == tuple(given.values())


def offers(
    grower: Grower, samples: Sequence[Sample], offer: Callable[[Fit], T | None], *, bounds: bool
) -> Iterator[tuple[Fit, T]]:
    """Yield the most general fits that `offer` accepts, each with what it made of it.

    There can be several, as when either of two roles can grow, but not both at once.
    """
    cases = [*choices(samples), *(envelopes if bounds else regimes)(grower, samples)]
    selected = (islice(selections(grower, own), _MOST_SELECTIONS) for own in cases)
    tester = _Tester(grower, bounds=bounds)
    accepted: list[list[str]] = []
    for free, chosen in sorted(chain.from_iterable(selected), key=lambda own: -len(own[0])):
        if len(tester.tried) >= _MOST_ATTEMPTS or any(len(own) > len(free) for own in accepted):
            return
        if grower.shelf.is_spent and tester.tried:
            return
        for fit in islice(tester.fits(chosen, free), _MOST_OFFERS * (free not in accepted)):
            if (made := offer(fit)) is not None:
                accepted.append(free)
                yield fit, made
                break
