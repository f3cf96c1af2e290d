"""Rows as a person would write them."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import chain
from typing import TYPE_CHECKING, Literal

from facetlab.geometry import linalg
from facetlab.geometry.forms import bulk, sparse_form
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Equation, Number, Row

if TYPE_CHECKING:
    import sympy

Sense = Literal["<=", ">=", "="]


def oriented(row: Row, sense: Sense | None = None) -> tuple[tuple[int, ...], Sense, int]:
    """Return the coefficients, relation and right side, on the side given or the natural one.

    A row is never shown with only negative terms, nor, unasked, with a negative right side.
    """
    if isinstance(row, Equation):
        return row.coefficients, "=", row.rhs
    signs = {a > 0 for a in row.coefficients if a}
    if len(signs) == 1:
        flip = False in signs
    elif sense is None:
        flip = row.rhs < 0 or (row.rhs == 0 and sum(row.coefficients) < 0)
    else:
        flip = sense == ">="
    if flip:
        return tuple(-a for a in row.coefficients), ">=", -row.rhs
    return row.coefficients, "<=", row.rhs


@lru_cache(maxsize=4096)
def _pieces(name: str) -> tuple[str | int, ...]:
    return tuple(int(p) if i % 2 else p for i, p in enumerate(re.split(r"([0-9]{1,18})", name)))


@lru_cache(maxsize=4096)
def _words(name: str) -> tuple[str | int, ...]:
    return _pieces(name)[::2]


@lru_cache(maxsize=64)
def _sort_key(patterns: tuple[tuple[str | int, ...], ...]) -> Callable[[str], list[int]]:
    """Return the key that sorts names, where their words first occur in this order."""
    ranks = {word: rank for rank, word in enumerate(dict.fromkeys(chain(*patterns)))}
    return lru_cache(maxsize=1024)(
        lambda name: [p if isinstance(p, int) else ranks[p] for p in _pieces(name)]
    )


@lru_cache(maxsize=8)
def _common_order(names: tuple[str, ...]) -> list[int] | None:
    """Return the order of names that differ only in their numbers, which every row then shares."""
    if len(set(map(_words, names))) > 1:
        return None
    return sorted(range(len(names)), key=lambda j: _pieces(names[j]))


def natural_order(coefficients: Sequence[Number], names: Sequence[str]) -> list[int]:
    """Return the positions of a row's terms, as a person would order them: the positive first.

    Numbers in the names increase, so x2 comes before x10, and words keep their first order.
    """
    if len(names) == len(coefficients) and (order := _common_order(tuple(names))) is not None:
        return [j for j in order if coefficients[j] > 0] + [j for j in order if coefficients[j] < 0]
    columns = [j for j, a in enumerate(coefficients) if a]
    own = [names[j] for j in columns]
    patterns = tuple(dict.fromkeys(map(_words, own)))
    keys = map(_sort_key(patterns), own)
    signs = [coefficients[j] < 0 for j in columns]
    return [entry[2] for entry in sorted(zip(signs, keys, columns, strict=True))]


def terms(coefficients: Sequence[int], names: Sequence[str]) -> str:
    """Return a linear expression in named variables, its positive terms first."""
    parts = []
    for j in natural_order(coefficients, names):
        a = coefficients[j]
        sign = "+" if a > 0 else "-"
        parts.append(f"{sign} {names[j]}" if a in (1, -1) else f"{sign} {abs(a)} {names[j]}")
    text = " ".join(parts)
    return text[2:] if text.startswith("+") else "-" + text[2:] if text else "0"


def written(row: Row, names: Sequence[str], *, sense: Sense | None = None) -> str:
    """Return a row in named variables.

    >>> from facetlab import Inequality
    >>> written(Inequality([-1, -2, 1], -1), ["x[1,3]", "x[2,3]", "w"])
    'x[1,3] + 2 x[2,3] - w >= 1'
    """
    coefficients, relation, rhs = oriented(row, sense)
    return f"{terms(coefficients, names)} {relation} {rhs}"


def to_sympy(row: Row, names: Sequence[str], *, sense: Sense | None = None) -> "sympy.Rel":
    """Return a row as a sympy relation, with one symbol for each name."""
    import sympy

    coefficients, relation, rhs = oriented(row, sense)
    left = sympy.Add(*(a * sympy.Symbol(n) for a, n in zip(coefficients, names, strict=True)))
    return {"<=": sympy.Le, ">=": sympy.Ge, "=": sympy.Eq}[relation](left, rhs, evaluate=False)


def readable_equations(points: PointSet, preferred: Iterable[Equation]) -> tuple[Equation, ...]:
    """Return a basis of the equations: the preferred ones that hold, completed by sparse ones."""
    if not len(points) or not points.equations:
        return points.equations
    holding = [equation for equation in preferred if points.tight(equation).all()]
    pool = [*holding, *sorted(points.equations, key=bulk)]
    matrix = [(*equation.coefficients, equation.rhs) for equation in pool]
    chosen = linalg.independent_rows(linalg.integer_matrix(matrix, points.ambient_dimension + 1))
    basis = [pool[position] for position in chosen]
    for i, position in enumerate(chosen):
        if position >= len(holding):
            basis[i] = sparse_form(basis[i], basis[:i] + basis[i + 1 :])
    return tuple(basis)
