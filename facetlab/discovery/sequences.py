"""A closed form or a recurrence for a sequence of counts, tested on a term that it did not fit."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import sympy

from facetlab.errors import InputError, LimitError
from facetlab.json_types import JsonObject

MAX_TERMS = 60
_MOST_UNKNOWNS = 12
# The smallest graphs of a sequence are often degenerate, so a rule may begin this much later.
_MOST_SKIPPED = 2

n = sympy.Symbol("n", integer=True)
a = sympy.Function("a")


@dataclass(frozen=True)
class ProposedFormula:
    """A rule for the terms from `first` on, as sympy expressions in ``n``.

    It was fitted without the last term, which it predicts as `predicted` and which is `actual`.
    """

    first: int
    recurrence: sympy.Expr | None
    closed_form: sympy.Expr | None
    tested_at: int
    predicted: sympy.Expr
    actual: int

    @property
    def confirmed(self) -> bool:
        """Whether the term that was held back agrees."""
        return bool(self.predicted == self.actual)

    def __str__(self) -> str:
        rules = [self.closed_form, self.recurrence]
        text = ", or ".join(f"a(n) = {rule}" for rule in rules if rule is not None)
        verdict = (
            "as computed" if self.confirmed else f"but it is {self.actual}: the rule is REFUTED"
        )
        return (
            f"For the terms from n = {self.first}: {text}.\nFitted without n = {self.tested_at}, "
            f"it predicts {self.predicted} there, {verdict}."
        )

    def to_json(self) -> JsonObject:
        """Return the proposal's entry in ``facetlab sequence --json``."""
        return {
            "first": self.first,
            "closed_form": None if self.closed_form is None else str(self.closed_form),
            "recurrence": None if self.recurrence is None else str(self.recurrence),
            "tested_at": self.tested_at,
            "predicted": str(self.predicted),
            "actual": self.actual,
            "confirmed": self.confirmed,
        }


def _fitted(rows: Sequence[Sequence[sympy.Expr]], values: Sequence[int]) -> list[sympy.Expr] | None:
    """Return the only solution of a linear system, if it has exactly one."""
    try:
        solution, free = sympy.Matrix(rows).gauss_jordan_solve(sympy.Matrix(values))
    except ValueError:
        return None
    return None if len(free) else list(solution)


def _shapes(length: int) -> Iterator[tuple[int, int, int]]:
    """Yield terms skipped, order and polynomial terms, by how many values they take as given."""
    shapes = [
        (skipped, order, powers)
        for skipped in range(_MOST_SKIPPED + 1)
        for order in range(_MOST_UNKNOWNS + 1)
        for powers in range(_MOST_UNKNOWNS + 1 - order)
        if order + powers and skipped + 2 * order + powers <= length
    ]
    return iter(sorted(shapes, key=lambda shape: (shape[0] + 2 * shape[1] + shape[2], shape)))


def _closed_form(
    weights: Sequence[sympy.Expr], powers: int, terms: dict[int, int]
) -> sympy.Expr | None:
    """Return the recurrence's solution if its characteristic roots are rational."""
    z = sympy.Dummy()
    order = len(weights)
    polynomial = z**order - sum(w * z ** (order - 1 - i) for i, w in enumerate(weights))
    roots = sympy.Poly(polynomial * (z - 1) ** powers, z).ground_roots()
    if sum(roots.values()) < order + powers or 0 in roots:
        return None
    basis = [n**k * root**n for root, times in sorted(roots.items()) for k in range(times)]
    factors = _fitted([[part.subs(n, i) for part in basis] for i in terms], list(terms.values()))
    return factors and sum(factor * part for factor, part in zip(factors, basis, strict=True))


def propose(values: Sequence[int], *, start: int = 1) -> ProposedFormula | None:
    """Return the simplest rule that fits all values but the last, or None.

    A rule is a linear recurrence with constant coefficients, plus a polynomial in ``n``. The last
    value plays no part in choosing it.

    >>> propose([2, 4, 7, 12, 21, 38, 71]).closed_form
    2**n/2 + n
    """
    if len(values) < 3:
        raise InputError(
            f"A rule needs at least 3 terms, one of them to test; found {len(values)}."
        )
    if len(values) > MAX_TERMS:
        raise LimitError(f"Found {len(values)} terms, over the limit of {MAX_TERMS}.")
    known, last = dict(enumerate(values[:-1], start)), start + len(values) - 1

    def row(i: int, order: int, powers: int) -> list[int]:
        return [known[i - back] for back in range(1, order + 1)] + [i**k for k in range(powers)]

    for skipped, order, powers in _shapes(len(known)):
        places = range(start + skipped + order, last)
        found = _fitted([row(i, order, powers) for i in places], [known[i] for i in places])
        if found is None:
            continue
        parts = [a(n - back) for back in range(1, order + 1)] + [n**k for k in range(powers)]
        rule = sum(factor * part for factor, part in zip(found, parts, strict=True))
        used = {i: known[i] for i in range(start + skipped, last)}
        return ProposedFormula(
            first=start + skipped,
            recurrence=rule if order else None,
            closed_form=_closed_form(found[:order], powers, used) if order else sympy.factor(rule),
            tested_at=last,
            predicted=sum(
                f * value for f, value in zip(found, row(last, order, powers), strict=True)
            ),
            actual=values[-1],
        )
    return None
