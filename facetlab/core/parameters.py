"""A model's data: how each parameter is read, checked, written, permuted and swept."""

import re
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from numbers import Real
from typing import Any, Literal

from facetlab.core.kinds import Element, Kind, Subset, Values
from facetlab.core.labels import Labels
from facetlab.errors import InputError
from facetlab.geometry.numbers import number_to_json, rationals
from facetlab.geometry.rows import Number, exact
from facetlab.graphs.masks import subsets
from facetlab.wording import suggestion

Form = Literal["number", "element", "subset", "values"]

_RATIONAL = (
    r"[+-]?(\d{1,999}/[1-9]\d{0,999}|(\d{1,999}(\.\d{0,999})?|\.\d{1,999})([eE][+-]?\d{1,3})?)"
)
_NAMED: dict[str, Form] = {
    "integer": "number",
    "number": "number",
    "node": "element",
    "nodes": "subset",
    "node-values": "values",
}
_FORMS: dict[type[Kind], Form] = {Element: "element", Subset: "subset", Values: "values"}


@dataclass(frozen=True)
class Parameter:
    """One parameter of a model.

    ====================================  ===================================================
    `kind`                                Inside an instance
    ====================================  ===================================================
    ``"integer"``, ``"number"``           an int; an int or a Fraction
    ``"node"``, ``SET.element``           the element's number
    ``"nodes"``, ``SET.subset``           a frozenset of numbers
    ``"node-values"``, ``SET.values``     a tuple with an int, or any rational, for each element
    ====================================  ===================================================

    ``SET`` is an `IndexSet` or a `Relation`. Without a `default` the parameter is required.
    `minimum` bounds the numbers, or the size of a subset; None allows any sign. For data of another
    kind, subclass it and override `read` and `written`, and `colour` and `permuted` if the data
    tells elements apart.

    >>> from facetlab import EDGES
    >>> Parameter("length", EDGES.values, "the length of each edge", default=1).over
    'edges'
    """

    name: str
    kind: Literal["integer", "number", "node", "nodes", "node-values"] | Kind
    description: str
    default: Number | float | None = None
    minimum: Number | None = 0

    def __post_init__(self) -> None:
        known = self.kind in _NAMED if isinstance(self.kind, str) else type(self.kind) in _FORMS
        if not known and type(self).read is Parameter.read:
            hint = suggestion(self.kind, [*_NAMED, "SET.element", "SET.subset", "SET.values"])
            raise InputError(f"The parameter {self.name} has the kind {self.kind!r}; {hint}")

    @cached_property
    def form(self) -> Form:
        """Whether the value is one number, an element, a subset, or a number for each element."""
        if isinstance(self.kind, str):
            return _NAMED.get(self.kind, "number")
        return _FORMS.get(type(self.kind), "values")

    @cached_property
    def over(self) -> str | None:
        """The name of the index set or relation that the value refers to, if any."""
        if isinstance(self.kind, Kind):
            return self.kind.over
        return None if self.form == "number" else "nodes"

    def read(self, value: Any, labels: Labels) -> Hashable:
        """Return the checked inner form of what a user gave. `labels` are those of `over`."""
        place = f"'{self.name}'"
        if self.form == "number":
            return self._number(value, place)
        if self.form == "element":
            return labels.number(value, place)
        if self.form == "values":
            return self._values(value, labels)
        several = isinstance(value, Iterable) and not isinstance(value, str)
        chosen = frozenset(labels.number(v, place) for v in (value if several else [value]))
        if self.minimum is not None and len(chosen) < self.minimum:
            raise InputError(
                f"{place} names {len(chosen)} {labels.of}; it needs at least {self.minimum}."
            )
        return chosen

    def _number(self, value: object, place: str) -> Number:
        whole = self.kind in ("integer", "node-values")
        number: Number | None = None
        if isinstance(value, str):
            if not whole and re.fullmatch(_RATIONAL, value):
                number = exact(Fraction(value))
        elif isinstance(value, float):
            # A larger float no longer says which integer was meant.
            if abs(value) < 2**53 and (value.is_integer() or not whole):
                [number] = rationals([value])
        elif isinstance(value, Real) and not isinstance(value, bool):
            [number] = rationals([value])
        if number is None or (whole and number.denominator != 1):
            wanted = "an integer" if whole else "a number"
            raise InputError(f"{place} is {value!r}; it must be {wanted}.")
        if self.minimum is not None and number < self.minimum:
            raise InputError(f"{place} is {value}; it must be at least {self.minimum}.")
        return number

    def _values(self, value: object, labels: Labels) -> tuple[Number, ...]:
        place = f"'{self.name}'"
        noun = "node " if labels.of == "nodes" else ""
        if isinstance(value, Mapping):
            given = {labels.number(label, place): entry for label, entry in value.items()}
            if len(given) < len(value):
                raise InputError(f"{place} gives one {noun or 'element '}two values.")
        elif isinstance(value, Set):
            raise InputError(f"{place} is a set, which has no order; give a list or a mapping.")
        elif isinstance(value, Iterable) and not isinstance(value, str):
            given = dict(enumerate(value))
            if len(given) != len(labels):
                raise InputError(
                    f"{place} lists {len(given)} values for {len(labels)} {labels.of}."
                )
        else:
            return (self._number(value, place),) * len(labels)
        for index, name in enumerate(labels.names):
            if index not in given and self.default is None:
                raise InputError(f"{place} has no value for {noun}{name}.")
        return tuple(
            self._number(given.get(index, self.default), f"{place} of {noun}{name}")
            for index, name in enumerate(labels.names)
        )

    def written(self, value: Any, labels: Labels) -> object:
        """Return the JSON form of an inner value."""
        if self.form == "element":
            return labels.written(value)
        if self.form == "subset":
            return [labels.written(index) for index in sorted(value)]
        if self.form == "values":
            return dict(zip(labels.names, map(number_to_json, value), strict=True))
        return number_to_json(value) if isinstance(value, Fraction) else value

    def colour(self, value: Any, node: int) -> Number:
        """Return what an inner value says of one element of `over`; a symmetry has to keep it."""
        if self.form == "element":
            return int(node == value)
        if self.form == "subset":
            return int(node in value)
        return value[node] if self.form == "values" else 0

    def permuted(self, value: Any, numbers: Sequence[int]) -> Hashable:
        """Return an inner value after element ``v`` of `over` has become ``numbers[v]``."""
        if self.form == "element":
            return numbers[value]
        if self.form == "subset":
            return frozenset(numbers[index] for index in value)
        if self.form == "values":
            return tuple(entry for _, entry in sorted(zip(numbers, value, strict=True)))
        return value

    def size(self, value: Any) -> Number:
        """Return the measure by which sweeps put small values first."""
        if self.form == "subset":
            return len(value)
        if self.form == "values":
            return sum(value)
        return value if self.kind in ("integer", "number") else 0

    def choices(self, nodes: int) -> Iterable[object]:
        """Return the values that a sweep takes by default, on a set with so many elements."""
        if self.default is not None:
            return [self.default]
        if self.form == "element":
            return range(nodes)
        least = max(1, -(-(self.minimum or 0) // 1))
        if self.form == "subset":
            return subsets(range(nodes), least=least)
        return range(least, nodes + 1)
