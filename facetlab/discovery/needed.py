"""The facets that an objective needs, found without a hull.

The relaxation's optimum is cut off by a facet, that facet's whole orbit is added, and so on until
the bound is the optimum over the points. Orbits that the final bound does not need are dropped.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import islice

import numpy as np

from facetlab.classify.result import Orbit
from facetlab.core.family import DEFAULT_BUDGET
from facetlab.core.file_models.point_list import PointList
from facetlab.core.instance import Instance
from facetlab.core.objective import Objective
from facetlab.core.polytope import Limits
from facetlab.discovery.gaps import seeded_objectives
from facetlab.discovery.needs import Closing, Need, NeededFacets
from facetlab.discovery.tightening import Bound, Images, LazyRelaxation
from facetlab.errors import InputError, LimitError
from facetlab.evidence.cutting import cutting_facet
from facetlab.evidence.optimum import objective_of, with_objective
from facetlab.evidence.scanning import Grounds, Scan, answered
from facetlab.formats.instances import InstanceLike, given_instance
from facetlab.formats.objectives import Given
from facetlab.geometry import faces
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Inequality, Number, dot
from facetlab.geometry.source import UnboundedError, UndecidedError
from facetlab.geometry.symmetry.variables import Action
from facetlab.runtime import limits as quotas, progress
from facetlab.solving.facts import Fact
from facetlab.solving.oracle import Oracle

#: An orbit is listed up to so many facets.
MOST_IMAGES = 20_000
# A sample in which no objective has a gap shows nothing, and is extended by up to so many.
_FURTHER_DRAWS = 30


@dataclass
class _Goal:
    """One objective, as a maximum, with the orbits that its bound rests on so far."""

    objective: Objective
    gains: Sequence[Number]
    optimum: Number
    relaxation: Number | None
    bound: Bound

    @property
    def cap(self) -> list[Inequality]:
        """A row far beyond the optimum, which gives an unbounded relaxation a point to cut off."""
        far = self.optimum + 100 * sum(max(a, -a) for a in (self.optimum, *self.gains))
        return [Inequality(self.gains, far)] * (self.relaxation is None)

    def closing(self) -> Closing:
        sign, constant = 1 if self.objective.sense == "max" else -1, self.objective.constant
        is_finite = all(row.slack(self.bound.point) for row in self.cap if self.bound.point)
        loose, reached = (
            None if value is None else sign * value + constant
            for value in (self.relaxation, self.bound.value if is_finite else None)
        )
        return Closing(self.objective, loose, reached, sign * self.optimum + constant)


class _FoundOrbits:
    """The orbits found on one source, which all objectives share."""

    def __init__(self, scan: Scan) -> None:
        self._scan, self._source = scan, scan.source
        instance = scan.instance
        if not len(self._source.basis):
            raise InputError("The instance has no feasible point, and so no optimum.")
        is_list = isinstance(instance.model, PointList)
        self.relaxation = LazyRelaxation(
            instance, None if is_list else instance.model.formulation(instance)
        )
        self._orbits: list[Images] = []
        self.goals: list[_Goal] = []

    @cached_property
    def _action(self) -> Action:
        return Action(self._source.basis, self._scan.polytope.group.on_variables)

    def _maximum(self, goal: _Goal, orbits: Sequence[Images]) -> Bound:
        return self.relaxation.maximum(goal.gains, orbits, also=[*self._scan.equations, *goal.cap])

    def start(self, objective: Objective) -> _Goal:
        """Find an objective's optimum and its relaxation's bound."""
        gains = [a if objective.sense == "max" else -a for a in objective.coefficients]
        best = self._source.best(gains)
        assert best is not None
        bound = self.relaxation.maximum(gains)
        self.goals.append(_Goal(objective, gains, dot(gains, best), bound.value, bound))
        return self.goals[-1]

    def _orbit_of(self, facet: Inequality) -> Images:
        form = self._source.basis.normal_form(facet)
        members, whole = self._action.some_images(form, MOST_IMAGES)
        found = Images(facet, members, whole, {form: None})
        for other in (other for other in self._orbits if not (whole or other.whole)):
            if self._action.least(members[:1]) == self._action.least(other.members[:1]):
                other.members = np.vstack([other.members, members[:1]])
                other.active[form] = None
                return other
        self._orbits.append(found)
        return found

    def tighten(self, goal: _Goal) -> None:
        """Add facets until the bound is the optimum, and then drop those that it does not need."""
        for orbit in self._orbits:
            orbit.active = {}
        while (bound := self._maximum(goal, self._orbits)).value != goal.optimum:
            if bound.value is None or bound.value < goal.optimum:
                raise InputError(
                    f"The relaxation or a symmetry of the model {self._scan.instance.model.name} "
                    "cuts off one of its points."
                )
            goal.bound = bound
            progress.report("facets found", len(self._orbits))
            found = cutting_facet(self._scan, bound.point) or faces.separate(
                self._source, bound.point
            )
            assert isinstance(found, Inequality)
            self._orbit_of(found)
        goal.bound = bound
        for orbit in reversed(bound.binding):
            if orbit in goal.bound.binding:
                without = self._maximum(goal, [o for o in goal.bound.binding if o is not orbit])
                goal.bound = without if without.value == goal.optimum else goal.bound

    def share(self, goals: Sequence[_Goal], orbits: Sequence[Images]) -> Fraction | None:
        """Return the mean share of the objectives' gaps that the equations and orbits close."""
        known = [
            Fraction(goal.relaxation - value, goal.relaxation - goal.optimum)
            for goal in goals
            if goal.relaxation is not None and goal.relaxation != goal.optimum
            if (value := self._maximum(goal, orbits).value) is not None
        ]
        return Fraction(sum(known), len(known)) if known else None


def _objectives(instance: Instance, sample: int | None, seed: int) -> Iterator[Objective]:
    if sample is None:
        return iter([objective_of(instance)])
    # On an unbounded set, most draws have no optimum and are passed over.
    draws = islice(seeded_objectives(len(instance.variables), seed), 200 * sample)
    return (Objective("max", gains) for gains in draws)


def _facts(scan: Scan, goals: Sequence[_Goal], orbits: Iterable[Orbit]) -> list[Fact]:
    """Return what has to be proved of some facets and optima."""
    # Valid facets that reach an optimum prove it, if their images are sure to be valid too.
    formulation = scan.source.formulation if isinstance(scan.source, Oracle) else None
    is_implied = formulation is not None and formulation.is_definition
    open_ = (goal for goal in goals if not (is_implied and goal.bound.value == goal.optimum))
    return [
        *(Fact(orbit.inequality) for orbit in orbits),
        *(Fact(Inequality(goal.gains, goal.optimum)) for goal in open_),
    ]


def _unclassified(instance: Instance, row: Inequality) -> Orbit:
    names = tuple(family.name for family in instance.model.families)
    return Orbit(
        instance=instance, inequality=row, size=1, status="undecided", families=(), unfinished=names
    )


def _needed(scan: Scan, sample: int | None, seed: int, budget: int) -> NeededFacets:
    search, instance, doubt = _FoundOrbits(scan), scan.instance, None
    group, equations, goals = scan.polytope.group, scan.equations, search.goals
    with quotas.reserving(0.25), quotas.stoppable() as stop:
        try:
            for objective in _objectives(instance, sample, seed):
                with suppress(*[UnboundedError] * (sample is not None)):
                    search.tighten(search.start(objective))
                has_gap = any(goal.relaxation != goal.optimum for goal in goals)
                if sample is not None and len(goals) >= sample + (0 if has_gap else _FURTHER_DRAWS):
                    break
        except UndecidedError as error:
            doubt = f"A further facet is undecided. {error}"
    if not goals:
        raise LimitError(stop.reason or doubt or "No seeded objective has an optimum.")
    users = {
        orbit: [goal for goal in goals if orbit in goal.bound.binding]
        for goal in goals
        for orbit in goal.bound.binding
    }
    # A limit may end the next block at any line, and what it leaves out is then unknown.
    shares: dict[Images | None, Fraction | None] = {}
    orbits: dict[Images, Orbit] = {}
    tight: dict[Images, PointSet] = {}
    is_listed = scan.source.count is not None
    grounds = scan.grounds(()) if is_listed else Grounds.unproved()
    with quotas.overtime(), quotas.stoppable() as late:
        shares[None] = search.share(goals, [])
        for images, needing in users.items():
            shares[images] = search.share(needing, [images])
        for images in users:
            orbits[images] = scan.classified(images.row, budget)
            tight[images] = scan.source.known_span([images.row])
        grounds = scan.grounds(_facts(scan, goals, orbits.values()))

    def need(images: Images) -> Need:
        orbit = orbits.get(images) or _unclassified(instance, images.row)
        orbit = replace(orbit, size=len(images.members))
        return Need(orbit, images.whole, len(users[images]), shares.get(images))

    ranked = sorted(users, key=lambda images: (-len(users[images]), -(shares.get(images) or 0)))
    return NeededFacets(
        instance=instance,
        dimension=scan.source.basis.dimension,
        equations=equations,
        group=group,
        needs=tuple(map(need, ranked)),
        objectives=tuple(goal.closing() for goal in goals),
        is_sample=sample is not None,
        relaxed_by=search.relaxation.name,
        closed_by_equations=shares.get(None),
        stopped=stop.reason or doubt or late.reason,
        _grounds=grounds,
        _images=tuple(ranked),
        _tight=tuple(tight[images] for images in ranked if images in tight),
    )


def needed_facets(
    instance: InstanceLike,
    *,
    maximise: Given | None = None,
    minimise: Given | None = None,
    sample: int | None = None,
    seed: int = 0,
    oracle: bool | None = None,
    budget: int = DEFAULT_BUDGET,
    limits: Limits | None = None,
) -> NeededFacets:
    """Return the facets that bring the relaxation's bound to the instance's optimum.

    With `sample`, so many seeded objectives take the place of the instance's own. No hull is
    computed, and the answer is never a complete description.

    >>> import facetlab
    >>> star = facetlab.instance("connected-subgraph", "star:4")
    >>> found = needed_facets(star, maximise=[-2, 1, 1, 1])
    >>> found.relaxation, found.reached, found.optimum, found.orbits
    (Fraction(3, 2), 1, 1, (<y[1] + y[2] + y[3] - 2 y[0] <= 1: indegree, 1 facet>,))
    """
    instance = with_objective(given_instance(instance), maximise, minimise)
    quotas.check_positive("sample", sample)
    if sample is None:
        objective_of(instance)
    elif maximise is not None or minimise is not None:
        raise InputError("A sample draws its own objectives; give one or the other.")
    question = partial(_needed, sample=sample, seed=seed, budget=budget)
    try:
        return answered(question, instance, limits=limits, oracle=oracle)
    except UndecidedError as error:
        raise LimitError(f"The polytope's dimension is undecided. {error}") from None
