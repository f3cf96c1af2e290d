"""The simplest formula that matches some values, and the simplest condition that splits cases."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import combinations, islice, permutations, product
from math import lcm

import numpy as np
from numpy.typing import NDArray

from facetlab.discovery.criteria.rules import simplest_rule
from facetlab.discovery.patterns.formulas import Sizes, formula, is_product, negated
from facetlab.geometry import linalg
from facetlab.geometry.rows import Number, primitive

_MOST_TERMS, _MOST_COST, _MOST_DENOMINATOR = 3, 5, 4
_LEAST_KEPT, _WORTH_A_PROPERTY, _BEAM = 0.5, 0.1, 100
_DRAWS = 1500


def _terms(names: Sequence[str]) -> Iterator[tuple[str, int]]:
    """Yield the terms that a formula may have, each with a cost, the plainest first."""
    pairs = list(combinations(names, 2))
    yield from ((v, 1) for v in names)
    yield from ((f"{v} * ({v} - 1)", 1) for v in names if v.startswith("|"))
    yield from ((f"{v}**2", 2) for v in names)
    yield from ((f"{v} * {w}", 2) for v, w in pairs)
    yield from ((text, 2) for v in names for text in (f"({v} // 2)", f"(({v} + 1) // 2)"))
    rare = [f"({v} - {w})**2" for v, w in pairs]
    rare += [f"{pick}({v}, {w})" for v, w in pairs for pick in ("min", "max")]
    rare += [f"(({v} {sign} {w}) // 2)" for v, w in pairs for sign in "+-"]
    rare += [f"({v} // {w})" for v, w in permutations(names, 2)]
    rare += [f"(({v} + {shift}) // 3)".replace(" + 0", "") for v in names for shift in range(3)]
    rare += [text for v in names for text in (f"({v} // 4)", f"({v}**2 // 4)")]
    rare += [f"(({v} {sign} {w})**2 // 4)" for v, w in pairs for sign in "-+"]
    yield from ((text, 4) for text in rare)


def _written(weights: Sequence[Fraction], terms: Sequence[str]) -> str:
    scale = lcm(*(weight.denominator for weight in weights))
    parts = []
    for weight, term in sorted(zip(weights, terms, strict=True), key=lambda pair: pair[0] < 0):
        if size := abs(weight * scale):
            shown = str(size) if not term else term if size == 1 else f"{size} * {term}"
            parts.append(f"{'+' if weight > 0 else '-'} {shown}")
    text = " ".join(parts) or "+ 0"
    text = text[2:] if text[0] == "+" else "-" + text[2:]
    if (
        scale == 1
        and len(parts) == 1
        and text in terms
        and text.startswith("(")
        and "**2" not in text[-3:]
    ):
        return text[1:-1]
    return text if scale == 1 else f"({text}) / {scale}" if len(parts) > 1 else f"{text} / {scale}"


def _quotient(cases: Sequence[tuple[Sizes, Number]], names: Sequence[str]) -> str | None:
    """Return the one quotient of two linear forms that gives every value, or one linear form."""
    for below in ([], names):
        rows = {
            primitive([*(s[n] for n in names), 1, *(-value * s[n] for n in below), -value])
            for s, value in cases
        }
        width = len(names) + len(below) + 2
        solutions = linalg.nullspace(linalg.integer_matrix(list(rows), width))
        if len(solutions) != 1 or len(rows) <= (2 * width if below else width):
            continue
        weights, split = list(map(Fraction, solutions[0])), len(names) + 1
        unit = sum(
            w * cases[0][0].get(n, 1) for w, n in zip(weights[split:], [*below, ""], strict=True)
        )
        if not unit:
            continue
        scale = (1 if unit > 0 else -1) if below else 1 / unit
        top = _written([w * scale for w in weights[:split]], [*names, ""])
        bottom = _written([w * scale for w in weights[split:]], [*below, ""])
        text = f"{top if is_product(top) else f'({top})'} / ({bottom})" if below else top
        if _is_borne_out(text, sum(map(bool, weights)) - 2, cases):
            return text
    return None


def _quadratic(cases: Sequence[tuple[Sizes, Number]], names: Sequence[str]) -> str | None:
    """Return the one polynomial of degree 2 that gives every value, on cases enough to tell."""
    products = [f"{v} * {w}" for v, w in combinations(names, 2)]
    terms = [*(f"{v}**2" for v in names), *products, *names]
    rows = {primitive([*(formula(t)(s) or 0 for t in terms), 1, -value]) for s, value in cases}
    solutions = linalg.nullspace(linalg.integer_matrix(list(rows), len(terms) + 2))
    if len(solutions) != 1 or not solutions[0][-1] or len(rows) < 2 * len(terms) + 2:
        return None
    *weights, unit = solutions[0]
    text = _written([Fraction(w, unit) for w in weights], [*terms, ""])
    return text if _is_borne_out(text, sum(map(bool, weights)) + 1, cases) else None


def agreeing(cases: Sequence[tuple[Sizes, Number]], names: Sequence[str]) -> Iterator[list[int]]:
    """Yield large sets of cases that lie with the first on a linear form, or on a quotient of two.

    Forms through a few random cases are tried, in floats. A formula for such a set is then found
    exactly, as for any other. This is how a family is found that has other formulas elsewhere.
    """
    names = [name for name in names if len({sizes[name] for sizes, _ in cases}) > 1]
    linear = np.array([[*(sizes[name] for name in names), 1] for sizes, _ in cases], dtype=float)
    values, random = np.array([value for _, value in cases], dtype=float), np.random.default_rng(0)
    for below in (linear[:, -1:], linear):
        rows = np.hstack([linear, -values[:, None] * below])
        width = rows.shape[1]
        if len(cases) < width + 3 or not np.isfinite(rows).all():
            return
        # The cases come nearest first, and the near ones are likelier to agree with the first.
        ranks = random.random((_DRAWS, len(cases) - 1)) * np.sqrt(np.arange(3, len(cases) + 2))
        drawn = np.hstack([np.zeros((_DRAWS, 1), int), 1 + ranks.argsort(axis=1)[:, : width - 2]])
        forms = np.linalg.svd(rows[drawn])[2][:, -1]
        fits = (abs(forms @ rows.T) < 1e-7) & (abs(forms[:, -below.shape[1] :] @ below.T) > 1e-7)
        sets = sorted({tuple(np.flatnonzero(own)) for own in fits if own[0]}, key=len, reverse=True)
        varied = (own for own in sets if len(set(values[list(own)])) > 2)
        yield from (list(map(int, own)) for own in islice(varied, 1) if len(own) >= width + 3)


@lru_cache(maxsize=256)
def _choices(costs: tuple[int, ...]) -> list[tuple[int, NDArray[np.intp]]]:
    """Return the sets of terms that a formula may have, by their cost and then their number."""
    found: dict[tuple[int, int], list[tuple[int, ...]]] = {}
    level: list[tuple[int, tuple[int, ...]]] = [(0, ())]
    for size in range(1, _MOST_TERMS + 1):
        level = [
            (cost + costs[at], (*own, at))
            for cost, own in level
            if cost < _MOST_COST
            for at in range(own[-1] + 1 if own else 0, len(costs))
            if cost + costs[at] <= _MOST_COST
        ]
        for cost, own in level:
            found.setdefault((cost, size), []).append(own)
    return [(cost, np.array(own)) for (cost, _), own in sorted(found.items())]


def _cases_needed(cost: int) -> int:
    return max(cost + 2, 3 * cost - 5)


def _is_borne_out(text: str, cost: int, cases: Sequence[tuple[Sizes, Number]]) -> bool:
    """Say whether a formula gives every value, on more cases than it could fit by chance."""
    own = formula(text)
    distinct = {tuple(sizes[name] for name in own.measures) for sizes, _ in cases}
    enough = len(distinct) >= _cases_needed(cost)
    return enough and all(own(sizes) == value for sizes, value in cases)


def fitted_formula(
    cases: Sequence[tuple[Sizes, Number]], names: Sequence[str], *, quadratic: bool = True
) -> str | None:
    """Return a formula that gives every value exactly, and is negated if all are negative.

    It is a constant and up to three terms, or else a quotient of linear forms or a quadratic.
    Floats propose the terms, and the formula is then checked.
    """
    values = [Fraction(value) for _, value in cases]
    if len(set(values)) == 1:
        return _written(values[:1], [""])
    if max(values) <= 0:
        text = fitted_formula(
            [(sizes, -value) for sizes, value in cases], names, quadratic=quadratic
        )
        return text and negated(text)
    names = [name for name in names if len({own[name] for own, _ in cases}) > 1]
    by_sizes = {tuple(sizes[name] for name in names): (sizes, value) for sizes, value in cases}
    if any(by_sizes[tuple(s[name] for name in names)][1] != value for s, value in cases):
        return None
    columns: dict[tuple[Number | None, ...], tuple[str, int]] = {}
    for term, cost in _terms(names):
        column = tuple(formula(term)(sizes) for sizes, _ in cases)
        if None not in column and len(set(column)) > 1:
            columns.setdefault(column, (term, cost))
    terms, costs = [term for term, _ in columns.values()], [cost for _, cost in columns.values()]
    if not columns:
        return None
    matrix, target = np.array(list(columns), dtype=float), np.array(values, dtype=float)
    means = matrix.mean(axis=1)
    matrix, centred = matrix - means[:, None], target - target.mean()
    squares, products = matrix @ matrix.T, matrix @ centred
    for cost, chosen in _choices(tuple(costs)):
        if len(cases) < _cases_needed(cost):
            break
        own = squares[chosen[:, :, None], chosen[:, None, :]] + 1e-10 * np.eye(chosen.shape[1])
        weights = np.linalg.solve(own, products[chosen][..., None])[..., 0]
        misses = abs(centred @ centred - (weights * products[chosen]).sum(axis=1))
        for at in np.flatnonzero(misses < 1e-5).tolist():
            floats = (*weights[at], target.mean() - weights[at] @ means[chosen[at]])
            exact = [Fraction(w).limit_denominator(_MOST_DENOMINATOR) for w in floats]
            text = _written(exact, [*(terms[i] for i in chosen[at]), ""])
            if _is_borne_out(text, cost, cases):
                return text
    return _quotient(cases, names) or (_quadratic(cases, names) if quadratic else None)


def _shifted(text: str, by: int) -> str:
    return f"{text} {'+' if by > 0 else '-'} {abs(by)}" if by else text


def _properties(names: Sequence[str], cases: Sequence[Sizes]) -> Iterator[str]:
    """Yield the properties that a condition may use, the plainest first."""
    sums = [name for name in names if "(" in name and not name.startswith("span(")]
    names = [name for name in names if name not in sums]
    numbers = [name for name in cases[0] if name.isidentifier()]
    for v in sums:
        others = [*numbers, *(w for w in sums if w != v), "1"]
        yield from (f"{v} {sign} {w}" for w in others for sign in (">", "<", ">=", "<="))
    pairs = list(combinations(names, 2))
    for v in names:
        seen = sorted({own[v] for own in cases})
        yield from (f"{v} >= {least}" for least in seen[1:5])
        yield from (f"{v} <= {most}" if most else f"{v} == 0" for most in seen[:2])
    several = [v for v in names if len({own[v] for own in cases}) >= 3]
    yield from (f"{v} % 2 == {parity}" for v in several for parity in (1, 0))
    yield from (f"({v} + {w}) % 2 == {parity}" for v, w in pairs for parity in (1, 0))
    for by in (0, -1, 1, -2, 2, -3, 3):
        yield from (f"{v} <= {_shifted(w, by)}" for v, w in permutations(names, 2))
    yield from (f"{v} + {w} >= {least}" for v, w in pairs for least in range(1, 7))
    yield from (f"{v} == {_shifted(w, by)}" for v, w in pairs for by in (0, -1, 1))
    for by in (0, -1, 1, -2, 2, -3, 3):
        for v, w in pairs:
            for u in (u for u in names if u not in (v, w)):
                yield from (f"{v} + {w} {sign} {_shifted(u, by)}" for sign in ("<=", ">="))
        yield from (f"2 * {v} <= {_shifted(w, by)}" for v, w in permutations(names, 2))
    for trio in combinations(names, 3):
        yield from (f"{' + '.join(trio)} <= {most}" for most in range(1, 6))
        yield from (f"({' + '.join(trio)}) % 2 == {parity}" for parity in (1, 0))
    # A residue only names a value or two, unless each has been met twice.
    many = [v for v in names if len({own[v] for own in cases}) >= 6]
    yield from (
        f"{v} % 3 {sign} {rest}" for sign in ("==", "!=") for v in many for rest in range(3)
    )
    yield from (f"{v} % {w} == 0" for v, w in permutations(names, 2))


def _columns(names: Sequence[str], cases: Sequence[Sizes]) -> dict[str, tuple[bool, ...]]:
    """Return each property's truth on the cases. Of those that agree, the plainest is kept."""
    first: dict[tuple[bool, ...], str] = {}
    for text in _properties(names, cases):
        first.setdefault(tuple(map(bool, map(formula(text), cases))), text)
    return {text: column for column, text in first.items()}


def fitted_condition(cases: Sequence[tuple[Sizes, bool]], names: Sequence[str]) -> str:
    """Return the condition in at most three properties that is wrong on the fewest cases."""
    if all(truth for _, truth in cases):
        return "1"
    columns = _columns(names, [sizes for sizes, _ in cases])
    table = [
        (frozenset(p for p, column in columns.items() if column[at]), truth)
        for at, (_, truth) in enumerate(cases)
    ]
    text = str(simplest_rule(list(columns), table))
    return {"always": "1", "never": "0"}.get(text, text)


def safe_condition(
    cases: Sequence[tuple[Sizes, bool]], names: Sequence[str], keep: Sizes
) -> str | None:
    """Return a few properties that together admit `keep`, most true cases, and no false one.

    Degenerate cases are often true by accident, and a rule that is bent round them is rarely right.
    So each further property has to admit a good share more.
    """
    true = sum(truth << at for at, (_, truth) in enumerate(cases))
    masks = {
        text: sum(own << at for at, own in enumerate(column[1:]))
        for text, column in _columns(names, [keep, *(sizes for sizes, _ in cases)]).items()
        if column[0]
    }
    least = _LEAST_KEPT * true.bit_count()
    wide = [(text, mask) for text, mask in masks.items() if (mask & true).bit_count() >= least]
    best: list[str] | None = None
    beam: list[tuple[list[str], int]] = [([], (1 << len(cases)) - 1)]
    for _ in range(3):
        longer: dict[int, list[str]] = {}
        for (texts, admitted), (text, mask) in product(beam, wide):
            if (admitted & mask & true).bit_count() >= least:
                longer.setdefault(admitted & mask, [*texts, text])
        if safe := [mask for mask in longer if not mask & ~true]:
            mask = max(safe, key=int.bit_count)
            best, least = longer[mask], mask.bit_count() + _WORTH_A_PROPERTY * true.bit_count()
        nearest = sorted(longer, key=lambda mask: (mask ^ true).bit_count())[:_BEAM]
        beam = [(longer[mask], mask) for mask in nearest]
    return None if best is None else both(best)


def both(conditions: Sequence[str]) -> str:
    """Return the condition that all of some hold."""
    kept = [text for text in dict.fromkeys(conditions) if text != "1"]
    return " and ".join(f"({t})" if " or " in t and len(kept) > 1 else t for t in kept) or "1"
