"""A pattern as a formula, in LaTeX, and as a statement in words."""

import re
from collections.abc import Callable, Iterator, Sequence

from facetlab.discovery.patterns.formulas import formula, is_product, negated
from facetlab.discovery.patterns.pattern import Pattern, split_cell
from facetlab.discovery.patterns.roles import Role
from facetlab.wording import listed

_LINKS = {
    "next": "the consecutive pairs",
    "second": "the pairs that are two steps apart",
    "marked": "the marked steps",
    "back": "a pair in the reverse order",
    "paired": "the pairs within one part",
}


def _is_negative(text: str) -> bool:
    return text.startswith("-") and is_product(text[1:])


def _written(
    pattern: Pattern,
    cell: Callable[[str, str], str],
    number: Callable[[str], str],
    signs: Sequence[str],
) -> str:
    """Return the inequality, with ``≥`` if that spares a minus sign on every term."""
    turned = all(map(_is_negative, pattern.terms.values()))
    texts = {own: negated(text) if turned else text for own, text in pattern.terms.items()}
    terms = []
    for own, text in sorted(texts.items(), key=lambda term: _is_negative(term[1])):
        size = negated(text) if _is_negative(text) else text
        factor = (
            "" if size == "1" else f"{number(size)} " if is_product(size) else f"({number(size)}) "
        )
        sign = "-" if _is_negative(text) else "+"
        terms.append(f"{sign} {factor}{cell(own, pattern.factors.get(own, ''))}")
    rhs = number(negated(pattern.rhs) if turned else pattern.rhs)
    return f"{' '.join(terms).removeprefix('+ ')} {signs[turned]} {rhs}"


def _plain_cell(cell: str, factor: str) -> str:
    symbol, places, links = split_cell(cell)
    symbol = f"({factor} {symbol})" if factor else symbol
    return f"{symbol}({','.join(places)}{links and f'; {links}'})" if places else symbol


def _latex_cell(cell: str, factor: str) -> str:
    symbol, places, links = split_cell(cell)
    symbol = re.sub(r"[^A-Za-z0-9]", " ", symbol)
    symbol = symbol if len(symbol) == 1 else rf"\text{{{symbol}}}"
    if factor:
        symbol = rf"(\text{{{factor.replace('_', ' ')}}} \cdot {symbol})"
    inside = ", ".join(re.sub(r"_(\w+)", r"_{\\text{\1}}", place) for place in places)
    inside += links and rf"; \text{{{links}}}"
    return symbol + (inside and f"({inside})")


def plain_formula(pattern: Pattern) -> str:
    """Return the inequality as text, in which ``x(A,B)`` sums a cell's variables."""
    return _written(pattern, _plain_cell, str, ("<=", ">="))


def latex_formula(pattern: Pattern) -> str:
    """Return the inequality in LaTeX."""
    return _written(pattern, _latex_cell, lambda text: formula(text).latex, (r"\le", r"\ge"))


def _role(role: Role) -> str:
    between = " between " + " and ".join(role.ends) if role.ends else ""
    sets = " and ".join(dict.fromkeys(role.of))
    text = {
        "element": f"one of the {sets}",
        "set": f"a set of {sets}",
        "path": f"a sequence of {sets}{between}",
        "cycle": f"a cyclic sequence of {sets}",
        "parts": f"a list of disjoint parts, each of {role.unit} {sets}",
        "sequence": f"an increasing sequence of {sets}",
        "prefix": f"the first few {sets}",
        "rest": f"the other {sets}",
    }[role.form]
    if role.of[1:]:
        text += f", in the places {listed([place for place, _ in role.places])} by turns"
    if role.marks and role.form == "cycle":
        text += f", on which the steps that leave a subset {role.marks} are marked"
    elif role.marks:
        text += f", of which those in a subset {role.marks} count in the cells of {role.marks} only"
    return f"{role.name} be {text}"


def _pairs(cell: str) -> str:
    _, places, links = split_cell(cell)
    return f"({', '.join(places)}{links and f'; {links}'})"


def _needs(pattern: Pattern) -> Iterator[str]:
    for relation in dict.fromkeys(split_cell(cell)[0] for cell in pattern.tuples):
        for present in (True, False):
            own = (cell for cell, wanted in pattern.tuples.items() if wanted == present)
            if cells := [_pairs(cell) for cell in own if split_cell(cell)[0] == relation]:
                yield f"there are {'all' if present else 'no'} {relation} on {', '.join(cells)}"
    for name, places in pattern.data.items():
        yield f"{name} is " + ", ".join(f"{value} on {place}" for place, value in places.items())


def statement(pattern: Pattern) -> str:
    """Return what is conjectured of a pattern."""
    text = f"Let {'; '.join(map(_role, pattern.roles))}. "
    if needs := list(_needs(pattern)):
        text += f"Suppose that {', and '.join(needs)}. "
    given = "" if pattern.valid_if == "1" else f" if {pattern.valid_if}"
    vanishing = ", and no coefficient vanishes" * any(
        formula(t).measures for t in pattern.terms.values()
    )
    text += f"Conjecture: {plain_formula(pattern)} is valid{given}{vanishing}."
    links = " ".join(split_cell(cell)[2] for cell in (*pattern.terms, *pattern.tuples))
    if words := [f"'{word}' takes {what}" for word, what in _LINKS.items() if word in links]:
        text += f" Here {listed(words)}. A cell without a word has the other pairs."
    for factor in pattern.factors.values():
        name, _, place = factor.partition("[")
        reach = " and all before it" * place.startswith(".") + " and all after it" * (
            "..]" in place
        )
        text += f" {factor} weighs each variable by the {name} of its index in {place.strip('.]')}"
        text += f"{reach}, as far as its role reaches." if reach else "."
    if pattern.facet_if is not None:
        when = "" if pattern.facet_if == "1" else f" exactly if {pattern.facet_if}"
        text += f" On the instances that it was grown on, it was then a facet{when}."
    return text
