"""The points and the rays that a model lists, with a user's checked on the way."""

from collections.abc import Iterable, Iterator, Sequence
from math import isqrt
from reprlib import repr as abridged
from typing import Any

import numpy as np

from facetlab.core.hooks import is_ours
from facetlab.core.instance import Instance
from facetlab.errors import InputError
from facetlab.geometry.points import Point, exact_point
from facetlab.geometry.rows import Number
from facetlab.runtime import notes

# The predicate is asked about so many points, and then about those at square positions.
_FIRST_ASKED = 100
# A step along a ray that clears every small denominator.
_STEP = 2520


def defines(model: object, method: str) -> bool:
    """Say whether a model's method is a user's own."""
    return not is_ours(getattr(type(model), method))


def exact_vector(given: Any, instance: Instance, place: str) -> Point:
    """Return a copy of a user's point or ray in exact numbers. `place` says who gives it."""
    values, width = tuple(given) if isinstance(given, Iterable) else None, len(instance.variables)
    if values is None or len(values) != width:
        shown = abridged(given if values is None else values)
        raise InputError(f"{place} {shown}; expected {width} numbers, one for each variable.")
    try:
        return exact_point(values)
    except InputError:
        pass
    # A solver's 1.0 is the integer, but its 0.99999 is nothing that can be checked.
    try:
        return exact_point(
            int(x) if isinstance(x, float | np.floating) and x % 1 == 0 else x for x in values
        )
    except InputError:
        raise InputError(
            f"{place} {abridged(values)}, which is not exact; "
            "each coordinate must be an integer or a fraction, such as Fraction(15, 2)."
        ) from None


def spelt_out(instance: Instance, point: Sequence[Number]) -> str:
    """Return a point's non-zero coordinates, by name."""
    pairs = zip(instance.variable_names, point, strict=True)
    return ", ".join(f"{name} = {x}" for name, x in pairs if x) or "all zero"


def model_points(instance: Instance) -> Iterable[Sequence[Number]]:
    """Return an instance's points. A user's are copied, since a search may reuse its list."""
    model = instance.model
    given = model.points(instance)
    if not defines(model, "points"):
        return given
    lists = [id(p) for p in given if not isinstance(p, tuple)] if isinstance(given, list) else []
    if len(set(lists)) < len(lists):
        notes.tell(f"The model {model.name} returns one list as several points; append a copy.")
    place = f"The model {model.name} gives the point"
    return (exact_vector(point, instance, place) for point in given)


def model_rays(instance: Instance) -> list[Sequence[Number]]:
    """Return the rays that an instance's model gives."""
    place = f"The model {instance.model.name} gives the ray"
    return [exact_vector(ray, instance, place) for ray in instance.model.rays(instance)]


def compared_points(instance: Instance) -> Iterator[Sequence[Number]]:
    """Yield the points, with a note if the model's predicate refuses one of a sample."""
    model, points = instance.model, enumerate(model_points(instance))
    for number, point in points:
        if not number and defines(model, "rays"):
            _compare_rays(instance, point)
        yield point
        is_asked = number < _FIRST_ASKED or isqrt(number) ** 2 == number
        if is_asked and not model.is_feasible(instance, point):
            notes.tell(
                f"The model {model.name} lists a point that its is_feasible refuses "
                f"({spelt_out(instance, point)}); the answer is about the listed points."
            )
            break
    yield from (point for _, point in points)


def _compare_rays(instance: Instance, point: Sequence[Number]) -> None:
    for ray in model_rays(instance):
        far = tuple(x + _STEP * step for x, step in zip(point, ray, strict=True))
        if not instance.model.is_feasible(instance, far):
            notes.tell(
                f"The model {instance.model.name} lists a ray along which its is_feasible refuses "
                f"a point ({spelt_out(instance, ray)}); the answer is about the listed rays."
            )
            return
