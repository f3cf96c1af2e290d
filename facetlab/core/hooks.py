"""Checks on what the methods of a user's model or family return.

A wrong value would otherwise fail far from its cause, or not at all. The built-in models are held
by the contract tests instead, and pay nothing.
"""

import ast
import inspect
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Set
from contextlib import suppress
from dataclasses import dataclass
from difflib import get_close_matches
from functools import wraps
from reprlib import repr as abridged
from textwrap import dedent
from types import FunctionType
from typing import Any

from facetlab import plugins
from facetlab.core.instance import Instance
from facetlab.errors import InputError
from facetlab.geometry.rows import Equation, Inequality
from facetlab.runtime import notes


@dataclass(frozen=True)
class Hook:
    """A method that a user may define: its arguments, and what it must give."""

    arguments: str
    expected: str = ""
    #: Whether a value fits, given the method's first argument.
    fits: Callable[[object, Any], bool] = lambda value, first: True
    #: Whether the method gives many such values.
    many: bool = False
    #: What is passed on in place of None. By default None is a slip.
    instead_of_none: object = ...


def _is_vector(value: object, _: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, Set | Mapping | str)


def _is_mapping(value: object, _: object) -> bool:
    return isinstance(value, Mapping)


def _is_truth(value: object, _: object) -> bool:
    return not isinstance(value, Iterator)  # A forgotten `all` or `any` would always be true.


def _row_of(kind: type[Inequality | Equation]) -> Callable[[object, Instance], bool]:
    return lambda row, instance: (
        isinstance(row, kind) and len(row.coefficients) == len(instance.variables)
    )


def _is_member(value: object, _: object) -> bool:
    return hasattr(value, "numbered_witness")


def _is_generated(entry: object, instance: Instance) -> bool:
    row = entry[0] if isinstance(entry, tuple) and entry else entry
    return not isinstance(row, Inequality) or _row_of(Inequality)(row, instance)


_ROW = "with a coefficient for each variable"
_WITNESSES = "witnesses, each a dict"

MODEL_HOOKS = {
    # What these give is checked where it is used.
    "variables": Hook("instance", instead_of_none=None),
    "normal_form": Hook("instance, inequality", instead_of_none=None),
    "best_solution": Hook("instance, gains", instead_of_none=None),
    "reductions": Hook("instance", instead_of_none=None),
    "formulation": Hook(
        "instance", "a facetlab.Formulation", lambda found, _: hasattr(found, "lazy"), False, None
    ),
    "is_feasible": Hook("instance, point", "True or False", _is_truth, instead_of_none=False),
    "points": Hook("instance", "points, each a list of numbers", _is_vector, many=True),
    "rays": Hook("instance", "rays, each a list of numbers", _is_vector, True, ()),
    "equations": Hook("instance", f"equations {_ROW}", _row_of(Equation), True, ()),
    "continuous": Hook("instance", "variables", many=True, instead_of_none=()),
    "broken_assumptions": Hook("instance", "sentences", lambda s, _: isinstance(s, str), True, ()),
    "parameter_choices": Hook("graph", "dicts of parameters", _is_mapping, many=True),
    "symmetries": Hook(
        "instance",
        "a list of mappings from variables to their images",
        lambda found, _: isinstance(found, Iterable) or hasattr(found, "on_variables"),
        instead_of_none=None,
    ),
    "claims": Hook("", "Claim objects", lambda claim, _: hasattr(claim, "hypotheses"), many=True),
}
FAMILY_HOOKS = {
    "witnesses": Hook("instance", _WITNESSES, _is_mapping, many=True),
    "inequality": Hook("instance, witness", f"an inequality {_ROW}", _row_of(Inequality)),
    "admits": Hook("instance, witness", "True or False", _is_truth, instead_of_none=False),
    "candidates": Hook("facet, budget", _WITNESSES, _is_mapping, True, None),
    "cut_candidates": Hook("instance, point, limit, budget", _WITNESSES, _is_mapping, True, None),
    "most_violated": Hook("instance, point", "a member or None", _is_member, False, None),
    "separate": Hook("instance, point", "a member or None", _is_member, False, None),
    "recognise": Hook("facet, budget", "a member or None", _is_member, False, None),
}
GENERATOR = Hook("instance", f"inequalities {_ROW}", _is_generated, many=True)


def is_ours(defined: object) -> bool:
    """Say whether a function or a class is facetlab's, and not a user's."""
    return (getattr(defined, "__module__", None) or "").partition(".")[0] == "facetlab"


def _lacks_return(function: FunctionType) -> bool:
    try:
        (own,) = ast.parse(dedent(inspect.getsource(function))).body
    except (OSError, SyntaxError, ValueError):
        return False
    is_plain = isinstance(own, ast.FunctionDef) and own.name == function.__code__.co_name
    return is_plain and not any(isinstance(node, ast.Return) for node in ast.walk(own))


def _near_misses(cls: type, base: type) -> Iterator[tuple[str, str]]:
    """Yield what a class defines and never uses, with the like name that it leaves undefined."""
    own = vars(cls)
    left = [
        name for name in vars(base) if name[0] != "_" and getattr(cls, name) is getattr(base, name)
    ]
    suspects = [
        (name, close[0])
        for name in own
        if name[0] != "_" and not hasattr(base, name)
        if (close := get_close_matches(name, left, n=1, cutoff=0.85))
    ]
    if suspects:
        with suppress(OSError, TypeError):
            source = "".join(
                inspect.getsource(f) for f in own.values() if isinstance(f, FunctionType)
            )
            yield from ((name, meant) for name, meant in suspects if f".{name}" not in source)


def checked(function: Any, hook: Hook, *, is_method: bool = True) -> Any:
    """Return a user's function with its result checked; anything else is returned as it is."""
    if not isinstance(function, FunctionType) or is_ours(function):
        return function
    code = function.__code__
    plugins.watch_file(code.co_filename)
    place = f"{code.co_filename}, line {code.co_firstlineno}: {function.__name__}"
    wanted = ", ".join(filter(None, ["self" * is_method, hook.arguments]))

    # None counts as False, so a forgotten return would silently make everything false.
    lacks_return = hook.instead_of_none is False and _lacks_return(function)

    def fitting(value: object, first: object) -> object:
        if not hook.fits(value, first):
            raise InputError(f"{place} gives {abridged(value)}; expected {hook.expected}.")
        return value

    @wraps(function)
    def call(*arguments: object, **keywords: object) -> object:
        try:
            result = function(*arguments, **keywords)
        except TypeError as error:
            if error.__traceback__ is not None and error.__traceback__.tb_next is None:
                found = inspect.signature(function)
                raise InputError(f"{place} takes {found}; expected ({wanted}).") from error
            raise
        if result is None and hook.instead_of_none is not ...:
            if lacks_return:
                raise InputError(f"{place} has no return statement; expected {hook.expected}.")
            return hook.instead_of_none
        if len(arguments) <= is_method and keywords:  # The user's own call, by keywords.
            return result
        first = arguments[is_method] if len(arguments) > is_method else None
        if not hook.many:
            return fitting(result, first)
        if not isinstance(result, Iterable) or isinstance(result, str):
            raise InputError(f"{place} gives {abridged(result)}; it must yield {hook.expected}.")
        if not isinstance(result, Collection):
            return (fitting(value, first) for value in result)
        for value in result:
            fitting(value, first)
        return result

    return call


def check_class(cls: type, base: type, hooks: Mapping[str, Hook], texts: Iterable[str]) -> None:
    """Have the hooks that a class defines checked, and refuse `texts` that are none."""
    own = vars(cls)
    if not is_ours(cls):
        for name, meant in _near_misses(cls, base):
            notes.tell(f"{cls.__name__}.{name} is not used by facetlab; did you mean '{meant}'?")
    for name in hooks.keys() & own.keys():
        setattr(cls, name, checked(own[name], hooks[name]))
    for name in texts:
        value = own.get(name)
        if value and not isinstance(value, str) and not hasattr(value, "__get__"):
            raise InputError(f"{cls.__name__}.{name} is {abridged(value)}; expected a string.")
