"""A family as data: roles, what the structure must look like on them, and formulas."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, Self, get_args

from facetlab.core.instance import Instance
from facetlab.discovery.patterns.formulas import Sizes, formula
from facetlab.discovery.patterns.roles import (
    STEPS,
    Form,
    Groups,
    Layout,
    Role,
    members_of,
    possible_tuples,
    tuple_groups,
    variable_groups,
)
from facetlab.errors import InputError
from facetlab.geometry.numbers import number_from_json, number_to_json
from facetlab.geometry.rows import Inequality, Number

PATTERN_VERSION = 2

_KEYS = {"version", "roles", "terms", "factors", "rhs", "tuples", "data", "valid_if", "facet_if"}
_ROLE_KEYS = {"form", "of", "ends", "reach", "marks"}
_FACTOR = re.compile(r"(\w+)\[(\.\.)?(\w+)(\.\.)?\]")


def _from_version_1(given: Mapping[str, Any]) -> dict[str, Any]:
    """Return a pattern in version 2, where a role that alternates is of its index set twice."""
    roles = {name: dict(role) for name, role in given["roles"].items()}
    for role in roles.values():
        if role.pop("alternates", False):
            role["of"] = [role["of"]] * 2
    return {**given, "version": 2, "roles": roles}


def split_cell(cell: str) -> tuple[str, list[str], str]:
    """Return a cell's symbol or relation, its places, and the words after them."""
    found = re.fullmatch(r"(.*)\[([\w,]*)\]([ a-z(),0-9]*)", cell, re.DOTALL)
    if not found:
        raise InputError(f"Cannot read the cell {cell!r}; expected one such as 'x[A,B]'.")
    return found[1], found[2].split(",") if found[2] else [], found[3].strip()


@dataclass(frozen=True)
class Pattern:
    """The rows ``Σ terms[cell] · (the cell's variables) ≤ rhs``, one for each placement."""

    roles: tuple[Role, ...]
    #: The formula of each cell's coefficient, which must not be 0. Other cells have 0.
    terms: Mapping[str, str]
    rhs: str
    #: For some cells, the data that multiplies each variable's coefficient; see `factors_of`.
    factors: Mapping[str, str] = field(default_factory=dict)
    #: The cells of relations that have all of their tuples (True), or none. Others may have any.
    tuples: Mapping[str, bool] = field(default_factory=dict)
    #: For each parameter, what it must say of the elements in some places.
    data: Mapping[str, Mapping[str, Number]] = field(default_factory=dict)
    valid_if: str = "1"
    #: When a member is a facet, on the instances that the pattern was grown on; None if unknown.
    facet_if: str | None = None

    @cached_property
    def summed(self) -> frozenset[str]:
        """The parameters whose sums over roles the formulas use."""
        names = (name for text in self.formulas() for name in formula(text).measures)
        return frozenset(name.partition("(")[0] for name in names if "(" in name) - {"span"}

    @property
    def element_data(self) -> set[str]:
        """The parameters that must give a number to each element."""
        return {*self.summed, *(text.partition("[")[0] for text in self.factors.values())}

    def arities(self, relation: str) -> set[int]:
        """Return the sizes of the tuples of a relation that the pattern speaks of."""
        cells = map(split_cell, self.tuples)
        return {len(places) for name, places, _ in cells if name == relation}

    def fits_data(self, instance: Instance, element: tuple[str, int], place: str) -> bool:
        """Say whether the parameters say of an element what its place needs."""
        return all(
            p.colour(instance[p.name], element[1]) == self.data[p.name][place]
            for p in instance.model.parameters
            if p.over == element[0] and place in self.data.get(p.name, ())
        )

    def fits(self, instance: Instance, layout: Layout) -> bool:
        """Say whether the relations and the data are as the pattern needs them."""
        structure = instance.structure
        every = {name: instance[name] for name in structure.sets}
        for relation in structure.relations:
            present = set(structure.tuples[relation.name])
            arities = self.arities(relation.name)
            for entry in possible_tuples(relation, every, arities) if arities else ():
                wanted = self.tuples.get(layout.cell(relation.name, tuple_groups(relation, entry)))
                if wanted is not None and wanted != (entry in present):
                    return False
        return all(self.fits_data(instance, *placed) for placed in layout.places.items())

    def row(self, instance: Instance, layout: Layout, sizes: Sizes) -> Inequality | None:
        """Return a placement's row; None if a coefficient vanishes or a formula has no value."""
        values = {cell: formula(text)(sizes) for cell, text in self.terms.items()}
        cells, coefficients = cells_of(instance, layout), []
        factors = factors_of(instance, layout, cells, self.factors)
        for cell, factor in zip(cells, factors, strict=True):
            if cell in values and (not values[cell] or factor <= 0):
                return None
            coefficients.append((values.get(cell) or 0) * factor)
        rhs = formula(self.rhs)(sizes)
        return None if rhs is None or not any(coefficients) else Inequality(coefficients, rhs)

    def formulas(self) -> list[str]:
        """Return the text of every formula."""
        return [*self.terms.values(), self.rhs, self.valid_if, self.facet_if or "1"]

    def to_json(self) -> dict[str, Any]:
        """Return the pattern as plain data, which `from_json` reads."""
        roles = {
            role.name: {"form": role.form, "of": list(role.of) if role.of[1:] else role.over}
            | ({"reach": role.reach} if role.reach > 1 else {})
            | ({"marks": role.marks} if role.marks else {})
            | ({"ends": list(role.ends)} if role.ends else {})
            for role in self.roles
        }
        data = {
            name: {place: number_to_json(value) for place, value in places.items()}
            for name, places in self.data.items()
        }
        return {
            "version": PATTERN_VERSION,
            "roles": roles,
            "terms": dict(self.terms),
            **({"factors": dict(self.factors)} if self.factors else {}),
            "rhs": self.rhs,
            "tuples": dict(self.tuples),
            "data": data,
            "valid_if": self.valid_if,
            "facet_if": self.facet_if,
        }

    @classmethod
    def from_json(cls, given: Mapping[str, Any]) -> Self:
        """Return the pattern that `to_json` wrote, or that a user has edited."""
        try:
            if given.get("version") == 1:
                given = _from_version_1(given)
            if given.get("version", PATTERN_VERSION) != PATTERN_VERSION:
                raise InputError(
                    f"The pattern has format version {given['version']!r}; "
                    f"this release reads versions up to {PATTERN_VERSION}."
                )
            for key in given.keys() - _KEYS:
                raise InputError(f"A pattern has no key {key!r}.")
            for key in {key for role in given["roles"].values() for key in role} - _ROLE_KEYS:
                raise InputError(f"A role has no key {key!r}.")
            pattern = cls(
                tuple(
                    Role(
                        name,
                        (r["of"],) if isinstance(r["of"], str) else tuple(r["of"]),
                        r["form"],
                        tuple(r.get("ends", ())),
                        r.get("reach", 1),
                        r.get("marks", ""),
                    )
                    for name, r in given["roles"].items()
                ),
                {cell: str(text) for cell, text in given["terms"].items()},
                str(given["rhs"]),
                {cell: str(text) for cell, text in given.get("factors", {}).items()},
                {cell: bool(wanted) for cell, wanted in given.get("tuples", {}).items()},
                {
                    name: {place: number_from_json(value) for place, value in places.items()}
                    for name, places in given.get("data", {}).items()
                },
                str(given.get("valid_if", "1")),
                given.get("facet_if"),
            )
            for slip in pattern._slips():
                raise InputError(f"In the pattern, {slip}.")
        except (LookupError, TypeError, AttributeError) as error:
            raise InputError(f"A part of the pattern is missing or malformed: {error}.") from None
        return pattern

    def _slips(self) -> Iterator[str]:
        singles = {(role.name, role.over) for role in self.roles if role.form == "element"}
        names = [name for role in self.roles for name in (role.name, role.marks) if name]
        for name in names:
            if not re.fullmatch(r"[A-Za-z][A-Za-z0-9]*", name) or names.count(name) > 1:
                yield f"the role {name!r} needs a name of its own, of letters and digits"
        for role in self.roles:
            if role.form not in get_args(Form):
                yield f"the role {role.name} has the unknown form {role.form!r}"
            if len(set(role.ends)) not in (0, 2) or any(
                (e, role.over) not in singles for e in role.ends
            ):
                yield f"the ends of {role.name} must be two roles that are single elements"
            if role.ends and role.form != "path":
                yield f"{role.name} is no path, and so has no ends"
            if role.reach not in range(1, 1 + (len(STEPS) if role.form == "cycle" else 1)):
                yield f"the reach of {role.name} must be 1, or 2 for a cycle"
            if role.marks and (role.of[1:] or role.form not in ("cycle", "sequence", "prefix")):
                yield "only a cycle, a sequence or a prefix with one place can have marks"
            if (role.of[1:] and role.form in ("element", "set", "rest")) or (
                len(set(role.of)) > 1 and role.form not in ("cycle", "parts")
            ):
                yield f"{role.name} cannot be of several index sets"
            for over in role.of:
                if sum(other.form == "rest" and other.over == over for other in self.roles) != 1:
                    yield f"the {over} need exactly one role of the form 'rest'"
        places = {place for role in self.roles for place, _ in role.places}
        ordered = [role for role in self.roles if role.form in ("sequence", "prefix")]
        for cell, text in self.factors.items():
            found = _FACTOR.fullmatch(text)
            if not found or cell not in self.terms or split_cell(cell)[1].count(found[3]) != 1:
                yield f"the factor {text!r} must be like 'weight[A]', for a term with one place A"
            elif ".." in text and all(found[3] not in dict(role.places) for role in ordered):
                yield f"the factor {text!r} needs a place in a sequence or a prefix"
        for cell in (*self.terms, *self.tuples):
            yield from (f"{cell} names no role" for p in split_cell(cell)[1] if p not in places)
        known = {f"|{name}|" for name in names}
        known |= {f"{name}({role.name})" for name in self.summed for role in self.roles}
        known |= {f"span({role.name})" for role in self.roles if role.form == "sequence"}
        for text in self.formulas():
            unknown = (name for name in formula(text).measures - known if not name.isidentifier())
            yield from (f"{name} is the measure of no role" for name in unknown)


@lru_cache(maxsize=8)
def _grouped_variables(instance: Instance) -> list[tuple[str, Groups]]:
    return [(v.symbol, variable_groups(v, instance.structure)) for v in instance.variables]


def cells_of(instance: Instance, layout: Layout) -> list[str]:
    """Return the cell of each variable."""
    return [layout.cell(symbol, groups) for symbol, groups in _grouped_variables(instance)]


def factors_of(
    instance: Instance, layout: Layout, cells: Sequence[str], factors: Mapping[str, str]
) -> list[Number]:
    """Return each variable's factor, which is 1 unless its cell has one.

    ``weight[A]`` is the weight of the variable's element in the place A. ``weight[A..]`` sums the
    weights from there to the end of its sequence or prefix, and ``weight[..A]`` from the start.
    """
    found: list[Number] = [1] * len(cells)
    for column, cell in enumerate(cells) if factors else ():
        if parts := _FACTOR.fullmatch(factors.get(cell, "")):
            name, from_start, place, to_end = parts.groups()
            own = members_of(variable_groups(instance.variables[column], instance.structure))
            element = next(element for element in own if layout.places[element] == place)
            first = layout.stretches[element][0] if from_start else element[1]
            last = layout.stretches[element][1] if to_end else element[1]
            found[column] = sum(instance[name][first : last + 1])
    return found
