"""A linear objective on an instance's variables."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Self

from facetlab.errors import InputError
from facetlab.geometry.numbers import number_from_json, number_to_json, rational, rationals
from facetlab.geometry.rows import Number, Vector, dot, exact


@dataclass(frozen=True)
class Objective:
    """``max`` or ``min`` of ``coefficients·x + constant``, in the order of the variables.

    >>> Objective("max", [2, 0.5]).value([1, 1])
    Fraction(5, 2)
    """

    sense: Literal["max", "min"]
    coefficients: Vector
    constant: Number = 0

    def __init__(
        self,
        sense: Literal["max", "min"],
        coefficients: Sequence[Number | float],
        constant: Number | float = 0,
    ) -> None:
        if sense not in ("max", "min"):
            raise InputError(f"The objective's sense is {sense!r}; it must be 'max' or 'min'.")
        object.__setattr__(self, "sense", sense)
        object.__setattr__(self, "coefficients", rationals(coefficients))
        object.__setattr__(self, "constant", rational(constant))

    def value(self, point: Sequence[Number]) -> Number:
        """Return the objective at a point."""
        return exact(dot(self.coefficients, point) + self.constant)

    @classmethod
    def from_json(cls, data: object) -> Self:
        """Return the objective that `to_json` wrote."""
        keys = {"sense", "coefficients"}
        if not (
            isinstance(data, Mapping)
            and keys <= data.keys() <= {*keys, "constant"}
            and isinstance(data["coefficients"], list)
        ):
            raise InputError(
                "The objective must be an object with a 'sense' and a list of 'coefficients'."
            )
        given = [*data["coefficients"], data.get("constant", 0)]
        try:
            numbers = [number_from_json(x) if isinstance(x, str) else rational(x) for x in given]
        except InputError as error:
            raise InputError(f"The objective cannot be read. {error}") from None
        return cls(data["sense"], numbers[:-1], numbers[-1])

    def to_json(self) -> dict[str, Any]:
        """Return the keys ``sense`` and ``coefficients``, and ``constant`` if there is one."""
        data = {"sense": self.sense, "coefficients": list(map(number_to_json, self.coefficients))}
        return data | ({"constant": number_to_json(self.constant)} if self.constant else {})
