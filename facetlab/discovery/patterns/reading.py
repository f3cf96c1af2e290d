"""Reading a row as a pattern of roles."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, product
from typing import TypeVar

from facetlab.core.instance import Instance
from facetlab.core.parameters import Parameter
from facetlab.core.structure import IndexSet
from facetlab.discovery.patterns.likeness import (
    Lineup,
    facts_of,
    grouped,
    in_order,
    kinds_of,
    marked_cycles,
    matchings,
    twins,
    walks,
)
from facetlab.discovery.patterns.pattern import cells_of, factors_of, split_cell
from facetlab.discovery.patterns.roles import (
    Element,
    Layout,
    Placement,
    Role,
    measures,
    members_of,
    possible_tuples,
    tuple_groups,
    variable_groups,
)
from facetlab.geometry.forms import nearest_equation, nonnegative_form, orthogonal_form, sparse_form
from facetlab.geometry.rows import Equation, Inequality, Number, primitive

T = TypeVar("T")

_ELEMENTS, _SETS = "abcdefghmpq", "ABDGHJLNQUW"
_CHAINS = {"cycle": "C", "path": "P", "parts": "M", "sequence": "T", "prefix": "T"}


@dataclass(frozen=True)
class Reading:
    """A row in terms of roles. Each cell of its variables has one coefficient, times its factor."""

    instance: Instance
    roles: tuple[Role, ...]
    placement: Placement
    coefficients: Mapping[str, int]
    rhs: int
    #: The cells of relations that have all their tuples or none, and those that have some.
    tuples: Mapping[str, bool]
    mixed: frozenset[str]
    data: Mapping[str, Mapping[str, Number]]
    #: The parameters whose data may differ within a role, and enter through sums and factors.
    summed: tuple[str, ...]
    factors: Mapping[str, str]

    @property
    def sizes(self) -> dict[str, Number]:
        """The measures of the row that was read."""
        return measures(self.roles, self.placement, self.instance, self.summed)

    @property
    def is_complete(self) -> bool:
        """Whether the instance has every tuple that it could have."""
        return all(self.tuples.values()) and not self.mixed

    @property
    def complexity(self) -> tuple[int, int, int, int]:
        """What puts the plainer reading first: the roles, their refinements, and the terms."""
        terms, roles = [a for a in self.coefficients.values() if a], self.roles
        marked = sum(bool(role.marks) for role in roles)
        refined = sum(role.reach - 1 + len(role.of) - len(set(role.of)) for role in roles)
        held = sum(role.form == "rest" or bool(self.placement[role.name]) for role in roles)
        return held, refined + marked + bool(self.factors), len(terms), sum(map(abs, terms))

    def pinned(self) -> "Reading":
        """Return the reading in which each set of one element stays that element."""
        ones = {name for name, own in self.placement.items() if len(own) == 1}
        roles = (
            replace(r, form="element") if r.form == "set" and r.name in ones else r
            for r in self.roles
        )
        return replace(self, roles=tuple(roles))


def _factors(instance: Instance, layout: Layout, cell: str, summed: Sequence[str]) -> Iterator[str]:
    """Yield the factors that a cell could have."""
    places, some = split_cell(cell)[1], {place: u for u, place in layout.places.items()}
    for p in (p for p in instance.model.parameters if p.name in summed):
        for place in (own for own in places if places.count(own) == 1 and some[own][0] == p.over):
            ways = ("{}", "{}..", "..{}") if some[place] in layout.stretches else ("{}",)
            yield from (f"{p.name}[{way.format(place)}]" for way in ways)


def _terms(
    instance: Instance, row: Inequality, layout: Layout, summed: Sequence[str]
) -> tuple[dict[str, Number], dict[str, str]] | None:
    """Return each cell's coefficient, and the factors without which a cell would have several."""
    cells, coefficients = cells_of(instance, layout), {}
    factors: dict[str, str] = {}
    for columns in grouped(dict(enumerate(cells))):
        cell, own = cells[columns[0]], [row.coefficients[j] for j in columns]
        found: dict[str, Number] = {"": own[0]} if len(set(own)) == 1 else {}
        for text in _factors(instance, layout, cell, summed) if all(own) else ():
            by = factors_of(instance, layout, cells, {cell: text})
            if all(by[j] > 0 for j in columns):
                ratios = {Fraction(row.coefficients[j]) / by[j] for j in columns}
                # One variable is a multiple of anything, so there the factor must be all of it.
                if len(ratios) == 1 and (len(set(own)) > 1 or ratios <= {1, -1} - {own[0]}):
                    found = {text: ratios.pop()}
                    break
        if not found:
            return None
        ((text, coefficients[cell]),) = found.items()
        factors |= {cell: text} if text else {}
    return coefficients, factors


def _read(
    instance: Instance,
    row: Inequality,
    roles: Sequence[Role],
    placement: Placement,
    summed: tuple[str, ...],
) -> Reading | None:
    """Return the reading, if the row and the instance look the same throughout each cell.

    A cell may have only some of its tuples if it meets the rest, or if the tuples are variables.
    """
    structure = instance.structure
    layout = Layout.of(roles, placement, structure)
    if (terms := _terms(instance, row, layout, summed)) is None:
        return None
    *numbers, rhs = primitive([*terms[0].values(), row.rhs])
    is_plain = all(role.form in ("set", "rest") for role in roles)
    carried = {tuple(split_cell(cell)[1]) for cell in terms[0]}
    rests = {role.name for role in roles if role.form == "rest"}
    tuples: dict[str, bool] = {}
    mixed = set()
    for relation in structure.relations:
        present = set(structure.tuples[relation.name])
        every = {name: instance[name] for name in structure.sets}
        for entry in possible_tuples(relation, every, set(map(len, present))):
            cell = layout.cell(relation.name, tuple_groups(relation, entry))
            if tuples.setdefault(cell, entry in present) != (entry in present):
                places = tuple(split_cell(cell)[1])
                if rests.isdisjoint(places) and not (is_plain and places in carried):
                    return None
                mixed.add(cell)
    data: dict[str, dict[str, Number]] = {}
    for parameter in instance.model.parameters:
        for (name, index), place in layout.places.items():
            if parameter.over == name and parameter.name not in summed:
                value = parameter.colour(instance[parameter.name], index)
                if data.setdefault(parameter.name, {}).setdefault(place, value) != value:
                    return None
    tuples = {cell: present for cell, present in tuples.items() if cell not in mixed}
    coefficients = dict(zip(terms[0], numbers, strict=True))
    return Reading(
        instance,
        tuple(roles),
        placement,
        coefficients,
        rhs,
        tuples,
        frozenset(mixed),
        data,
        summed,
        terms[1],
    )


def _named(
    instance: Instance, classes: Sequence[Sequence[Element]], chains: Sequence[Lineup] = ()
) -> tuple[list[Role], dict[str, list[int]]] | None:
    """Return roles for some chains, and for what they leave of some classes."""
    taken = {*instance.parameters, *(variable.symbol for variable in instance.variables)}
    singles, sets = ([name for name in names if name not in taken] for names in (_ELEMENTS, _SETS))
    chained = {element for own in chains for element in own.elements}
    left = [kept for own in classes if (kept := [e for e in own if e not in chained])]
    if len(left) + 2 * len(chains) > min(len(singles), len(sets)):
        return None
    roles, placement = [], {}

    def add(role: Role, members: Sequence[Element]) -> str:
        roles.append(role)
        placement[role.name] = [index for _, index in members]
        return role.name

    for number, (form, own, period, reach, marked) in enumerate(chains):
        ends, suffix = (
            own[:: len(own) - 1] if form == "path" else (),
            str(number + 1) * (len(chains) > 1),
        )
        named = tuple(add(Role(singles.pop(0), (end[0],), "element"), [end]) for end in ends)
        of = tuple(own[position % len(own)][0] for position in range(period))
        role = Role(_CHAINS[form] + suffix, of, form, named, reach, f"F{suffix}" * bool(marked))
        add(role, own[1:-1] if ends else own)
        placement |= {role.marks: [index for _, index in marked]} if marked else {}
    for own in left:
        add(Role(sets.pop(0), (own[0][0],), "set"), own)
    for number, over in enumerate(instance.structure.sets):
        roles.append(Role("R" + str(number + 1) * bool(number), (over,), "rest"))
    return roles, placement


def _with_singles(reading: Reading) -> Iterator[Reading]:
    """Yield a reading of parts with an empty set, whose elements are like a place but unpaired.

    That place has terms within itself, as the handle of a blossom has.
    """
    known, taken = reading.coefficients, {*reading.instance.parameters, *reading.placement}
    name = next((name for name in _SETS if name not in taken), None)
    for role in (role for role in reading.roles if role.form == "parts" and name):
        for place, over in role.places:
            if any(a and split_cell(cell)[1:] == ([place] * 2, "") for cell, a in known.items()):
                at = reading.roles.index(role) + 1
                yield replace(
                    reading,
                    roles=(
                        *reading.roles[:at],
                        Role(str(name), (over,), "set"),
                        *reading.roles[at:],
                    ),
                    placement={**reading.placement, str(name): []},
                    coefficients=_cloned(reading, known, place, str(name)),
                    tuples=_cloned(reading, reading.tuples, place, str(name)),
                    data={
                        p: {**own, str(name): own[place]} if place in own else own
                        for p, own in reading.data.items()
                    },
                )


def _cloned(reading: Reading, cells: Mapping[str, T], place: str, twin: str) -> dict[str, T]:
    """Return some cells, and the unlinked ones again with a twin in a place."""
    structure, found = reading.instance.structure, dict(cells)
    ordered = {v.symbol for v in reading.instance.variables if v.ordered}
    ordered |= {relation.name for relation in structure.relations if relation.ordered}
    for cell, value in cells.items():
        symbol, places, links = split_cell(cell)
        for own in (
            product(*([p, twin] if p == place else [p] for p in places)) if not links else ()
        ):
            found[f"{symbol}[{','.join(own if symbol in ordered else sorted(own))}]"] = value
    return found


def _readings(
    instance: Instance, row: Inequality, summed: tuple[str, ...]
) -> Iterator[Reading | None]:
    structure, facts = instance.structure, facts_of(instance, row.coefficients, data=not summed)
    used = {
        element
        for variable, a in zip(instance.variables, row.coefficients, strict=True)
        if a
        for element in members_of(variable_groups(variable, structure))
    }
    ordered = [part.name for part in structure.parts if isinstance(part, IndexSet) and part.ordered]
    free = [(name, i) for name in structure.sets if name not in ordered for i in instance[name]]
    classes = twins(free, facts)
    active = [own for own in classes if used.intersection(own)]
    idle = sorted((own for own in classes if own not in active), key=len)
    # Idle elements are the rest. Those that the structure or the data sets apart may be roles too.
    choices = [[*active, *extra] for size in (0, 1, 2) for extra in combinations(idle[:4], size)]
    # Elements may also be alike among those of the row, and differ only towards the idle ones.
    inner = {key: own for key, own in facts.items() if used.issuperset(members_of(key[1]))}
    choices.append(twins([element for element in free if element in used], inner))
    # Or alike in the coefficients that they meet, where tuples are missing or data scales them.
    signs = [(a > 0) - (a < 0) for a in row.coefficients]
    for numbers in (row.coefficients, signs) if summed else (row.coefficients,):
        terms = {
            k: a for k, a in facts_of(instance, numbers).items() if k[0].startswith("variable")
        }
        among = {key: a for key, a in terms.items() if used.issuperset(members_of(key[1]))}
        kinds = kinds_of([element for element in free if element in used], among)
        choices.append(grouped({u: frozenset(own) for u, own in kinds.items()}))
    sequences = [own for name in ordered if (own := sorted(e for e in used if e[0] == name))]
    elements = [element for own in active for element in own]
    chains = [*walks(elements, facts), *marked_cycles(facts), *matchings(elements, facts)]
    for timed in product(*(in_order(own, facts) for own in sequences)):
        options = [(own, timed) for own in choices]
        options += [(active, (*timed, own)) for own in chains if set(own.elements) <= set(free)]
        for sets, chosen in options:
            if named := _named(instance, sets, chosen):
                yield _read(instance, row, *named, summed)


def symmetric_forms(
    instance: Instance, row: Inequality, equations: Sequence[Equation]
) -> Iterator[Inequality]:
    """Yield sparse rows for a facet that treat its interchangeable elements alike.

    The row that is orthogonal to the equations shows which those are. Its cells then take the
    place of the variables, and the equations that are constant on them thin it out.
    """
    if not equations:
        return
    level = orthogonal_form(row, equations)
    every = [(name, i) for name in instance.structure.sets for i in instance[name]]
    if not (named := _named(instance, twins(every, facts_of(instance, level.coefficients)))):
        return
    cells = cells_of(instance, Layout.of(*named, instance.structure))
    even = (
        nearest_equation([int(cell == own) for cell in cells], equations)
        for own in dict.fromkeys(cells)
    )
    constant = list(dict.fromkeys(Equation(e[:-1], e[-1]) for e in even if any(e)))
    for start in (level, nonnegative_form(level, constant)):
        if start is not None:
            yield start
            yield sparse_form(start, constant)


def readings(instance: Instance, row: Inequality, equations: Sequence[Equation]) -> list[Reading]:
    """Return the ways to read a facet, the plainest first."""
    forms = [row, *symmetric_forms(instance, row, equations)]
    varied = tuple(
        p.name
        for p in instance.model.parameters
        if p.form == "values"
        and p.over in instance.structure.sets
        and type(p) is Parameter
        and re.fullmatch(r"[A-Za-z]\w*", p.name, re.ASCII)
        and p.name not in ("span", "and", "or", "not")
        and len(set(instance[p.name])) > 1
    )
    found = {
        repr((own.roles, summed, sorted(own.coefficients.items()), sorted(own.tuples.items()))): own
        for form in dict.fromkeys(forms)
        for summed in dict.fromkeys([(), varied])
        for own in _readings(instance, form, summed)
        if own is not None
    }
    plainest = sorted(found.values(), key=lambda reading: reading.complexity)
    return [own for reading in plainest for own in (*_with_singles(reading), reading)]
