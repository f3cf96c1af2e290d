"""Matching facets to families."""

import functools
from collections.abc import Iterable, Sequence
from contextlib import nullcontext
from copy import copy
from math import inf
from typing import Any

from facetlab.classify.result import Orbit, Result
from facetlab.classify.sharing import Entry, SharedOrbits
from facetlab.core import notation
from facetlab.core.family import DEFAULT_BUDGET, Budget, Family, Member, SearchCut
from facetlab.core.polytope import Facet, Polytope
from facetlab.errors import FacetlabError, InputError
from facetlab.geometry.forms import bulk, nonnegative_form, sparse_form
from facetlab.geometry.hull import orbit
from facetlab.geometry.rows import Equation, Inequality
from facetlab.runtime import limits, progress
from facetlab.runtime.garbage import seldom_collected

# The budget of the searches that are still made after a limit.
_SHORT = 500
# On a large polytope, listing a family's members takes far longer than the verdict did. So a facet
# that is explained already is compared with only so many of them.
_WIDE, _IDLE = 40, 3_000


def _confirm(facet: Facet, member: Member) -> None:
    """Check a member against every point, whatever its recogniser relied on."""
    points = facet.polytope.points
    slacks = points.slacks(member.inequality)
    same_row = member.inequality == facet.inequality
    if slacks.min() < 0 or not (
        same_row or ((slacks == 0) == points.tight(facet.inequality)).all()
    ):
        raise FacetlabError(f"The family {member.name} gave a witness for another face: {member}.")


def memberships(
    facet: Facet, families: Iterable[Family], *, budget: int = DEFAULT_BUDGET, every: bool = True
) -> tuple[tuple[Member, ...], tuple[str, ...]]:
    """Return a member of each family that defines the facet, and the families left undecided."""
    found, unfinished = list[Member](), list[str]()
    is_large = not facet.polytope.holds_points and len(facet.inequality.coefficients) > _WIDE
    for family in families:
        is_idle = is_large and bool(found) and type(family).candidates is Family.candidates
        try:
            member = family.recognise(facet, Budget(min(budget, _IDLE) if is_idle else budget))
        except SearchCut:
            unfinished.append(family.name)
            continue
        if member is not None:
            # Without the points, equal normal forms already show that the slacks are proportional.
            if facet.polytope.holds_points and not (
                found and found[-1].inequality == member.inequality
            ):
                _confirm(facet, member)
            found.append(member)
            if not every:
                break
    return tuple(found), tuple(unfinished)


def readable_form(facet: Facet, row: Inequality, equations: Sequence[Equation]) -> Inequality:
    """Return a facet in its model's form, or else the sparsest non-negative or a sparse one."""
    instance, sparse = facet.instance, sparse_form(row, equations)
    own: object = instance.model.normal_form(instance, sparse)
    if own is None:
        return nonnegative_form(sparse, equations) or sparse
    if not isinstance(own, Inequality) or not (own is sparse or facet.is_defined_by(own)):
        names = instance.variable_names
        found = notation.written(own, names) if isinstance(own, Inequality) else repr(own)
        raise InputError(
            f"The normal form of the model {instance.model.name} turns "
            f"{notation.written(sparse, names)} into {found}, which is not the same facet."
        )
    return own


def classify_facet(
    polytope: Polytope,
    inequality: Inequality,
    *,
    size: int = 1,
    equations: Sequence[Equation] = (),
    budget: int = DEFAULT_BUDGET,
    added: bool = True,
    every: bool = True,
) -> Orbit:
    """Return a facet's families. Without one, its row is made readable by the equations."""
    model, facet = polytope.instance.model, polytope.facet(inequality)
    found, unfinished = memberships(facet, model.families, budget=budget, every=every)
    beside, also_unfinished = memberships(
        facet, model.added_families if added and not found else (), budget=budget
    )
    return Orbit(
        instance=polytope.instance,
        inequality=found[0].inequality if found else readable_form(facet, inequality, equations),
        size=size,
        status="explained" if found else "undecided" if unfinished else "unexplained",
        families=found,
        added_families=beside,
        unfinished=unfinished + also_unfinished,
    )


def _orbit(polytope: Polytope, entry: Entry, **choices: Any) -> Orbit:
    return classify_facet(polytope, entry[0], size=entry[1], **choices)


def _some_orbits(polytope: Polytope) -> list[tuple[Inequality, int]]:
    """Return the orbits that can be found in a moment, when there was no time for all of them."""
    found: dict[Inequality, int] = {}
    with limits.overtime(), limits.stoppable():
        for row, _ in polytope.hull.representatives():
            limits.poll()
            members = orbit(polytope.points, row, polytope.group.on_variables)
            found[members[0]] = len(members)
    return list(found.items())


def _after_a_stop(polytope: Polytope, waiting: Sequence[tuple[Inequality, int]]) -> list[Orbit]:
    """Return orbits as undecided, but for those whose family a short search finds."""
    families = polytope.instance.model.families
    # A search that was stopped may have left its tables half built, and a copy has none.
    polytope, found = copy(polytope), {}
    with limits.overtime(limits.OVERTIME / 2), limits.stoppable():
        for row, _ in sorted(waiting, key=lambda entry: _weight(entry[0])):
            limits.poll()
            found[row] = memberships(polytope.facet(row), families, budget=_SHORT, every=False)[0]
    orbits = []
    for row, size in waiting:
        members = found.get(row, ())
        orbits.append(
            Orbit(
                instance=polytope.instance,
                inequality=members[0].inequality if members else row,
                size=size,
                status="explained" if members else "undecided",
                families=members,
                unfinished=tuple(f.name for f in families if not members or f != members[0].family),
            )
        )
    return orbits


def _weight(row: Inequality) -> tuple[int, int]:
    terms, size = bulk(row)
    return terms, size - abs(row.rhs)


@seldom_collected()
def classify(
    polytope: Polytope,
    *,
    budget: int = DEFAULT_BUDGET,
    added: bool = True,
    every: bool = True,
    partial: bool = False,
    cores: int = 1,
) -> Result:
    """Return a polytope's facets by orbit and family.

    `budget` bounds the steps of each family's search on each facet. Without `added`, only the
    families that count are tried. Without `every`, a facet lists only the first that it is in.
    With `partial`, a limit of time or memory leaves the remaining orbits undecided, and is an error
    only while the points and their symmetries are unknown. A long run uses so many `cores`.
    """
    instance = polytope.instance
    model = instance.model
    with limits.overtime(limits.OVERTIME if partial else -inf):
        stated = tuple(model.equations(instance))
        equations = notation.readable_equations(polytope.points, stated)
        generators = polytope.group.on_variables
        warnings = tuple(model.broken_assumptions(instance)) + tuple(
            f"The model's equation {notation.written(row, instance.variable_names)} does not hold "
            "on its points, and is left out."
            for row in stated
            if row not in equations and not polytope.points.tight(row).all()
        )
    hull, representatives = polytope.hull, None
    orbits: list[Orbit] = []
    with limits.stoppable() if partial else nullcontext(limits.Stop()) as stop:
        progress.tell("sorting facets into orbits")
        with limits.overtime(limits.OVERTIME if partial else -inf):
            representatives = hull.orbits(generators) if hull.facet_count else []
        work = functools.partial(
            _orbit, equations=equations, budget=budget, added=added, every=every
        )
        with SharedOrbits(polytope, representatives, work, cores) as shared:
            progress.report("classifying orbits", 0, len(representatives))
            for found in shared:
                orbits.append(found)
                if len(orbits) < len(representatives):
                    progress.report("classifying orbits", len(orbits), len(representatives))
    if stop.reason is not None:
        waiting = _some_orbits(polytope) if representatives is None else representatives
        orbits += _after_a_stop(polytope, waiting[len(orbits) :])
        polytope = copy(polytope)
    names = [*(family.name for family in model.families), "undecided", "unexplained"]

    def place(entry: Orbit) -> tuple[int, int, int, Inequality]:
        return names.index(entry.counted_under), *_weight(entry.inequality), entry.inequality

    return Result(
        instance=instance,
        equations=equations,
        orbits=tuple(sorted(orbits, key=place)),
        warnings=warnings,
        stopped=hull.stopped or stop.reason,
        polytope=polytope,
    )
