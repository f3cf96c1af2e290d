"""The family of a pattern: generator, recogniser and separation all follow from its data."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice, zip_longest
from random import Random
from typing import Any, TypeVar

import numpy as np

from facetlab.claims import Conjecture, Trial, graph_range, holds
from facetlab.claims.ranges import Range
from facetlab.claims.truth import points_of
from facetlab.core.family import Budget, Family, Floats, Member, SearchCut
from facetlab.core.instance import Instance
from facetlab.core.kinds import Element, Record, Subset
from facetlab.core.model import Model
from facetlab.core.polytope import Facet
from facetlab.core.witness import Shape, Witness, frozen
from facetlab.discovery.patterns import wording
from facetlab.discovery.patterns.formulas import formula
from facetlab.discovery.patterns.pattern import Pattern
from facetlab.discovery.patterns.placing import Placer
from facetlab.discovery.patterns.reading import symmetric_forms
from facetlab.discovery.patterns.roles import (
    Layout,
    Placement,
    Role,
    measures,
    members_of,
    variable_groups,
)
from facetlab.errors import InputError
from facetlab.geometry.forms import nonnegative_form, sparse_form
from facetlab.geometry.rows import Inequality
from facetlab.wording import listed

_MEMBERS_TRIED, _STEPS_TO_TRY, _RESTARTS = 40, 1200, 8
_CLIMBS, _MOVES, _STEPS_TO_START = 12, 60, 3000


T = TypeVar("T")


def _by_place(role: Role) -> bool:
    """Say whether a witness lists each place of a role apart."""
    return role.form == "parts" or len(set(role.of)) > 1


def _shapes(role: Role) -> dict[str, Shape]:
    """Return the entries that a role has in a witness."""
    if _by_place(role):
        return {
            place: ("node" if over == "nodes" else Element(over),) for place, over in role.places
        }
    on_nodes = role.over == "nodes"
    subset: Shape = "nodes" if on_nodes else Subset(role.over)
    own = subset
    if role.form == "element":
        own = "node" if on_nodes else Element(role.over)
    elif role.form in ("path", "cycle"):
        own = "path" if on_nodes else (Element(role.over),)
    return {role.name: own} | ({role.marks: subset} if role.marks else {})


class PatternFamily(Family):
    """A conjectured family that is given as data, as `facetlab generalise` writes it.

    docs/generalising.md describes the keys of `pattern`.

    >>> import facetlab
    >>> cliques = PatternFamily("clique", {
    ...     "roles": {"K": {"form": "set", "of": "nodes"}, "R": {"form": "rest", "of": "nodes"}},
    ...     "tuples": {"edges[K,K]": True}, "terms": {"y[K]": "1"}, "rhs": "1",
    ...     "valid_if": "|K| >= 2",
    ... })
    >>> cliques.formula, list(cliques.generate(facetlab.instance("connected-subgraph", "a-b")))
    ('y(K) <= 1', [<clique inequality with witness {'K': ['a', 'b']}>])
    """

    source = "Conjectured by facetlab generalise"
    separation = "heuristic"

    def __init__(self, name: str, pattern: Mapping[str, Any]) -> None:
        self.name, self._pattern = name, Pattern.from_json(pattern)
        self.formula = wording.plain_formula(self._pattern)
        self.latex = wording.latex_formula(self._pattern)
        #: What is conjectured, in words.
        self.statement = wording.statement(self._pattern)
        self._roles = [role for role in self._pattern.roles if role.form != "rest"]
        self.shape = Record(dict(entry for role in self._roles for entry in _shapes(role).items()))

    def _checked(self, instance: Instance) -> Pattern:
        pattern, parameters = self._pattern, instance.parameters
        needed = {name for text in pattern.formulas() for name in formula(text).measures}
        missing = {name for name in (*needed, *pattern.data) if name.isidentifier()} - {*parameters}
        sets = {p.name: p.over for p in instance.model.parameters if p.form == "values"}
        missing |= pattern.element_data - sets.keys()
        missing |= {
            f"{name}({role.name})"
            for name in pattern.summed & sets.keys()
            for role in pattern.roles
            if sets[name] not in role.of
        } & needed
        places = dict(entry for role in pattern.roles for entry in role.places)
        for text in pattern.factors.values():
            name, _, place = text.partition("[")
            missing |= {text} if sets.get(name) != places[place.strip(".]")] else set()
        missing |= {role.over for role in pattern.roles} ^ instance.structure.sets.keys()
        if missing:
            raise InputError(
                f"The family {self.name} does not suit the model {instance.model.name}: "
                f"only one of them has {listed(sorted(missing))}."
            )
        return pattern

    def _row(self, instance: Instance, placement: Placement) -> Inequality | None:
        """Return the row of a placement whose sizes meet the conditions."""
        pattern = self._pattern
        sizes = measures(pattern.roles, placement, instance, pattern.summed)
        if not formula(pattern.valid_if)(sizes):
            return None
        return pattern.row(instance, Layout.of(pattern.roles, placement, instance.structure), sizes)

    def _witness(self, placement: Placement) -> Witness:
        found: dict[str, int | Sequence[int]] = {}
        for role in self._roles:
            own = placement[role.name]
            if _by_place(role):
                found |= {role.place(at): own[at :: len(role.of)] for at in range(len(role.of))}
            else:
                found[role.name] = own[0] if role.form == "element" else own
                found |= {role.marks: placement[role.marks]} if role.marks else {}
        return found

    def _placement(self, witness: Witness) -> dict[str, list[int]]:
        found = {}
        for role in self._roles:
            if _by_place(role):
                columns = [witness[place] for place, _ in role.places]
                found[role.name] = list(chain.from_iterable(zip(*columns, strict=False)))
            else:
                own = [witness[role.name]] if role.form == "element" else list(witness[role.name])
                found[role.name] = own if role.form in ("path", "cycle") else sorted(own)
                found |= {role.marks: sorted(witness[role.marks])} if role.marks else {}
        return found

    def _witnesses(self, instance: Instance, placements: Iterable[Placement]) -> Iterator[Witness]:
        return (self._witness(own) for own in placements if self._row(instance, own) is not None)

    def witnesses(self, instance: Instance) -> Iterator[Witness]:
        return self._witnesses(instance, Placer(self._checked(instance), instance))

    def inequality(self, instance: Instance, witness: Witness) -> Inequality:
        self._checked(instance)
        if (row := self._row(instance, self._placement(witness))) is None:
            raise InputError(f"{dict(witness)} is no witness of the family {self.name}.")
        return row

    def admits(self, instance: Instance, witness: Witness) -> bool:
        pattern = self._checked(instance)
        if any(witness[key] is None for key in self.shape):
            return False
        placement = self._placement(witness)
        used = [element for role in self._roles for element in role.elements(placement)]
        for role in self._roles:
            own = placement[role.name]
            if (
                not role.allows(len(own))
                or not set(own).issuperset(placement.get(role.marks, ()))
                or (role.form == "prefix" and own != list(range(len(own))))
                or (_by_place(role) and len(own) != sum(len(witness[p]) for p, _ in role.places))
            ):
                return False
        return (
            len(set(used)) == len(used)
            and all(index in instance[name] for name, index in used)
            and self._row(instance, placement) is not None
            and pattern.fits(instance, Layout.of(pattern.roles, placement, instance.structure))
        )

    def candidates(self, facet: Facet, budget: Budget) -> Iterator[Witness]:
        instance, equations = facet.instance, facet.polytope.points.equations
        pattern, row = self._checked(instance), facet.inequality
        forms = [sparse_form(row, equations), nonnegative_form(row, equations)]
        for form in filter(
            None, dict.fromkeys([*forms, *symmetric_forms(instance, row, equations)])
        ):
            placer = Placer(pattern, instance, budget, coefficients=form.coefficients)
            yield from self._witnesses(instance, placer)
        if equations:
            # A member may be any row for this facet, so only the whole family settles it.
            yield from facet.polytope.cached(
                (self, budget.steps), lambda: _Listing(self, facet, budget.steps)
            ).find(row)

    def cut_candidates(
        self, instance: Instance, point: Floats, limit: int, budget: Budget
    ) -> Iterator[Witness]:
        """Yield the ends of some local searches, which start among the heaviest elements."""
        pattern, random = self._checked(instance), Random(0)
        weight = {(name, i): 0.0 for name in instance.structure.sets for i in instance[name]}
        for variable, value in zip(instance.variables, point.tolist(), strict=True):
            for element in members_of(variable_groups(variable, instance.structure)):
                weight[element] += abs(value)

        def excess(placement: Placement) -> float:
            budget.spend()
            row = self._row(instance, placement)
            return -np.inf if row is None else float(np.dot(row.coefficients, point)) - row.rhs

        for _ in range(_CLIMBS):
            noisy = {element: -own * random.random() for element, own in weight.items()}
            order = {
                name: sorted(instance[name], key=lambda i: noisy[name, i])
                for name in instance.structure.sets
            }
            placer = Placer(pattern, instance, Budget(_STEPS_TO_START), order=order)
            starts = list(_until_cut(islice((p for p in placer if excess(p) > -np.inf), 8)))
            if not starts:
                continue
            best = max(starts, key=excess)
            value = excess(best)
            for _ in range(_MOVES):
                moved = self._moved(best, order, random)
                if not self.admits(instance, self._witness(moved)):
                    continue
                if (own := excess(moved)) >= value:
                    best, value = moved, own
            yield self._witness(best)

    def _moved(
        self, placement: Placement, order: Mapping[str, Sequence[int]], random: Random
    ) -> Placement:
        """Return a placement with two elements swapped, some in other roles, or other marks."""
        moved = {name: list(own) for name, own in placement.items()}
        role = random.choice(self._roles)

        def drawn(over: str) -> int:
            return order[over][int(len(order[over]) * random.random() ** 2)]

        if not all(order[over] for over in role.of):
            return moved
        if role.marks and random.random() < 0.4:
            turned = random.choices(moved[role.name], k=random.randint(1, 2))
            return moved | {role.marks: sorted({*moved[role.marks]} ^ {*turned})}
        if role.form == "element" or random.random() < 0.4:
            over = random.choice(role.of)
            u, v = drawn(over), drawn(over)
            swap = {(over, u): v, (over, v): u}
            for own in self._roles:
                moved[own.name] = [swap.get(e, e[1]) for e in own.elements(placement)]
        else:
            # Whole periods come and go, so that the other elements keep their places.
            period, members = len(role.of), moved[role.name]
            for _ in range(random.randint(1, 2)):
                at = period * random.randint(0, len(members) // period)
                is_added = random.random() < 0.6
                members[at : at + period * (not is_added)] = map(drawn, role.of * is_added)
            taken = set(role.elements(moved))
            for own in (own for own in self._roles if own.form == "set" and own is not role):
                moved[own.name] = [i for i in moved[own.name] if (own.over, i) not in taken]
        for own in self._roles:
            if own.form in ("sequence", "prefix"):
                moved[own.name].sort()
            if own.marks:
                moved[own.marks] = [i for i in moved[own.marks] if i in moved[own.name]]
        return moved

    def some_members(self, instance: Instance) -> list[Member]:
        """Return a few of the members that a short search meets, with roles of many sizes."""
        pattern, random, placements = self._checked(instance), Random(0), list[Placement]()
        try:
            placements.extend(Placer(pattern, instance, Budget(_STEPS_TO_TRY)))
        except SearchCut:
            # Those placements all begin alike, so the search starts again in other orders.
            for _ in range(_RESTARTS):
                sets = {name: instance[name] for name in instance.structure.sets}
                order = {name: random.sample(own, len(own)) for name, own in sets.items()}
                budget = Budget(_STEPS_TO_TRY // _RESTARTS)
                placer = Placer(pattern, instance, budget, order=order, random=random)
                placements.extend(_until_cut(iter(placer)))
        random.shuffle(placements)
        by_sizes: dict[tuple[int, ...], list[Placement]] = {}
        for placement in placements:
            by_sizes.setdefault(tuple(map(len, placement.values())), []).append(placement)
        in_turn = filter(None, chain.from_iterable(zip_longest(*by_sizes.values())))
        rows = ((own, self._row(instance, own)) for own in islice(in_turn, 4 * _MEMBERS_TRIED))
        return [
            Member(self, instance, frozen(self.shape, self._witness(own)), row)
            for own, row in islice((pair for pair in rows if pair[1]), _MEMBERS_TRIED)
            if row
        ]

    def trials(self, instance: Instance) -> Iterator[Trial]:
        """Yield a trial of the validity of some members of an instance."""
        for member in self.some_members(instance):
            yield holds(points_of(instance).is_valid(member.inequality), member=member)

    def conjecture(self, model: Model, *others: "PatternFamily") -> Conjecture:
        """Return the conjecture that this family, and any others, are valid for a model."""
        families = (self, *others)
        return Conjecture(
            id=f"{model.name}/{self.name}",
            statement=" ".join(family.statement for family in families),
            origin="Proposed by facetlab generalise.",
            model=model,
            check=lambda case: chain.from_iterable(family.trials(case) for family in families),
            range=small_instances(model),
        )


def small_instances(model: Model) -> Range:
    """Return the instances on which a conjectured family is attacked first."""
    return graph_range(model, (2, 5), samples=10, sample_nodes=(6, 7))


def _until_cut(items: Iterator[T]) -> Iterator[T]:
    try:
        yield from items
    except SearchCut:
        return


class _Listing:
    """A family's members by normal form, as far as a budget reaches."""

    def __init__(self, family: PatternFamily, facet: Facet, steps: int) -> None:
        instance, normal_form = facet.instance, facet.polytope.points.normal_form
        self._found: dict[Inequality, Witness] = {}
        self._cut: SearchCut | None = None
        budget = Budget(steps)
        try:
            for placement in Placer(family._pattern, instance, budget):
                budget.spend(len(instance.variables) // 10)
                if (row := family._row(instance, placement)) is not None:
                    self._found.setdefault(normal_form(row), family._witness(placement))
        except SearchCut as cut:
            self._cut = cut

    def find(self, row: Inequality) -> list[Witness]:
        if row not in self._found and self._cut is not None:
            raise self._cut
        return [self._found[row]] if row in self._found else []
