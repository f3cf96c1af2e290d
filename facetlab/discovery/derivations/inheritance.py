"""The search for a facet's core: the smallest instance from which it is inherited.

Every smaller instance is brought into a canonical form with its facet, so that equal cores are
equal objects, and each is searched once.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from heapq import heappop, heappush

from facetlab.classify.matching import classify_facet
from facetlab.classify.result import Orbit
from facetlab.core import notation
from facetlab.core.instance import Instance
from facetlab.core.minors import Minor
from facetlab.core.polytope import polytope_of
from facetlab.core.structure import Relabelling, Tuples
from facetlab.discovery.derivations.reductions import reductions, switchings
from facetlab.errors import InputError
from facetlab.evidence.reduction import Reduction, Spanning, model_minors
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Inequality, Number
from facetlab.graphs.isomorphism import canonical_labelling
from facetlab.json_types import JsonObject

# What trying every reduction of one facet counts as, against the budget.
_STEPS_PER_FACET = 5_000

# A canonical instance, and the normal form of one of its facets.
Reached = tuple[Instance, Inequality]

#: The elements, the tuples and the parameters in all; then the structure, the data and the row.
CoreKey = tuple[int, int, Number, tuple[int, ...], tuple[Tuples, ...], str, Inequality]


@dataclass(frozen=True)
class Step:
    """A reduction, the facet's row that it is applied to, and the row that it gives."""

    reduction: Reduction
    before: Inequality
    after: Inequality

    def to_json(self) -> JsonObject:
        """Return the step's part of a certificate."""
        return self.reduction.to_json() | {"before": self.before.to_json()}


@dataclass(frozen=True)
class Core:
    """A facet of a canonical instance, and the steps to it: none if a facet is its own core."""

    facet: Orbit
    steps: tuple[Step, ...]
    #: False if the search was cut short, so that a smaller core may exist.
    exhaustive: bool = True

    @property
    def key(self) -> CoreKey:
        """What tells cores apart, and orders them by size."""
        return _key(self.facet.instance, self.facet.inequality)


def _orbit(instance: Instance, row: Inequality) -> dict[Inequality, Relabelling]:
    """Return the normal form of each image of a facet under the structure's symmetries."""
    polytope = polytope_of(instance)
    group, form = polytope.group, polytope.points.normal_form
    found: dict[Inequality, Relabelling] = {
        form(row): {name: tuple(instance[name]) for name in instance.structure.sets}
    }
    queue = list(found)
    for current in queue:
        for on_indices, on_variables in zip(group.on_indices, group.on_variables, strict=False):
            image = form(current.permuted(on_variables))
            if image not in found:
                found[image] = {
                    name: tuple(on_indices[name][i] for i in numbers)
                    for name, numbers in found[current].items()
                }
                queue.append(image)
    return found


@lru_cache(maxsize=4096)
def least_form(instance: Instance, row: Inequality) -> Inequality:
    """Return what a core's facet shares with its images under the symmetries that a model adds."""
    polytope = polytope_of(instance)
    group, form = polytope.group, polytope.points.normal_form
    found, queue = {form(row)}, [form(row)]
    for current in queue if len(group.on_variables) > len(group.on_indices) else ():
        images = {form(current.permuted(generator)) for generator in group.on_variables}
        queue += images - found
        found |= images
    return min(found)


def _key(instance: Instance, row: Inequality) -> CoreKey:
    structure = instance.structure
    parameters = sum(
        p.size(v) for p, v in zip(instance.model.parameters, instance.values, strict=True)
    )
    values = [sorted(value) if isinstance(value, frozenset) else value for value in instance.values]
    sizes, tuples = tuple(map(len, structure.sets.values())), tuple(structure.tuples.values())
    smallness = sum(sizes), sum(map(len, tuples)), parameters
    return *smallness, sizes, tuples, repr(values), least_form(instance, row)


@lru_cache(maxsize=8192)
def _canonical(reduction: Reduction) -> Reduction:
    smaller, graph = reduction.smaller, reduction.smaller.incidence
    numbers = smaller.structure.relabelling(canonical_labelling(graph.edges, graph.colours))
    return reduction.renumbered(numbers, smaller.renumbered(numbers))


def generators_of(points: PointSet) -> Spanning:
    """Return a polyhedron as a step is checked on it."""
    return Spanning(frozenset(points), points.rays)


@lru_cache(maxsize=4096)
def _generators(instance: Instance) -> Spanning:
    return generators_of(polytope_of(instance).points)


def _step(reduction: Reduction, row: Inequality, larger: Spanning) -> Step | None:
    """Return a reduction onto the canonical form, if the facet is inherited along it."""
    try:
        if reduction.row(row) is None:
            return None
        reduction = _canonical(reduction)
        smaller, after = reduction.smaller, reduction.row(row)
        if after is None or not polytope_of(smaller).points.is_facet(after):
            return None
        if not reduction.fits(larger, _generators(smaller)):
            return None
        images = _orbit(smaller, after)
    except InputError:  # A user's model may refuse an instance that the user never asked for.
        return None
    if len(images) > 1:
        reduction = reduction.renumbered(images[min(images)], smaller)
    return Step(reduction, row, reduction.row(row) or after)


@lru_cache(maxsize=65_536)
def classified(instance: Instance, form: Inequality, budget: int) -> Orbit:
    """Return the families of a small instance's facet, given by its normal form."""
    polytope = polytope_of(instance)
    equations = notation.readable_equations(polytope.points, instance.model.equations(instance))
    return classify_facet(polytope, form, equations=equations, budget=budget, every=False)


def _reached(step: Step) -> Reached:
    smaller = step.reduction.smaller
    return smaller, polytope_of(smaller).points.normal_form(step.after)


def _is_bound(facet: Orbit) -> bool:
    return any(member.family.trivial for member in facet.families)


def _preference(facet: Orbit) -> tuple[bool, tuple[int, int, Number], bool, CoreKey]:
    key = _key(facet.instance, facet.inequality)
    return _is_bound(facet), key[:3], not facet.families, key


def _next_steps(facet: Orbit, points: Spanning, budget: int) -> list[tuple[Step, Reached]]:
    """Return the steps from a facet, each with where it leads."""

    def taken(candidates: Iterable[Reduction]) -> list[tuple[Step, Reached]]:
        steps = (_step(reduction, facet.inequality, points) for reduction in candidates)
        return [(step, _reached(step)) for step in steps if step]

    # A switching keeps the size, and the other steps commute with it, so the best one is enough.
    switched = taken(switchings(facet.instance, points))
    switched.sort(key=lambda pair: _preference(classified(*pair[1], budget)))
    return taken(reductions(facet.instance, facet.inequality)) + switched[:1]


@lru_cache(maxsize=65_536)
def _cached_steps(facet: Orbit, budget: int) -> list[tuple[Step, Reached]]:
    return _next_steps(facet, _generators(facet.instance), budget)


def find_core(facet: Orbit, points: Spanning, budget: int) -> Core:
    """Return the smallest instance from which a facet is inherited, or its own canonical form.

    The smallest facet reached is always reduced next, so a search that is cut short has gone deep.
    It does not go past a facet that one of the model's families explains, and a bound is no core.
    """
    instance = facet.instance
    if next(model_minors(instance), None) is None:
        return Core(facet, ())
    itself = Reduction.onto(Minor.unchanged(instance))
    renumbering = _step(itself, facet.inequality, points)
    if renumbering is None:
        # The model depends on the elements' order, so its structure does not reduce it.
        return Core(facet, ())
    seen = {_reached(renumbering)}
    cores = [Core(classified(*_reached(renumbering), budget), ())]
    waiting: list[tuple[CoreKey, Reached, tuple[Step, ...]]] = []
    steps, path = _next_steps(facet, points, budget), cores[0].steps
    while True:
        for step, reached in steps:
            if reached not in seen:
                seen.add(reached)
                heappush(waiting, (_key(*reached), reached, (*path, step)))
        if not waiting or len(cores) * _STEPS_PER_FACET > budget:
            best = min(cores, key=lambda core: _preference(core.facet))
            return replace(best, exhaustive=not waiting)
        _, reached, path = heappop(waiting)
        current = classified(*reached, budget)
        cores.append(Core(current, path))
        steps = [] if current.families else _cached_steps(current, budget)
