"""Inequalities and equations.

The sign convention, for all of facetlab: an inequality is ``a·x ≤ b``, and ``a`` and ``b``
together are coprime integers. An equation is ``a·x = b``, coprime too, with its first non-zero
number positive.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import gcd, lcm
from numbers import Rational
from typing import Any, Self

from facetlab.errors import InputError
from facetlab.geometry.decimals import without_floats
from facetlab.json_types import JsonObject

Number = int | Fraction
Vector = tuple[Number, ...]

_INTEGER = frozenset([int])


def exact(value: object) -> Number:
    """Return an integer or a fraction of any library as Python's own. Floats are refused."""
    if type(value) is int:
        return value
    if not isinstance(value, Rational):
        raise InputError(f"Found {value!r} where an integer or a fraction was expected.")
    numerator, denominator = int(value.numerator), int(value.denominator)
    return numerator if denominator == 1 else Fraction(numerator, denominator)


def primitive(values: Iterable[Number]) -> tuple[int, ...]:
    """Return the positive multiple of a vector whose entries are coprime integers.

    >>> primitive([Fraction(1, 2), -2, 0])
    (1, -4, 0)
    """
    integers: list[Any] = list(values)
    if not _INTEGER.issuperset(map(type, integers)):
        numbers = [exact(value) for value in integers]
        scale = lcm(*[number.denominator for number in numbers])
        integers = [int(number * scale) for number in numbers]
    divisor = gcd(*integers)
    return tuple(integers) if divisor <= 1 else tuple([value // divisor for value in integers])


def dot(left: Sequence[Number], right: Sequence[Number]) -> Number:
    """Return the scalar product of two vectors of one length."""
    return sum(a * b for a, b in zip(left, right, strict=True) if a)


@dataclass(frozen=True, order=True, init=False, slots=True)
class Row:
    """What an inequality and an equation share: coprime integer coefficients and a right side."""

    coefficients: tuple[int, ...]
    rhs: int

    def __init__(self, coefficients: Iterable[Number | float], rhs: Number | float) -> None:
        given: list[Any] = [*coefficients, rhs]
        try:
            numbers = self._oriented(primitive(given))
        except InputError:  # Floats are rare, and a test for them would slow every row.
            numbers = self._oriented(primitive(without_floats(given)))
        object.__setattr__(self, "coefficients", numbers[:-1])
        object.__setattr__(self, "rhs", numbers[-1])

    @classmethod
    def sparse(cls, width: int, terms: Mapping[int, Number], rhs: Number) -> Self:
        """Return the row with these terms by position, without any arithmetic on its zeros."""
        columns = sorted(terms)
        *numbers, rhs = cls._oriented(primitive([*(terms[j] for j in columns), rhs]))
        coefficients = [0] * width
        for j, a in zip(columns, numbers, strict=True):
            coefficients[j] = a
        row = object.__new__(cls)
        object.__setattr__(row, "coefficients", tuple(coefficients))
        object.__setattr__(row, "rhs", rhs)
        return row

    @staticmethod
    def _oriented(numbers: tuple[int, ...]) -> tuple[int, ...]:
        return numbers

    def slack(self, point: Sequence[Number]) -> Number:
        """Return ``b − a·point``."""
        return self.rhs - dot(self.coefficients, point)

    def permuted(self, permutation: Sequence[int]) -> Self:
        """Return the image under the map that sends variable ``i`` to ``permutation[i]``."""
        moved = [0] * len(self.coefficients)
        for target, coefficient in zip(permutation, self.coefficients, strict=True):
            moved[target] = coefficient
        return type(self)(moved, self.rhs)

    def to_json(self) -> JsonObject:
        """Return the keys ``coefficients`` and ``rhs``."""
        return {"coefficients": list(self.coefficients), "rhs": self.rhs}


class Inequality(Row):
    """The inequality ``coefficients·x ≤ rhs``, scaled to coprime integers.

    >>> Inequality([2, 0, -4], 6)
    Inequality(coefficients=(1, 0, -2), rhs=3)
    >>> Inequality([0.5, 1 / 3], 1)
    Inequality(coefficients=(3, 2), rhs=6)
    """

    __slots__ = ()

    @classmethod
    def at_least(cls, coefficients: Iterable[Number | float], rhs: Number | float) -> Self:
        """Return the inequality ``coefficients·x ≥ rhs``."""
        return cls([-coefficient for coefficient in coefficients], -rhs)

    def holds(self, point: Sequence[Number]) -> bool:
        """Say whether the point satisfies the inequality."""
        return self.slack(point) >= 0


class Equation(Row):
    """The equation ``coefficients·x = rhs``, scaled to coprime integers.

    >>> Equation([2, 4], 6)
    Equation(coefficients=(1, 2), rhs=3)
    """

    __slots__ = ()

    @staticmethod
    def _oriented(numbers: tuple[int, ...]) -> tuple[int, ...]:
        leading = next((number for number in numbers if number), 0)
        return numbers if leading >= 0 else tuple(-number for number in numbers)

    def holds(self, point: Sequence[Number]) -> bool:
        """Say whether the point satisfies the equation."""
        return self.slack(point) == 0

    def halves(self) -> tuple[Inequality, Inequality]:
        """Return the two inequalities that say the same."""
        return (
            Inequality(self.coefficients, self.rhs),
            Inequality.at_least(self.coefficients, self.rhs),
        )
