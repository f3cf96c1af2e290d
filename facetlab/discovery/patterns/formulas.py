"""Formulas in the sizes of roles and in parameters, such as ``(|C| - 1) / 2`` or ``|W| < k``.

A formula is text. It is parsed and worked out here in exact numbers, and never run as code.
"""

import ast
import operator
import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate

from facetlab.errors import InputError
from facetlab.geometry.rows import Number, exact

#: The value of each measure: ``|A|``, ``span(T)``, ``weight(A)`` or a parameter's name.
Sizes = Mapping[str, Number]

_MEASURE = re.compile(r"\|\w+\||\b(?!(?:and|or|not)\()\w+\(\w+\)")
_LONGEST = 2000

_OPERATORS: dict[type, tuple[Callable[[Number, Number], Number], str]] = {
    ast.Add: (operator.add, "{} + {}"),
    ast.Sub: (operator.sub, "{} - {}"),
    ast.Mult: (operator.mul, r"{} \cdot {}"),
    ast.Div: (lambda a, b: exact(Fraction(a) / b), r"\frac{{{}}}{{{}}}"),
    ast.FloorDiv: (operator.floordiv, r"\lfloor \frac{{{}}}{{{}}} \rfloor"),
    ast.Mod: (operator.mod, r"{} \bmod {}"),
    ast.Pow: (lambda a, _: a * a, "{}^{}"),
    ast.Lt: (operator.lt, "{} < {}"),
    ast.LtE: (operator.le, r"{} \le {}"),
    ast.Gt: (operator.gt, "{} > {}"),
    ast.GtE: (operator.ge, r"{} \ge {}"),
    ast.Eq: (operator.eq, "{} = {}"),
    ast.NotEq: (operator.ne, r"{} \ne {}"),
}
_FUNCTIONS: dict[str, Callable[[Number, Number], Number]] = {"min": min, "max": max}


class SizeFormula:
    """Integers and measures, with ``+ - * / // % **2``, min, max, comparisons, and, or and not.

    >>> half = SizeFormula("(|C| - 1) // 2")
    >>> half({"|C|": 7}), half.measures, half.latex
    (3, {'|C|'}, '\\\\lfloor \\\\frac{|C| - 1}{2} \\\\rfloor')
    """

    def __init__(self, text: object) -> None:
        self.text = str(text)
        self._names = list(dict.fromkeys(_MEASURE.findall(self.text)))
        plain = _MEASURE.sub(lambda found: f"_{self._names.index(found[0])}", self.text)
        self.measures: set[str] = set()
        try:
            if len(plain) > _LONGEST:
                raise SyntaxError
            tree = ast.parse(plain.strip(), mode="eval").body
            self.latex, self._value = self._typeset(tree), self._function(tree)
        except (SyntaxError, ValueError, LookupError, RecursionError, MemoryError):
            raise InputError(
                f"Cannot read the formula {self.text[:80]!r}; expected integers, sizes such as "
                "|A|, and parameters, with + - * / // % **2, min, max and comparisons."
            ) from None

    def _measure(self, node: ast.Name) -> str:
        return self._names[int(node.id[1:])] if re.fullmatch(r"_\d+", node.id) else node.id

    def _typeset(self, node: ast.expr, *, tight: bool = False) -> str:
        """Return a part in LaTeX, and so check that it is allowed."""
        match node:
            case ast.Constant(value=int(value)):
                return str(int(value))
            case ast.Name():
                self.measures.add(name := self._measure(node))
                word = re.sub(r"[^A-Za-z0-9|()]", " ", name)
                return word if len(word) == 1 or word[0] == "|" else rf"\text{{{word}}}"
            case ast.UnaryOp(op=ast.USub()):
                text = "-" + self._typeset(node.operand, tight=True)
            case ast.UnaryOp(op=ast.Not()):
                text = rf"\text{{not }} {self._typeset(node.operand, tight=True)}"
            case ast.BoolOp():
                word = rf" \text{{ {'and' if isinstance(node.op, ast.And) else 'or'} }} "
                text = word.join(
                    self._typeset(v, tight=isinstance(v, ast.BoolOp)) for v in node.values
                )
            case ast.Call(func=ast.Name(id=name), args=[a, b], keywords=[]) if name in _FUNCTIONS:
                return rf"\{name}({self._typeset(a)}, {self._typeset(b)})"
            case ast.Compare(ops=[op], comparators=[right]):
                text = _OPERATORS[type(op)][1].format(
                    self._typeset(node.left), self._typeset(right)
                )
            case ast.BinOp(op=op) if type(op) is not ast.Pow or ast.unparse(node.right) == "2":
                binds = isinstance(op, ast.Mult | ast.Mod | ast.Pow)
                text = _OPERATORS[type(op)][1].format(
                    self._typeset(node.left, tight=binds),
                    self._typeset(node.right, tight=binds or isinstance(op, ast.Sub)),
                )
                tight &= isinstance(op, ast.Add | ast.Sub | ast.Mod)
            case _:
                raise SyntaxError
        return f"({text})" if tight else text

    def _function(self, node: ast.expr) -> Callable[[Sizes], Number]:
        """Return the function that works out a part."""
        match node:
            case ast.Constant(value=int(value)):
                return lambda _: value
            case ast.Name():
                return operator.itemgetter(self._measure(node))
            case ast.UnaryOp():
                inner = self._function(node.operand)
                if isinstance(node.op, ast.USub):
                    return lambda sizes: -inner(sizes)
                return lambda sizes: not inner(sizes)
            case ast.BoolOp():
                joined = all if isinstance(node.op, ast.And) else any
                parts = list(map(self._function, node.values))
                return lambda sizes: joined(part(sizes) for part in parts)
            case ast.Call(func=ast.Name(id=name), args=[left, right]):
                apply = _FUNCTIONS[name]
            case ast.Compare(left=left, ops=[op], comparators=[right]):
                apply = _OPERATORS[type(op)][0]
            case ast.BinOp(left=left, right=right):
                apply = _OPERATORS[type(node.op)][0]
        first, second = self._function(left), self._function(right)
        return lambda sizes: apply(first(sizes), second(sizes))

    def __call__(self, sizes: Sizes) -> Number | None:
        """Return the value; None where it divides by zero."""
        try:
            return self._value(sizes)
        except ZeroDivisionError:
            return None


@lru_cache(maxsize=4096)
def formula(text: str) -> SizeFormula:
    """Return the formula of a text."""
    return SizeFormula(text)


def is_product(text: str) -> bool:
    """Say whether a formula has no sum or quotient outside its brackets."""
    while (shorter := re.sub(r"\([^()]*\)", "", text)) != text:
        text = shorter
    return not re.search(r"[-+/%]", text)


def denominator(text: str) -> str:
    """Return the sum by which a formula is divided last, or "" if there is none."""
    found = re.search(r" / \(([^()]*)\)\)?$", text)
    return found[1] if found else ""


def negated(text: str) -> str:
    """Return the negative of a formula, without a double sign."""
    if text.startswith("-") and is_product(inner := text[1:]):
        depths = list(accumulate((c == "(") - (c == ")") for c in inner))
        return inner[1:-1] if len(inner) > 1 and all(depths[:-1]) else inner
    return text if text == "0" else f"-{text}" if is_product(text) else f"-({text})"
