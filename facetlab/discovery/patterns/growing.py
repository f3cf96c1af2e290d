"""Growing a reading: the instances in which its roles have other sizes."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from random import Random
from typing import NamedTuple

from facetlab.core.instance import Instance
from facetlab.core.structure import IndexSet, Relation, Structure, counted
from facetlab.discovery.patterns.formulas import Sizes
from facetlab.discovery.patterns.pattern import split_cell
from facetlab.discovery.patterns.reading import Reading
from facetlab.discovery.patterns.roles import (
    Layout,
    Placement,
    measures,
    possible_tuples,
    tuple_groups,
)
from facetlab.discovery.patterns.shadows import Solutions, Unlisted
from facetlab.discovery.patterns.shelf import MOST_POINTS, Shelf
from facetlab.errors import InputError
from facetlab.geometry.rows import Number, exact
from facetlab.runtime import limits

#: A listed instance may have so many more elements than the one that was read.
MOST_GROWTH = 6
# Once so many points were listed for a reading, only instances with few points are.
_MOST_WORK, _FEW_POINTS = 120_000, 1500
# So many instances with too many points go to the oracle, if they have at most so many variables.
_MOST_UNLISTED, _UNLISTED_VARIABLES = 8, 60

#: Says of a relation's cell whether one more tuple of it is there.
Filling = Callable[[str], bool]


@dataclass(frozen=True)
class Grown:
    """An instance with the roles of a reading in it."""

    #: Its measures. The sums of data follow from a draw, and the others say which instance it is.
    sizes: Sizes
    instance: Instance
    layout: Layout
    points: Solutions
    #: The cells of relations that could have a tuple here.
    tuple_cells: frozenset[str]

    @property
    def total(self) -> int:
        """The number of its elements."""
        return len(self.layout.places)


class Built(NamedTuple):
    """An instance that has not been listed, where its roles are, and its measures."""

    instance: Instance
    layout: Layout
    sizes: Sizes


class Grower:
    """Builds instances for one reading.

    `fill` says whether the tuples are there that only growing makes possible, as within a role of
    one element, and those of a cell that had only some. Other tuples of the rest are there
    if the reading's instance has every tuple.
    """

    def __init__(self, reading: Reading, shelf: Shelf, *, fill: bool) -> None:
        self.reading, self.shelf, self._fill = reading, shelf, fill
        self.rests = {role.name for role in reading.roles if role.form == "rest"}
        self._spent = 0
        self._unlisted: dict[Instance, Unlisted] = {}
        self._grown: dict[tuple[Number, ...], Grown | None] = {}
        #: Whether some instance had too many points.
        self.was_limited = False
        self._total = sum(map(len, reading.instance.structure.sets.values()))
        fixed = {role.size for role in reading.roles if role.form == "element"}
        numbers = {p.name: p for p in reading.instance.model.parameters if p.form == "number"}
        fixed |= {n for n in numbers if reading.sizes.get(n, 0) % 1 or not n.isidentifier()}
        #: The sums of data over roles, which are drawn and not chosen.
        self.sums = [name for name in reading.sizes if name.partition("(")[0] in reading.summed]
        #: The measures that can change, each with its least value.
        self.least = {name: 0 for name in reading.sizes if name not in {*fixed, *self.sums}}
        self.least |= {role.size: role.least for role in reading.roles if role.size in self.least}
        self.least |= {n: int(p.minimum or 0) for n, p in numbers.items() if n in self.least}
        #: The cells of relations in the instances built so far, with what they were given.
        self.tuples: dict[str, bool] = {}
        self.data: dict[str, dict[str, Number]] = {name: {} for name in reading.data}

    def key(self, sizes: Sizes) -> tuple[Number, ...]:
        """Return the measures that are chosen."""
        return tuple(sizes[name] for name in self.least)

    def filled(self) -> Mapping[str, bool]:
        """Return what each cell of a relation is given, once every role has grown."""
        larger = {name: self.reading.sizes[name] + 4 for name in self.least}
        self.built({**self.reading.sizes, **larger}, 8 * len(larger) + 8)
        return self.tuples

    def _placement(
        self, sizes: Sizes, random: Random
    ) -> tuple[dict[str, list[int]], dict[str, int]] | None:
        """Return the elements of each role and the size of each set. Marks and gaps are drawn."""
        roles, placement = self.reading.roles, {}
        totals = dict.fromkeys(self.reading.instance.structure.sets, 0)
        for role in roles:
            own: list[int] = []
            for position in range(int(sizes[role.size]) * role.unit):
                own.append(totals[over := role.of[position % len(role.of)]])
                totals[over] += 1
            if not role.allows(len(own)):
                return None
            placement[role.name] = own
        for role in roles:
            own = placement[role.name]
            if role.form == "sequence":
                span = int(sizes[f"span({role.name})"])
                if not own[-1] <= span < totals[role.over] or (span and len(own) == 1):
                    return None
                inner = random.sample(range(1, span), len(own) - 2) if span else []
                own = [i + (totals[role.over] - span) // 2 for i in sorted({0, *inner, span})]
                placement[role.name] = own
            if role.marks:
                if (marked := int(sizes[f"|{role.marks}|"])) > len(own):
                    return None
                placement[role.marks] = sorted(random.sample(own, marked))
        return placement, totals

    def grown(self, sizes: Sizes, *, by_oracle: bool = False) -> Grown | None:
        """Return the instance with these measures, if there is one whose solutions can be had."""
        if (key := self.key(sizes)) not in self._grown or (by_oracle and not self._grown[key]):
            self._grown[key] = self._solved(
                self.built(sizes, MOST_GROWTH + 6 * by_oracle), by_oracle
            )
        return self._grown[key]

    def drop(self, sizes: Sizes) -> None:
        """Give up the instance with these measures."""
        self._grown[self.key(sizes)] = None

    def renew(self) -> None:
        """Allow some more points to be listed."""
        self._spent //= 2

    def variant(self, sizes: Sizes, filling: Filling, random: Random) -> Grown | None:
        """Return an instance with these measures, and with other tuples, marks and data."""
        return self._solved(self.built(sizes, MOST_GROWTH, filling, random), by_oracle=False)

    def _solved(self, built: Built | None, by_oracle: bool) -> Grown | None:
        if built is None:
            return None
        instance, before = built.instance, self.shelf.work
        is_spent = self._spent > _MOST_WORK or by_oracle
        points: Solutions | None = self.shelf.points(
            instance, _FEW_POINTS if is_spent else MOST_POINTS
        )
        self._spent += work if (work := self.shelf.work - before) > _FEW_POINTS else 0
        self.was_limited |= points is None
        if points is None and by_oracle and len(self._unlisted) < _MOST_UNLISTED:
            with suppress(InputError):
                if len(instance.variables) <= _UNLISTED_VARIABLES:
                    points = self._unlisted[instance] = self._unlisted.get(instance) or Unlisted(
                        instance
                    )
        return (
            Grown(built.sizes, instance, built.layout, points, frozenset(self._met))
            if points
            else None
        )

    def built(
        self,
        sizes: Sizes,
        growth: int,
        filling: Filling | None = None,
        random: Random | None = None,
    ) -> Built | None:
        """Return the instance with these measures, if there is one.

        Without `random` it is always the same, and its data is like the reading's.
        """
        limits.poll()
        reading, model = self.reading, self.reading.instance.model
        if any(sizes[name] < least for name, least in self.least.items()):
            return None
        is_wild = random is not None and random.random() < 0.5
        random = random or Random(str(self.key(sizes)))
        if not (placed := self._placement(sizes, random)):
            return None
        placement, totals = placed
        if not min(totals.values(), default=1) or sum(totals.values()) > self._total + growth:
            return None
        parts = reading.instance.structure.parts
        sets = [counted(p, totals[p.name]) if isinstance(p, IndexSet) else () for p in parts]
        self._met: set[str] = set()
        bare = Structure(parts, tuple(sets))
        layout = Layout.of(reading.roles, placement, bare)
        structure = Structure(
            parts,
            tuple(
                self._tuples(part, totals, layout, filling) if part in bare.relations else own
                for part, own in zip(parts, sets, strict=True)
            ),
        )
        drawn = {
            name: self._drawn(name, placement, sizes, random, is_wild) for name in reading.summed
        }
        try:
            instance = Instance(
                model, structure, tuple(self._values(structure, layout, sizes, drawn))
            )
        except InputError:
            return None
        return Built(instance, layout, measures(reading.roles, placement, instance, reading.summed))

    def _drawn(
        self, name: str, placement: Placement, sizes: Sizes, random: Random, is_wild: bool
    ) -> list[Number]:
        """Return data whose sum on each role is near the reading's, or near a number it may pass.

        Wild data is anything that the model allows, up to twice the reading's largest value.
        """
        reading, given = self.reading, self.reading.instance[name]
        (parameter,) = (p for p in reading.instance.model.parameters if p.name == name)
        scale = lcm(*(x.denominator for x in given))
        unit = exact(Fraction(gcd(*(int(x * scale) for x in given)), scale))
        least = -(-(min(given) if parameter.minimum is None else parameter.minimum) // unit)
        numbers = [sizes[p.name] for p in reading.instance.model.parameters if p.name in sizes]
        found: dict[int, int] = {}
        for role in (role for role in reading.roles if parameter.over in role.of):
            own = [index for over, index in role.elements(placement) if over == parameter.over]
            total = reading.sizes[f"{name}({role.name})"]
            near = [x for x in numbers or [1] if x <= 2 * total and total <= 2 * x]
            if near and role.form != "rest":
                total = random.choice(near)
            found |= dict.fromkeys(own, max(least, 1))
            # Without a number to pass, only the size of a single value matters.
            left = (
                total // unit + random.randint(-1, 3) if near else len(own) * random.randint(1, 3)
            )
            for index in random.choices(own, k=min(left - len(own), 1000)) if own else ():
                found[index] += max(1, left // 1000)
        if is_wild:
            if parameter.kind != "node-values":
                unit = Fraction(unit, random.choice((1, 2, 3)))
            most = 2 * max(map(abs, given)) // unit
            least = -most if parameter.minimum is None else -(-parameter.minimum // unit)
            found = {index: random.randint(least, max(least, most)) for index in found}
        return [exact(Fraction(found[index] * unit)) for index in sorted(found)]

    def _tuples(
        self, relation: Relation, totals: Mapping[str, int], layout: Layout, filling: Filling | None
    ) -> tuple[tuple[int, ...], ...]:
        arities = set(map(len, self.reading.instance.structure.tuples[relation.name]))
        every, found = {name: range(size) for name, size in totals.items()}, []
        for entry in possible_tuples(relation, every, arities):
            cell = layout.cell(relation.name, tuple_groups(relation, entry))
            self._met.add(cell)
            if cell not in self.tuples:
                of_rest = any(place in self.rests for place in split_cell(cell)[1])
                is_open = cell in self.reading.mixed or not of_rest
                unknown = self._fill if is_open else self.reading.is_complete
                self.tuples[cell] = self.reading.tuples.get(cell, unknown)
            if self.tuples[cell] if filling is None else filling(cell):
                found.append(entry)
        return tuple(found)

    def _values(
        self,
        structure: Structure,
        layout: Layout,
        sizes: Sizes,
        drawn: Mapping[str, Sequence[Number]],
    ) -> Iterator[Hashable]:
        """Yield each parameter's value. Elements in a place that was empty get the least data."""
        original = self.reading.instance
        for parameter in original.model.parameters:
            name, over = parameter.name, parameter.over
            if over is None:
                yield sizes.get(name, original[name])
                continue
            if over not in structure.sets:
                raise InputError("Data on a relation cannot be grown.")
            if name in drawn:
                yield parameter.read(drawn[name], structure.sets[over])
                continue
            given, labels = self.reading.data.get(name, {}), structure.sets[over]
            least = min(given.values(), default=0) if parameter.form == "values" else 0
            places = (layout.places[over, index] for index in range(len(labels)))
            colours = [self.data[name].setdefault(p, given.get(p, least)) for p in places]
            marked = [labels[index] for index, colour in enumerate(colours) if colour]
            if parameter.form == "element" and len(marked) != 1:
                raise InputError("A parameter names one element.")
            forms = {"values": colours, "subset": marked, "element": marked[0] if marked else None}
            yield parameter.read(forms[parameter.form], labels)

    def others(self, start: Sizes, free: Sequence[str], number: int, reach: int) -> Iterator[Sizes]:
        """Yield random measures, of which only the free ones differ from some others."""
        random = Random(0)
        for _ in range(number):
            most = {name: int(self.reading.sizes[name]) + reach for name in free}
            yield {**start, **{name: random.randint(self.least[name], most[name]) for name in free}}
