"""An objective as users give it: an expression, numbers, an attribute of the graph, or a file."""

import os
import re
from collections.abc import Iterable, Mapping
from typing import Literal

from facetlab.core.instance import Instance
from facetlab.core.keys import labelled_columns
from facetlab.core.objective import Objective
from facetlab.errors import InputError
from facetlab.files import read_text
from facetlab.formats.expressions import CONSTANT, Variables, parse_point, sum_of, tokens_of
from facetlab.formats.instances import is_json
from facetlab.formats.json_files import parse_json
from facetlab.formats.point_files import read_point
from facetlab.formats.text import is_number, lines_of, parse_number, plain, quoted
from facetlab.geometry.numbers import rational, rationals
from facetlab.geometry.rows import Number
from facetlab.wording import count

Sense = Literal["max", "min"]
#: Text as for ``--maximise``, a path, the coefficients in order, or coefficients by name.
Given = str | os.PathLike[str] | Iterable[object]

_FILE_NAME = r"[\w ./\\-]+\.(?![eE]\d*$)[A-Za-z]\w*"


def read_objective(
    instance: Instance, sense: Sense, given: Given, *, aliases: Mapping[str, str] | None = None
) -> Objective:
    """Return the objective that a user's text, file, list or mapping stands for.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> [read_objective(path, "max", text).coefficients for text in ("2 y[0] - y[1]", "1,0,4", "y")]
    [(2, -1, 0), (1, 0, 4), (1, 1, 1)]
    """
    variables = Variables(instance.variable_names, aliases=aliases)
    if isinstance(given, str) and given.strip() in instance.attributes:
        return Objective(sense, instance.attribute(given.strip()))
    if isinstance(given, os.PathLike) or (isinstance(given, str) and _is_file(given, variables)):
        return _in_file(instance, sense, os.fspath(given), variables, aliases)
    if isinstance(given, str):
        return _typed(instance, sense, given, variables, aliases)
    if isinstance(given, Mapping):
        coefficients: list[Number] = [0] * len(variables.names)
        columns = labelled_columns(instance, given, "The objective")
        for column, value in zip(columns, rationals(given.values()), strict=True):
            coefficients[column] += value
        return Objective(sense, coefficients)
    if not isinstance(given, Iterable):
        raise InputError(f"The objective is {given!r}; expected an expression or coefficients.")
    return _sized(Objective(sense, list(map(rational, given))), instance)


def _is_file(text: str, variables: Variables) -> bool:
    if text in variables:
        return False
    return os.path.isfile(text) or (
        bool(re.fullmatch(_FILE_NAME, text))
        and not any(word in variables for word in re.findall(variables.pattern, text))
    )


def _sized(objective: Objective, instance: Instance) -> Objective:
    if len(objective.coefficients) != len(instance.variables):
        raise InputError(
            f"The objective has {count(len(objective.coefficients), 'coefficient')} "
            f"for {count(len(instance.variables), 'variable')}."
        )
    return objective


def _typed(
    instance: Instance,
    sense: Sense,
    text: str,
    variables: Variables,
    aliases: Mapping[str, str] | None,
) -> Objective:
    typed = plain(text).strip()
    words = re.findall(r"[^\s,;]+", typed.strip("()[]"))
    if all(map(is_number, words)):
        return _sized(Objective(sense, list(map(parse_number, words))), instance)
    if typed not in variables and any(typed == v.symbol for v in instance.variables):
        return Objective(sense, [int(v.symbol == typed) for v in instance.variables])
    try:
        if re.search(r"[<>≤≥]", typed):
            raise InputError("it is an inequality; give only its left side.")
        if "=" in typed:
            return Objective(sense, parse_point(typed, variables.names, aliases=aliases))
        terms = sum_of(tokens_of(typed, variables.pattern), variables)
    except InputError as error:
        reason = str(error).removeprefix(f"Cannot read the point {quoted(typed)}: ")
        if typed.isidentifier() and instance.structure.graph_kind:
            known = ", ".join(instance.attributes) or "none"
            reason = f"it is no variable, and no numeric attribute of the graph (it has {known})."
        raise InputError(f"Cannot read the objective {quoted(text)}: {reason}") from None
    coefficients = [terms.get(column, 0) for column in range(len(variables.names))]
    return Objective(sense, coefficients, terms.get(CONSTANT, 0))


def _in_file(
    instance: Instance,
    sense: Sense,
    path: str,
    variables: Variables,
    aliases: Mapping[str, str] | None,
) -> Objective:
    text = read_text(path)
    data = parse_json(text, path) if is_json(text, path) else None
    if isinstance(data, dict) and "coefficients" in data:
        return _sized(Objective.from_json({**data, "sense": sense}), instance)
    try:
        return Objective(sense, read_point(path, variables.names, aliases=aliases))
    except InputError as as_table:
        joined = " ".join(line.text for line in lines_of(text, path, comment="#.*"))
        try:
            return _typed(instance, sense, joined, variables, aliases)
        except InputError as as_sum:
            is_sum = re.search(r"[\w\]]\s*[-+]\s*[\d./ *]*[^\W\d]", joined)
            error = f"{path}: {as_sum}" if is_sum else f"The objective cannot be read. {as_table}"
            raise InputError(error) from None
