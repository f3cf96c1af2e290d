"""Every way to place a pattern's roles in an instance, by backtracking.

Elements are placed one at a time: first the single ones and the chains, then each of the others in
a set or in the rest. A branch ends as soon as the data, a tuple or a coefficient is wrong, or when
more elements need a link to those placed than the chain has room for.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from random import Random
from typing import Literal

from facetlab.core.family import Budget
from facetlab.core.instance import Instance
from facetlab.discovery.patterns.formulas import formula
from facetlab.discovery.patterns.pattern import Pattern, split_cell
from facetlab.discovery.patterns.roles import (
    CHAINS,
    Element,
    Groups,
    Layout,
    Placement,
    Role,
    members_of,
    possible_tuples,
    tuple_groups,
    variable_groups,
)
from facetlab.geometry.rows import Number

# A cell's name and elements, with whether the tuple is there or with the variable's coefficient.
Fact = tuple[Literal["tuple", "variable"], str, Groups, Number]


class Placer:
    """The placements of one pattern in one instance.

    With `coefficients`, only those whose row could be that one. `order` gives, for an index set,
    the order in which its elements are tried. With `random`, each tries the sets in any order.
    """

    def __init__(
        self,
        pattern: Pattern,
        instance: Instance,
        budget: Budget | None = None,
        *,
        coefficients: Sequence[int] | None = None,
        order: Mapping[str, Sequence[int]] | None = None,
        random: Random | None = None,
    ) -> None:
        self._pattern, self._instance, self._budget = pattern, instance, budget
        self._random = random
        structure = instance.structure
        self._order = {name: instance[name] for name in structure.sets} | dict(order or {})
        self._layout = Layout()
        names = (name for r in pattern.roles if r.form != "rest" for name in (r.name, r.marks))
        self._chosen: dict[str, list[int]] = {name: [] for name in names if name}
        self._values: dict[str, Number] = {}
        constants = {cell: formula(text) for cell, text in pattern.terms.items()}
        self._signs = {cell: own({}) for cell, own in constants.items() if not own.measures}
        facts: list[Fact] = []
        for relation in structure.relations:
            present, arities = set(structure.tuples[relation.name]), pattern.arities(relation.name)
            for entry in possible_tuples(relation, self._order, arities) if arities else ():
                facts.append(
                    ("tuple", relation.name, tuple_groups(relation, entry), entry in present)
                )
        for variable, a in zip(instance.variables, coefficients or (), strict=False):
            facts.append(("variable", variable.symbol, variable_groups(variable, structure), a))
        self._facts: dict[Element, list[tuple[Fact, list[Element]]]] = {}
        for fact in facts:
            for element in set(members := members_of(fact[2])):
                self._facts.setdefault(element, []).append((fact, members))
        self._elements = [(name, index) for name, own in self._order.items() for index in own]
        self._is_for_row = coefficients is not None
        used = {
            e for fact in facts if fact[0] == "variable" and fact[3] for e in members_of(fact[2])
        }
        in_terms = {place for cell in pattern.terms for place in split_cell(cell)[1]}
        #: The places that each element could have if it were alone.
        self._open: dict[Element, list[str]] = {}
        for element in self._elements:
            places = (p for role in pattern.roles for p, over in role.places if over == element[0])
            self._open[element] = [
                place
                for place in places
                if (element not in used or place in in_terms)
                and pattern.fits_data(instance, element, place)
                and self._could_be(element, place)
            ]

    def _lengths(self, role: Role) -> list[int]:
        """Return the lengths to try for a chain. For a row, the longest is likeliest."""
        own = {place for place, _ in role.places}
        most = sum(not own.isdisjoint(places) for places in self._open.values())
        least = sum(own.issuperset(places) for places in self._open.values())
        return sorted(filter(role.allows, range(least, most + 1)), reverse=self._is_for_row)

    def __iter__(self) -> Iterator[Placement]:
        roles = self._pattern.roles
        chains = [role for role in roles if role.form in CHAINS]
        for chosen in product(*map(self._lengths, chains)) if all(self._open.values()) else ():
            slots = [(role, 0, 1) for role in roles if role.form == "element"]
            for role, length in zip(chains, chosen, strict=True):
                slots += [(role, position, length) for position in range(length)]
            yield from self._fill(slots)

    def _agrees(self, fact: Fact) -> bool:
        kind, name, groups, value = fact
        cell = self._layout.cell(name, groups)
        if kind == "tuple":
            return self._pattern.tuples.get(cell, value) == value
        if (cell in self._pattern.terms) != bool(value) or value * (self._signs.get(cell) or 0) < 0:
            return False
        return cell in self._pattern.factors or self._values.setdefault(cell, value) == value

    def _fits(self, element: Element) -> bool:
        """Say whether the facts agree that a newly placed element completes."""
        is_placed = self._layout.places.__contains__
        facts = (fact for fact, own in self._facts.get(element, ()) if all(map(is_placed, own)))
        return all(map(self._agrees, facts))

    def _could_be(self, element: Element, place: str) -> bool:
        """Say whether an element could stand in a place with no link to those placed so far."""
        values, self._values = self._values, dict(self._values)
        self._layout.places[element] = place
        fits = self._fits(element)
        del self._layout.places[element]
        self._values = values
        return fits

    def _has_room(self, role: Role, position: int, length: int) -> bool:
        """Say whether the links that a chain has left are enough for the elements that need one."""
        room = min(length - position - 1, 2 * role.reach * (role.form in ("path", "cycle")))
        if role.form == "parts":
            room = role.unit - 1 - position % role.unit
        for element in self._elements:
            if element not in self._layout.places:
                room -= not any(self._could_be(element, place) for place in self._open[element])
                if room < 0:
                    return False
        return True

    def _placed(
        self, role: Role, element: Element, length: int = 0, *, marked: bool = False
    ) -> Iterator[None]:
        """Yield once, with an element at the end of a role, if it may stand there."""
        layout, values = self._layout, self._values
        chosen, marks = self._chosen.get(role.name, []), self._chosen.get(role.marks, [])
        place = role.marks if marked and role.form != "cycle" else role.place(len(chosen))
        if place not in self._open[element]:
            return
        if self._budget is not None:
            self._budget.spend()
        chosen.append(element[1])
        marks += [element[1]] * marked
        layout.places[element], self._values = place, dict(values)
        links = layout.add(role, self._chosen, len(chosen) - 1, length) if length else {}
        if self._fits(element):
            yield
        for link in links:
            del layout.links[link]
        del layout.places[element], chosen[-1], marks[len(marks) - marked :]
        self._values = values

    def _may_follow(self, role: Role, position: int, index: int) -> bool:
        """Say whether an index keeps the order in which a chain is listed."""
        own, period = self._chosen[role.name], len(role.of)
        if role.form == "prefix":
            return index == position
        if role.form == "sequence":
            return not own or index > own[-1]
        if role.form not in ("cycle", "parts") or position % period:
            return True
        if own:
            return index > own[0 if role.form == "cycle" else -period]
        # A cycle, or a list of parts, starts at the least element in its first place.
        return all(self._open[role.over, less] != [role.place(0)] for less in range(index))

    def _fill(self, slots: Sequence[tuple[Role, int, int]]) -> Iterator[Placement]:
        """Yield the placements that give each slot of a single role or a chain an element."""
        if not slots:
            yield from self._share([e for e in self._elements if e not in self._layout.places])
            return
        role, position, length = slots[0]
        over = role.of[position % len(role.of)]
        # Only in the last chain is it known which links are still to come.
        looks_ahead = self._is_for_row and role.form in CHAINS and slots[-1][0] is role
        for index in self._order[over]:
            if (over, index) not in self._layout.places and self._may_follow(role, position, index):
                for marked in (False, True) if role.marks else (False,):
                    for _ in self._placed(role, (over, index), length, marked=marked):
                        if not looks_ahead or self._has_room(role, position, length):
                            yield from self._fill(slots[1:])

    def _share(self, elements: Sequence[Element]) -> Iterator[Placement]:
        """Yield the placements that put each of the other elements in a set or in the rest."""

        roles = [r for form in ("rest", "set") for r in self._pattern.roles if r.form == form]

        def choices(element: Element) -> Iterator[None]:
            for role in self._random.sample(roles, len(roles)) if self._random else roles:
                if role.over == element[0]:
                    yield from self._placed(role, element)

        # An explicit stack, since an instance may have more elements than Python has frames.
        stack: list[Iterator[None]] = []
        while True:
            if len(stack) == len(elements):
                yield {name: tuple(own) for name, own in self._chosen.items()}
            else:
                stack.append(choices(elements[len(stack)]))
            while stack and next(stack[-1], True) is True:
                stack.pop()
            if not stack:
                return
