"""The search for families: each facet is read and grown, and what survives is ranked."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import chain, islice
from typing import Any, NamedTuple

from facetlab.classify.result import Orbit, Result
from facetlab.core.family import DEFAULT_BUDGET, Budget, Member, SearchCut
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.core.polytope import Polytope
from facetlab.discovery.census import Census
from facetlab.discovery.patterns.family import PatternFamily, small_instances
from facetlab.discovery.patterns.formulas import Sizes
from facetlab.discovery.patterns.growing import Grower
from facetlab.discovery.patterns.pattern import Pattern
from facetlab.discovery.patterns.proposals import Generalisation, Proposal, Seed, Unfitted
from facetlab.discovery.patterns.proposing import Fit, offers
from facetlab.discovery.patterns.reading import Reading, readings
from facetlab.discovery.patterns.roles import CHAINS
from facetlab.discovery.patterns.sampling import (
    Sample,
    best_bounds,
    keeps_row,
    like_facets,
    samples_of,
)
from facetlab.discovery.patterns.shelf import Shelf
from facetlab.errors import InputError, LimitError
from facetlab.evidence.inequality import row_of
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Inequality
from facetlab.models import get_model
from facetlab.runtime import limits, progress
from facetlab.solving.oracle import may_have_oracle

#: The facets that are grown, unless more are asked for. The others may still be in a family.
DEFAULT_TRIES = 12
_MOST_ROLES, _MOST_TERMS, _MOST_READINGS = 6, 9, 4
_MOST_ATTACKED, _ATTACKED_POINTS, _MOST_CENSUS_FACETS = 120, 2500, 400
# With fewer facets than this on the instances that can be listed, the oracle is asked.
_FEW_FACETS = 12
# The shelf's work in one turn of a search, and in all. Each try past the usual ones adds a turn.
_WORK_A_TURN, _MOST_WORK = 400_000, 1_500_000


#: What a search has so far, and whether it has ended.
_Search = Iterator[tuple[list[Proposal] | Unfitted, bool]]


class _Held(NamedTuple):
    """A proposal, the seeds that it holds, and the one that it was grown from."""

    proposal: Proposal
    seeds: set[int]
    origin: int


def _sizes(instances: Iterable[Sizes]) -> list[dict[str, int | str]]:
    return [{name: number_to_json(x) for name, x in sizes.items()} for sizes in instances]


def _table(samples: Sequence[Sample]) -> list[dict[str, Any]]:
    return [
        {
            "sizes": _sizes([grown.sizes])[0],
            "coefficients": own and {cell: a for cell, a in own.items() if cell},
            "rhs": own and own[""],
        }
        for grown, facets in samples
        for own in (*facets,) or (None,)
    ]


def _reach(samples: Sequence[Sample]) -> int:
    """Return how many values of measures have a facet."""
    return len({entry for grown, facets in samples if facets for entry in grown.sizes.items()})


def _stays_single(grower: Grower, samples: Sequence[Sample]) -> bool:
    """Say whether a reading has sets of one element, which few of its facets enlarge."""
    reading = grower.reading
    ones = [r.size for r in reading.roles if r.form == "set" and reading.sizes[r.size] == 1]
    found = [grown.sizes for grown, facets in samples if facets]
    grew = sum(any(sizes[name] > 1 for name in ones) for sizes in found)
    return bool(ones) and 5 * grew < len(found)


def _member(family: PatternFamily, seed: Seed, budget: int) -> Member | None:
    with suppress(SearchCut):
        return family.recognise(seed.polytope.facet(seed.row), Budget(budget))
    return None


def _single(pattern: Pattern) -> Pattern:
    """Return a pattern in which each set that always has one element is that element."""
    conditions = pattern.valid_if.split(" and ")
    ones = {r.name for r in pattern.roles if r.form == "set" and f"{r.size} == 1" in conditions}
    roles = tuple(replace(r, form="element") if r.name in ones else r for r in pattern.roles)
    kept = [text for text in conditions if text not in {f"|{name}| == 1" for name in ones}]
    return replace(pattern, roles=roles, valid_if=" and ".join(kept) or "1")


class _Proposer:
    """Grows one seed after another. The instances that they share are listed once."""

    def __init__(self, model: Model, budget: int) -> None:
        self._model, self._budget, self._shelf = model, budget, Shelf()

    @property
    def work(self) -> int:
        """The work on the listing of instances so far."""
        return self._shelf.work

    @cached_property
    def _small(self) -> list[tuple[Instance, PointSet]]:
        """Some of the model's small instances, with their points."""
        cases: list[object] = []
        # The sweep of a rich structure is refused past some size, and the smaller ones stand.
        with suppress(InputError, LimitError):
            for case in islice(small_instances(self._model).cases(), 20 * _MOST_ATTACKED):
                cases.append(case)
        limits.poll()
        chosen = cases[:: -(-len(cases) // _MOST_ATTACKED) or 1]
        listed = (
            (c, self._shelf.points(c, _ATTACKED_POINTS)) for c in chosen if isinstance(c, Instance)
        )
        return [(instance, points) for instance, points in listed if points]

    def _attack(self, family: PatternFamily) -> int | None:
        """Return on how many small instances the family has members; None if one is invalid."""
        met = 0
        for at, (instance, points) in enumerate(self._small):
            members = family.some_members(instance)
            if not all(points.is_valid(member.inequality) for member in members):
                # What refutes one pattern is likely to refute the next.
                self._small.insert(0, self._small.pop(at))
                return None
            met += bool(members)
        return met

    def _offered(self, fit: Fit, seed: Seed) -> Proposal | None:
        data = _single(fit.pattern).to_json()
        family = PatternFamily("pattern", data)
        if (example := _member(family, seed, self._budget)) is None:
            return None
        if (attacked := self._attack(family)) is None:
            return None
        return Proposal(
            family,
            data,
            _sizes(fit.fitted_on),
            _sizes(fit.tested_on),
            attacked,
            example,
            self._shelf.assumed,
        )

    def _growths(self, reading: Reading) -> Iterator[tuple[Grower, list[Sample], bool]]:
        """Yield samples of a reading, the best kind first, and whether they are bounds.

        Facets are best. With fewer roles that grow, the samples lie closer together. Bounds need no
        facet, and so fit where few instances have one.
        """
        grown: list[tuple[Grower, list[Sample]]] = []
        for own in [reading] + [reading.pinned()] * (reading.pinned() != reading):
            fills = (True,) if own.is_complete else (True, False)
            growers = [Grower(own, self._shelf, fill=fill) for fill in fills]
            if growers[0].filled() == growers[-1].filled():
                del growers[1:]
            grown = [(g, samples_of(g, like_facets)) for g in growers if keeps_row(g)]
            grown.sort(key=lambda pair: -_reach(pair[1]))
            useful = (pair for pair in grown if not _stays_single(*pair))
            yield from ((grower, samples, False) for grower, samples in useful)
        for grower, samples in grown if may_have_oracle(self._model) else ():
            if grower.was_limited and sum(bool(own.facets) for own in samples) < _FEW_FACETS:
                yield grower, samples_of(grower, like_facets, by_oracle=True), False
        yield from ((grower, samples_of(grower, best_bounds), True) for grower, _ in grown)

    def search(self, seed: Seed, found: Sequence[Reading]) -> _Search:
        """Find the proposals of the plainest readings whose roles grow, or else of the first.

        A small facet can be read in several ways, as a cycle or as pairs, that part when it grows.
        After each attempt that has no such proposal, this yields what it has, and can be left.
        """
        table: list[dict[str, Any]] = []
        narrow: list[Proposal] = []
        broad: dict[tuple[str, ...], list[Proposal]] = {}
        most, shelf = _MOST_ROLES, self._shelf
        reason = "No formula fitted its grown instances and passed the tests."
        shelf.keep(seed.polytope)
        shelf.allowance = shelf.work + _WORK_A_TURN
        for reading in found:
            forms = tuple(role.form + role.marks for role in reading.roles if role.form in CHAINS)
            if forms in broad or reading.complexity[0] > most:
                continue
            for grower, samples, bounds in self._growths(reading):
                table = table or _table(samples)
                offer = partial(self._offered, seed=seed)
                made = list(offers(grower, samples, offer, bounds=bounds))
                narrow = narrow or [proposal for _, proposal in made]
                if any(_grows(fit) for fit, _ in made):
                    broad[forms], most = [own for _, own in made], reading.complexity[0]
                    break
                if not broad:
                    yield narrow or Unfitted(seed, reason, table), False
                    shelf.allowance = shelf.work + _WORK_A_TURN
            if () in broad or (broad and shelf.is_spent):
                break
        every = [*chain.from_iterable(broad.values())]
        yield every or narrow or Unfitted(seed, reason, table), True


def _grows(fit: Fit) -> bool:
    """Say whether each chain of a fit takes several sizes, and if it has none, some set."""
    roles = fit.pattern.roles
    if chains := {role.size for role in roles if role.form in CHAINS}:
        return chains <= fit.varied
    return any(role.size in fit.varied for role in roles if role.form == "set")


def _plain_readings(seed: Seed) -> list[Reading]:
    found = readings(seed.polytope.instance, seed.row, seed.polytope.points.equations)
    plain = (r for r in found if r.complexity[0] <= _MOST_ROLES and r.complexity[2] <= _MOST_TERMS)
    return list(islice(plain, _MOST_READINGS))


def _difficulty(reading: Reading) -> tuple[int, ...]:
    """Return what puts the likelier reading first. A chain counts as three roles."""
    roles, refined, *terms = reading.complexity
    return roles + refined + 2 * sum(role.form in CHAINS for role in reading.roles), *terms


def _seeds(subject: Result | Census | Instance, row: object) -> Iterator[Seed]:
    if isinstance(subject, Census):
        entries = subject.entries("incomplete")
        polytopes = ((Polytope(entry.instance), entry.orbits) for entry in entries)
        every = (
            Seed(p, o.inequality, o.size)
            for p, own in polytopes
            for o in own
            if o.status == "unexplained"
        )
        yield from islice(every, _MOST_CENSUS_FACETS)
    elif row is not None:
        polytope = subject.polytope if isinstance(subject, Result) else Polytope(subject)
        given = row_of(row, polytope.instance)
        if not isinstance(given, Inequality) or not polytope.points.is_facet(given):
            raise InputError(f"'{row}' is no facet; `facetlab check` finds one that contains it.")
        yield Seed(polytope, given)
    elif isinstance(subject, Result):
        orbits = (orbit for orbit in subject.orbits if orbit.status == "unexplained")
        yield from (Seed(subject.polytope, orbit.inequality, orbit.size) for orbit in orbits)
    else:
        raise InputError(
            f"Found {subject!r}; expected a result, a census, or an instance and a row."
        )


def _model(subject: Result | Census | Instance) -> Model:
    if isinstance(subject, Census):
        return get_model(subject.model)
    instance = subject.instance if isinstance(subject, Result) else subject
    if not isinstance(instance, Instance):
        raise InputError(
            f"Found {subject!r}; expected a result, a census, or an instance and a row."
        )
    if not all(variable.symbol for variable in instance.variables):
        raise InputError(
            "A file holds one instance, which cannot be grown; write it as a model with index sets."
        )
    return instance.model


def generalise(
    subject: Result | Census | Instance,
    row: str | Inequality | Orbit | None = None,
    *,
    tries: int = DEFAULT_TRIES,
    budget: int = DEFAULT_BUDGET,
) -> Generalisation:
    """Propose families for the unexplained facets of a result or a census, or for one facet.

    The `tries` plainest facets that no earlier proposal holds are grown, by turns and within a
    bound on the work. Every proposal is a conjecture: it has passed tests on larger instances, and
    has no proof.

    >>> import facetlab
    >>> star = facetlab.instance("connected-subgraph", "star:4")
    >>> generalise(star, "y[1] + y[2] + y[3] - 2 y[0] <= 1").families[0].formula
    'y(B) - (|B| - 1) y(A) <= 1'
    """
    model = _model(subject)
    seeds, proposer = list(_seeds(subject, row)), _Proposer(model, budget)
    held: list[_Held] = []
    # What has been found for each seed that no finished search holds.
    answers: dict[int, list[Proposal] | Unfitted] = {}

    def hold(at: int, proposals: Iterable[Proposal]) -> None:
        for own in proposals:
            holds = {i for i, seed in enumerate(seeds) if _member(own.family, seed, budget)}
            held.append(_Held(own, holds, at))

    with limits.stoppable() as stop:
        read = {}
        for at, seed in enumerate(seeds):
            progress.report("reading facets", at, len(seeds))
            if found := _plain_readings(seed):
                read[at] = found
            else:
                answers[at] = Unfitted(seed, "It cannot be read in a few roles.")
        # The searches take turns, so that a hard facet does not keep an easy one waiting.
        order = sorted(read, key=lambda at: (_difficulty(read[at][0]), -seeds[at].size))
        turns = deque((at, proposer.search(seeds[at], read[at])) for at in order)
        most_work, begun = _MOST_WORK + _WORK_A_TURN * max(0, tries - DEFAULT_TRIES), set[int]()
        while turns and proposer.work <= most_work:
            at, search = turns.popleft()
            if any(at in own.seeds for own in held) or len(begun | {at}) > tries:
                continue
            begun.add(at)
            progress.report("growing facets", len(begun) - 1, min(tries, len(read)))
            answer, is_final = next(search)
            answers[at] = answer
            if not is_final:
                turns.append((at, search))
            elif not isinstance(answer, Unfitted):
                del answers[at]
                hold(at, answer)
        for at, answer in answers.items():
            if not isinstance(answer, Unfitted) and not any(at in own.seeds for own in held):
                hold(at, answer)
    left = {at: answer for at, answer in answers.items() if isinstance(answer, Unfitted)}
    reason = stop.reason or "It was not grown; raise --tries."
    unheld = sorted(set(range(len(seeds))).difference(*(own.seeds for own in held)))
    return Generalisation(
        model,
        tuple(_ranked(model, held, seeds)),
        tuple(left.get(at) or Unfitted(seeds[at], reason) for at in unheld),
        sum(seed.size for seed in seeds),
    )


def _ranked(model: Model, held: Sequence[_Held], seeds: Sequence[Seed]) -> Iterator[Proposal]:
    """Yield the proposals by the facets that they hold, without those that are cases of another."""
    taken = {family.name for family in (*model.families, *model.added_families)}
    names = (
        name for i in range(1, len(taken) + len(held) + 1) if (name := f"pattern-{i}") not in taken
    )
    kept: list[_Held] = []
    for entry in sorted(held, key=lambda entry: -sum(seeds[at].size for at in entry.seeds)):
        proposal, own, origin = entry
        # Two that grew from one seed differ on larger instances.
        if not any(own <= other.seeds and origin != other.origin for other in kept):
            kept.append(entry)
            family = PatternFamily(next(names), proposal.pattern)
            facets = sum(seeds[at].size for at in own)
            yield replace(
                proposal,
                family=family,
                example=replace(proposal.example, family=family),
                facets=facets,
            )
