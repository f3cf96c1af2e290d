"""What it means for an inequality to be inherited from a smaller instance.

Each variable of the smaller instance stands for a *group* of the larger one's, through a rule
such as "or". That maps points to points, and fixes the weakest inequality of the smaller instance
that implies the given one term by term. The facet is inherited if the map is feasible on every
point and that inequality is a facet too.
"""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from math import gcd

from facetlab.core.family import Member
from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.minors import Minor, Numbers, without
from facetlab.core.structure import Relabelling, Relation, Structure
from facetlab.core.variables import Variable, elements
from facetlab.errors import InputError
from facetlab.geometry.points import Point
from facetlab.geometry.rows import Inequality
from facetlab.json_types import JsonObject

RULES: dict[str, Callable[[Sequence[int]], int]] = {
    "or": max,
    "and": min,
    "xor": lambda values: sum(values) % 2,
}


@dataclass(frozen=True)
class Spanning:
    """The points of a polyhedron, and its rays in coprime integers."""

    points: Collection[Point]
    rays: Collection[Point] = ()


def embedded(member: Member, instance: Instance) -> Inequality:
    """Return a member on a subgraph as a row of the whole instance, matching variables by name."""
    row = member.inequality
    given = dict(zip(member.instance.variable_names, row.coefficients, strict=True))
    return Inequality([given.get(name, 0) for name in instance.variable_names], row.rhs)


def model_minors(instance: Instance) -> Iterator[Minor]:
    """Yield the minors that an instance's model offers. A slip there gets one sentence."""
    given: object = instance.model.reductions(instance)
    for minor in given if isinstance(given, Iterable) else [given]:
        if not isinstance(minor, Minor) or minor.larger != instance:
            raise InputError(
                f"The model {instance.model.name} gives {type(minor).__name__} as a reduction; "
                "expected a Minor of the instance, such as those of super().reductions(instance)."
            )
        yield minor


def integer_columns(instance: Instance, points: Iterable[Point]) -> list[bool]:
    """Say of each variable whether it is whole on every point, and not declared continuous."""
    whole = [True] * len(instance.variables)
    for key in instance.model.continuous(instance):
        whole[instance.column(key)] = False
    for point in points:
        whole = [
            so_far and value.denominator == 1 for so_far, value in zip(whole, point, strict=True)
        ]
    return whole


def _owners(variable: Variable, structure: Structure) -> Iterator[tuple[str, int]]:
    """Yield the elements and the tuples that a variable belongs to."""
    pairs = list(zip(variable.sets, variable.nodes, strict=True))
    yield from (pair for pair in pairs if variable.sets.count(pair[0]) == 1)
    for relation in structure.relations:
        tuples, entry = structure.tuples[relation.name], variable.nodes
        if relation.sets_of(entry) == variable.sets and entry in tuples:
            yield relation.name, tuples.index(entry)


def subinstance(instance: Instance, columns: Collection[int]) -> Instance | None:
    """Return the instance without the elements and tuples of some variables, if it has the rest."""
    if type(instance) is not Instance:
        return None
    owned: dict[tuple[str, int], bool] = {}
    for column, variable in enumerate(instance.variables):
        for owner in _owners(variable, instance.structure):
            owned[owner] = owned.get(owner, True) and column in columns
    gone: dict[str, set[int]] = {}
    for name, index in filter(owned.__getitem__, owned):
        gone.setdefault(name, set()).add(index)
    kept = tuple(name for j, name in enumerate(instance.variable_names) if j not in columns)
    try:
        smaller = without(instance, gone) if kept else None
        return smaller if smaller and smaller.variable_names == kept else None
    except InputError:  # A user's model may refuse an instance that the user never asked for.
        return None


def _identity(
    variable: Variable, structure: Structure, number: Callable[[str, int], int | None], shrink: bool
) -> Hashable:
    """Return a variable's symbol and its elements' numbers, which are None for those gone."""

    def spelt(sets: Sequence[str], entry: Sequence[int], ordered: bool) -> Hashable:
        images = [number(name, index) for name, index in zip(sets, entry, strict=True)]
        if ordered or (None in images and not shrink):
            return tuple(images)
        return tuple(sorted(image for image in images if image is not None))

    if structure.tuples.keys().isdisjoint(variable.sets):
        indices = spelt(variable.sets, variable.nodes, variable.ordered)
        return variable.symbol, tuple(dict.fromkeys(variable.sets)), indices
    found = []
    for name, index in zip(variable.sets, variable.nodes, strict=True):
        if isinstance(part := structure.part(name), Relation):
            entry = structure.tuples[name][index]
            found.append(spelt(part.sets_of(entry), entry, part.ordered))
        else:
            found.append(number(name, index))
    return variable.symbol, variable.sets, tuple(found) if variable.ordered else frozenset(found)


@dataclass(frozen=True)
class Reduction:
    """One step from an instance to a minor of it, or by switching to an isomorphic instance.

    `part`, `at` and `numbers` are as in a `Minor`. A deletion may be read as a zero-lifting, and a
    contraction at a node of degree 2 as a subdivision. A switching is `at` one side of its cut.
    """

    operation: str
    part: str
    at: tuple[int, ...]
    larger: Instance
    smaller: Instance
    numbers: Mapping[str, Numbers]
    rule: str = "or"

    @classmethod
    def onto(cls, minor: Minor) -> "Reduction":
        """Return the step that a minor's own operation names."""
        numbers = Record({name: tuple(own) for name, own in minor.numbers.items()})
        at = tuple(minor.at)
        return cls(minor.operation, minor.part, at, minor.larger, minor.smaller, numbers)

    @classmethod
    def readings(cls, minor: Minor) -> list["Reduction"]:
        """Return every step to a minor."""
        made = cls.onto(minor)
        if minor.operation in ("deletion", "restriction"):
            lifts = "zero-lifting" if minor.operation == "deletion" else "zero-restriction"
            return [made, replace(made, operation=lifts)]
        subdivides = minor.operation == "contraction" and made.beyond is not None
        rules = RULES if subdivides else ()
        return [*(replace(made, operation="subdivision", rule=rule) for rule in rules), made]

    def renumbered(self, numbers: Relabelling, smaller: Instance) -> "Reduction":
        """Return the step onto `smaller`, which is this step's instance in new `numbers`."""
        composed = {
            name: tuple(None if number is None else numbers[name][number] for number in own)
            for name, own in self.numbers.items()
        }
        return replace(self, smaller=smaller, numbers=Record(composed))

    @property
    def beyond(self) -> int | None:
        """The other neighbour of the node that a contraction removes, if that has degree 2."""
        gone, stays = self.at
        ends = [u + v - gone for u, v in self.larger.structure.links if gone in (u, v)]
        others = set(ends) - {stays}
        return others.pop() if len(ends) == 2 and len(others) == 1 else None

    @cached_property
    def groups(self) -> list[list[int]]:
        """For each variable of the smaller instance, the columns that it stands for."""
        larger, smaller, numbers = self.larger, self.smaller, self.numbers
        groups: list[list[int]] = [[] for _ in smaller.variables]
        targets = {
            _identity(variable, smaller.structure, lambda _, index: index, False): column
            for column, variable in enumerate(smaller.variables)
        }
        ends, stretched = None, numbers
        if self.operation == "subdivision" and self.beyond is not None:
            # The edge that is contracted joins the other, so its end moves to that one's far end.
            nodes = list(numbers["nodes"])
            nodes[self.at[0]] = nodes[self.beyond]
            ends, stretched = set(self.at), {**numbers, "nodes": tuple(nodes)}
        shrink = self.operation.endswith("restriction")

        def identity(variable: Variable, own: Mapping[str, Numbers]) -> Hashable:
            return _identity(variable, larger.structure, lambda name, i: own[name][i], shrink)

        for column, variable in enumerate(larger.variables):
            joins = ends and ends == {
                index for name, index in elements(variable, larger.structure) if name == "nodes"
            }
            if (key := identity(variable, stretched if joins else numbers)) in targets:
                groups[targets[key]].append(column)
        return groups

    @cached_property
    def dropped(self) -> list[int]:
        """The columns that are in no group."""
        grouped = {column for group in self.groups for column in group}
        return [column for column in range(len(self.larger.variables)) if column not in grouped]

    @cached_property
    def switched(self) -> set[int]:
        """The columns of the edges in a switching's cut."""
        side = set(self.at) if self.operation == "switching" else set()
        pairs = ((j, v.nodes) for j, v in enumerate(self.larger.variables) if side and not v.over)
        return {j for j, ends in pairs if len(ends) == 2 and len(side.intersection(ends)) == 1}

    def image(self, point: Sequence[int]) -> Point:
        """Return the smaller instance's vector for a point."""
        rule, flip = RULES[self.rule], self.switched
        values = [1 - v if j in flip else v for j, v in enumerate(point)] if flip else point
        return tuple(
            [values[g[0]] if len(g) == 1 else rule([values[j] for j in g]) for g in self.groups]
        )

    def row(self, inequality: Inequality) -> Inequality | None:
        """Return the smaller instance's row, or None if a variable that goes has a coefficient."""
        given = inequality.coefficients
        if any(given[column] for column in self.dropped) or not all(self.groups):
            return None
        rhs = inequality.rhs - sum(given[column] for column in self.switched)
        given = tuple(-a if j in self.switched else a for j, a in enumerate(given))
        coefficients = []
        for group in self.groups:
            if len(group) == 1:
                coefficients.append(given[group[0]])
                continue
            most: dict[int, int] = {}
            for values in product((0, 1), repeat=len(group)):
                total = sum(given[j] * value for j, value in zip(group, values, strict=True))
                image = RULES[self.rule](values)
                most[image] = max(total, most.get(image, total))
            coefficients.append(most[1] - most[0])
            rhs -= most[0]
        return Inequality(coefficients, rhs)

    def fits(self, larger: Spanning, smaller: Spanning) -> bool:
        """Say whether the two instances' points and rays are related as the operation claims."""
        points: Iterable[Point] = larger.points
        rays: Iterable[Point] = larger.rays
        lifts, dropped = self.operation.startswith("zero-"), self.dropped
        if lifts:
            # Only where these variables are never negative is it a face on which they are 0.
            if any(vector[j] < 0 for vector in (*points, *rays) for j in dropped):
                return False
            points = (p for p in points if not any(p[column] for column in dropped))
            rays = (r for r in rays if not any(r[column] for column in dropped))
        merged = [column for group in self.groups if len(group) > 1 for column in group]
        images, directions = set(), set()
        for point in points:
            image = self.image(point)
            if image not in smaller.points or any(point[j] not in (0, 1) for j in merged):
                return False
            images.add(image)
        for ray in rays:
            if self.switched or any(ray[column] for column in merged):
                return False
            if divisor := gcd(*(image := self.image(ray))):
                directions.add(tuple(value // divisor for value in image))
        onto = len(images) == len(smaller.points) and len(directions) == len(smaller.rays)
        must_be_onto = lifts or self.operation in ("switching", "equivalence")
        return directions <= set(smaller.rays) and (onto or not must_be_onto)

    @property
    def at_labels(self) -> list[int | str]:
        """The elements in `at`, by their labels."""
        structure = self.larger.structure
        pairs = zip(sets_at(structure, self.part, self.at), self.at, strict=True)
        return [structure.sets[name].written(index) for name, index in pairs]

    def to_json(self) -> JsonObject:
        """Return the step. On a graph, `at` tells which part is meant, and only nodes move."""
        main = self.larger.structure.main
        others = {name: list(own) for name, own in self.numbers.items() if name != main}
        return {
            "operation": self.operation,
            **({} if self.part in ("", "nodes", "edges") else {"part": self.part}),
            "at": self.at_labels,
            "rule": self.rule,
            "numbers": list(self.numbers.get(main, ())),
            **({"other_numbers": others} if others else {}),
            "instance": self.smaller.to_json(),
        }


def sets_at(structure: Structure, part: str, at: Sequence[object]) -> Sequence[str]:
    """Return the index set of each entry of a step's `at`."""
    if part and isinstance(relation := structure.part(part), Relation):
        return relation.sets_of(at)
    return [part or "nodes"] * len(at)
