"""JSON, read with errors that name the place."""

import json
from fractions import Fraction

from facetlab.errors import InputError
from facetlab.formats.text import parse_number


class _Decimal(Fraction):
    """A JSON number that is no integer. Messages show it as it was written."""

    text: str

    def __repr__(self) -> str:
        return self.text


def _exactly(text: str) -> int | Fraction:
    try:
        value = parse_number(text)
    except InputError as error:
        raise ValueError(error) from None
    if isinstance(value, int):
        return value
    decimal = _Decimal(value)
    decimal.text = text
    return decimal


def parse_json(text: str, place: str) -> object:
    """Return the value of a JSON text, with exact numbers.

    A repeated key is refused, since one value would be lost.

    >>> parse_json("[2.0, 2.00000000000000001]", "a.json")
    [2, 2.00000000000000001]
    """

    def unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
        found: dict[str, object] = {}
        for key, value in pairs:
            if key in found:
                raise InputError(f"{place} gives the key '{key}' twice in one object.")
            found[key] = value
        return found

    try:
        return json.loads(text, object_pairs_hook=unique, parse_float=_exactly)
    except json.JSONDecodeError as error:
        cause = error.msg[:1].lower() + error.msg[1:]
        raise InputError(
            f"{place} is not valid JSON: {cause} (line {error.lineno}, column {error.colno})."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError(f"{place} is nested too deeply, or has too long a number.") from None
