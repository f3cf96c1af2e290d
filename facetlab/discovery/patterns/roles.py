"""Roles, and the cells into which they sort an instance's variables and tuples.

A *role* is a part that elements of an index set play in a row: one element, a set of
interchangeable ones, a path, a cycle, any number of like parts such as the pairs of a matching, or
in an ordered set an increasing sequence or a prefix. The elements that play no other role are the
set's *rest*. A *cell* holds the variables of one symbol, or the tuples of one relation, that lie
alike: ``x[A,B]``, or ``x[C,C] next`` for neighbours on a cycle.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from typing import Literal

from facetlab.core.instance import Instance
from facetlab.core.structure import Relation, Structure
from facetlab.core.variables import Variable
from facetlab.geometry.rows import Number

Form = Literal["element", "set", "path", "cycle", "parts", "sequence", "prefix", "rest"]
#: The forms whose elements are listed in an order that matters.
CHAINS = ("path", "cycle", "parts", "sequence", "prefix")
#: The words for pairs that are one step apart on a path or a cycle, and two.
STEPS = ("next", "second")

#: The name of an index set, and a number in it.
Element = tuple[str, int]
#: The word that each linked pair adds to its cell.
Links = dict[tuple[Element, Element], str]
#: Elements in groups, each of which says whether its order matters.
Groups = tuple[tuple[tuple[Element, ...], bool], ...]
#: The elements of each role other than a rest, and under the name of its marks the marked ones.
Placement = Mapping[str, Sequence[int]]


@dataclass(frozen=True)
class Role:
    """A role. Its positions go through its places by turns, and `of` has the set of each place."""

    name: str
    of: tuple[str, ...]
    form: Form
    #: The two single elements that a path runs between.
    ends: tuple[str, ...] = ()
    #: Up to how many steps apart the pairs of a cycle have cells of their own.
    reach: int = 1
    #: The name of a subset. On a cycle it marks the steps that leave it. Elsewhere it is a place.
    marks: str = ""

    @property
    def over(self) -> str:
        """The index set of its first place."""
        return self.of[0]

    @property
    def size(self) -> str:
        """The measure of its size: the number of its parts, or else of its elements."""
        return f"|{self.name}|"

    @property
    def unit(self) -> int:
        """The number of elements that add 1 to its size."""
        return len(self.of) if self.form == "parts" else 1

    @property
    def least(self) -> int:
        """Its least size."""
        return 2 * self.reach + 1 if self.form == "cycle" else int(self.form not in ("set", "rest"))

    @property
    def places(self) -> list[tuple[str, str]]:
        """Each of its places, with its index set."""
        own = [(self.place(position), over) for position, over in enumerate(self.of)]
        return own + [(self.marks, self.over)] * (bool(self.marks) and self.form != "cycle")

    def allows(self, length: int) -> bool:
        """Say whether it can have so many elements."""
        is_whole = self.form not in ("cycle", "parts") or not length % len(self.of)
        return is_whole and length >= self.least

    def place(self, position: int) -> str:
        """Return the place of the element at a position, counted from 0."""
        if len(self.of) == 1:
            return self.name
        turn = position % len(self.of)
        is_by_turns = len(self.of) == 2 and self.form != "parts"
        return f"{self.name}_{('odd', 'even')[turn] if is_by_turns else turn + 1}"

    def elements(self, placement: Placement) -> list[Element]:
        """Return its elements in order."""
        own = enumerate(placement[self.name])
        return [(self.of[position % len(self.of)], index) for position, index in own]

    def links(self, placement: Placement, position: int, length: int) -> Links:
        """Return the linked pairs that the element at a position completes."""
        if self.form not in ("path", "cycle", "parts"):
            return {}
        own = self.elements(placement)
        if self.form == "parts":
            pairs = ((own[position], u) for u in own[position - position % self.unit : position])
            return {link: "paired" for u, v in pairs for link in ((u, v), (v, u))}
        ends = [(self.over, placement[end][0]) for end in self.ends]
        marked = placement[self.marks] if self.marks else ()
        found: Links = {}
        for apart, word in enumerate(STEPS[: self.reach], 1):
            steps = [(own[position - apart], own[position])] if position >= apart else []
            if self.form == "cycle" and position + apart >= length:
                steps.append((own[position], own[position + apart - length]))
            if ends:
                steps += [(ends[0], own[0])] * (position == 0)
                steps += [(own[position], ends[1])] * (position == length - 1)
            found |= {(u, v): word + " marked" * (apart == 1 and u[1] in marked) for u, v in steps}
        return found


class Layout:
    """Where each element has been placed, and which pairs are linked."""

    def __init__(self) -> None:
        self.places: dict[Element, str] = {}
        self.links: Links = {}
        #: The first and the last index of the sequence or the prefix that an element lies in.
        self.stretches: dict[Element, tuple[int, int]] = {}

    @classmethod
    def of(cls, roles: Sequence[Role], placement: Placement, structure: Structure) -> "Layout":
        """Return the layout of a whole placement."""
        layout = cls()
        for role in sorted(roles, key=lambda role: role.form != "rest"):
            if role.form == "rest":
                every = range(structure.size(role.over))
                layout.places |= {(role.over, index): role.name for index in every}
                continue
            own = placement[role.name]
            for position in range(len(own)):
                layout.add(role, placement, position, len(own))
            if role.form in ("sequence", "prefix"):
                layout.stretches |= {(role.over, index): (own[0], own[-1]) for index in own}
        return layout

    def add(self, role: Role, placement: Placement, position: int, length: int) -> Links:
        """Place the element at one position of a role, and return the links that this adds."""
        index = placement[role.name][position]
        is_marked = role.marks and role.form != "cycle" and index in placement[role.marks]
        place = role.marks if is_marked else role.place(position)
        self.places[role.of[position % len(role.of)], index] = place
        self.links |= (links := role.links(placement, position, length))
        return links

    def _plain_cell(self, name: str, own: Sequence[Element], ordered: bool) -> str:
        """Return the `cell` of one or two elements, which most variables have."""
        if len(own) < 2:
            return f"{name}[{self.places[own[0]] if own else ''}]"
        u, v = own
        p, q = self.places[u], self.places[v]
        cell = f"{name}[{p},{q}]" if ordered or p <= q else f"{name}[{q},{p}]"
        if u == v or (u, v) in self.links:
            return f"{cell} {self.links.get((u, v), 'same')}"
        return f"{cell} {self.links[v, u]}{' back' * ordered}" if (v, u) in self.links else cell

    def cell(self, name: str, groups: Groups) -> str:
        """Return the cell of a variable or a tuple, all of whose elements are placed."""
        if len(groups) == 1 and len(groups[0][0]) <= 2:
            return self._plain_cell(name, *groups[0])
        members: list[Element] = []
        place, loose = self.places.__getitem__, []
        for number, (own, ordered) in enumerate(groups):
            members += own if ordered else sorted(own, key=place)
            loose += [None if ordered else number] * len(own)
        links = []
        for (i, u), (j, v) in combinations(enumerate(members), 2):
            unordered = loose[i] is not None and loose[i] == loose[j]
            which = "" if unordered or len(members) == 2 else f"({i + 1},{j + 1})"
            if u == v:
                links.append(f" same{which}")
            elif (u, v) in self.links:
                links.append(f" {self.links[u, v]}{which}")
            elif (v, u) in self.links:
                links.append(f" {self.links[v, u]}{'' if unordered else ' back'}{which}")
        return f"{name}[{','.join(map(place, members))}]{''.join(links)}"


def variable_groups(variable: Variable, structure: Structure) -> Groups:
    """Return the elements that a variable is on."""
    indices = tuple(zip(variable.sets, variable.indices, strict=True))
    if not any(name in structure.tuples for name in variable.sets):
        return ((indices, variable.ordered),)
    groups: list[tuple[tuple[Element, ...], bool]] = []
    for name, index in indices:
        part = structure.part(name)
        if isinstance(part, Relation):
            groups += tuple_groups(part, structure.tuples[name][index])
        else:
            groups.append((((name, index),), True))
    return tuple(groups)


def tuple_groups(relation: Relation, entry: Sequence[int]) -> Groups:
    """Return the elements of a tuple."""
    return ((tuple(zip(relation.sets_of(entry), entry, strict=True)), relation.ordered),)


def members_of(groups: Groups) -> list[Element]:
    """Return the elements of all groups."""
    return [element for own, _ in groups for element in own]


def possible_tuples(
    relation: Relation, elements: Mapping[str, Sequence[int]], arities: Iterable[int]
) -> Iterator[tuple[int, ...]]:
    """Yield the tuples of distinct elements that a relation could have.

    A relation of subsets could have those of the given sizes.
    """
    if not relation.ordered:
        for size in sorted(arities) if len(relation.over) == 1 else [len(relation.over)]:
            yield from combinations(sorted(elements[relation.over[0]]), size)
        return
    for entry in product(*(elements[name] for name in relation.over)):
        if len(set(zip(relation.over, entry, strict=True))) == len(entry):
            yield entry


def measures(
    roles: Sequence[Role], placement: Placement, instance: Instance, summed: Iterable[str] = ()
) -> dict[str, Number]:
    """Return each number of the instance, the size of each role, and the span of each sequence.

    Each parameter in `summed` gives a number to each element, and adds its sum over each role.
    """
    parameters = instance.model.parameters
    found: dict[str, Number] = {
        p.name: instance[p.name] for p in parameters if p.kind in ("integer", "number")
    }
    members = {role.name: role.elements(placement) for role in roles if role.form != "rest"}
    taken = {element for own in members.values() for element in own}
    for role in roles:
        if role.form == "rest":
            every = ((role.over, index) for index in range(instance.structure.size(role.over)))
            members[role.name] = [element for element in every if element not in taken]
        found[role.size] = len(own := members[role.name]) // role.unit
        if role.marks:
            found[f"|{role.marks}|"] = len(placement[role.marks])
        if role.form == "sequence":
            found[f"span({role.name})"] = own[-1][1] - own[0][1] if own else 0
    for p in (p for p in parameters if p.name in summed):
        for role in (role for role in roles if p.over in role.of):
            values = (
                instance[p.name][index] for over, index in members[role.name] if over == p.over
            )
            found[f"{p.name}({role.name})"] = sum(values)
    return found
