"""Files of rows or of points as instances, and the JSON that those instances write."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from facetlab.core.file_models.base import FileInstance
from facetlab.core.file_models.point_list import PointList
from facetlab.core.file_models.program import program_instance
from facetlab.core.instance import INSTANCE_VERSION
from facetlab.core.objective import Objective
from facetlab.errors import InputError
from facetlab.formats.expressions import CONSTANT, Comparison, direction
from facetlab.formats.polyhedra.content import Content, constraints_of, numbered_names, objective_of
from facetlab.formats.text import parse_number, quoted
from facetlab.geometry.points import PointSet
from facetlab.geometry.polyhedron import Generators
from facetlab.geometry.program import Column, Program, chosen_columns, program_of
from facetlab.geometry.rows import Number, exact
from facetlab.models import plugin_families
from facetlab.runtime.notes import tell
from facetlab.wording import listed, suggestion


def with_projection(content: Content, project: str | Iterable[str] | None) -> Content:
    """Return the content with a projection on some names, or on a text that lists them."""
    if project is None:
        return content
    if isinstance(project, str):
        project = re.findall(r"(?:[^][()\s,;]|\[[^]]*\]|\([^)]*\))+", re.sub(r",\s+", ",", project))
    return replace(content, projection=chosen_columns(content.names, project))


def with_integers(content: Content, place: str) -> Content:
    """Return rows with every variable an integer, within PORTA's bounds if the file has them."""
    if not isinstance(content.body, Program):
        raise InputError(f"{place} lists points; expected inequalities.")
    program = replace(content.body, columns=content.search_bounds or content.body.columns)
    return replace(content, body=program.with_integers(True), search_bounds=None, symmetries=None)


def _point_list(content: Content, given: Generators, kept: Sequence[int]) -> FileInstance:
    points, rays, lines = (
        [[vector[j] for j in kept] for vector in vectors]
        for vectors in (given.vertices, given.rays, given.lines)
    )
    listed = PointSet(points, rays=rays, lines=lines, ambient_dimension=len(kept))
    names = [content.names[j] for j in kept]
    return PointList(names, listed, content.notes).instance_on(names)


def as_instance(content: Content, place: str) -> FileInstance:
    """Return a file's points, or its program. If that marks no integer, all variables are."""
    if content.integer_hull and isinstance(content.body, Generators):
        system = content.body.system()
        rows = program_of(content.names, [*system.equations, *system.inequalities])
        content = replace(content, body=rows.with_integers(True))
    if isinstance(content.body, Program) and not content.body.has_integers:
        note = f"{place} marks no variable as an integer, so all are taken to be integers."
        notes = content.notes + (note,) * (content.search_bounds is None)
        content = replace(with_integers(content, place), notes=notes)
    kept = content.projection or range(len(content.names))
    if isinstance(content.body, Program):
        instance = program_instance(content.body, kept, notes=content.notes)
    else:
        instance = _point_list(content, content.body, kept)
    if families := plugin_families():
        instance = instance.with_families(families)
    tell(*content.notes)
    if (objective := content.objective) is None:
        return instance
    costs = [objective.coefficients[j] for j in kept]
    if sum(map(bool, costs)) < sum(map(bool, objective.coefficients)):
        return instance  # The objective needs a variable that is projected away.
    return instance.with_objective(Objective(objective.sense, costs, objective.constant))


def _object(
    data: object, what: str, required: tuple[str, ...], defaults: Mapping[str, object]
) -> dict[str, Any]:
    if not isinstance(data, Mapping) or not set(required) <= data.keys():
        raise InputError(f"{what} must be an object with the keys {listed(required)}.")
    for key in data.keys() - {*required, *defaults}:
        raise InputError(
            f"{what} has no key {quoted(key)}; {suggestion(key, [*required, *defaults])}"
        )
    return {**defaults, **data}


def _number(value: object) -> Number:
    if isinstance(value, bool) or not isinstance(value, int | Fraction | str):
        raise InputError(f'Found {value!r}; expected an integer, or a text such as "1/2".')
    return parse_number(value) if isinstance(value, str) else exact(value)


def _column(data: object) -> Column:
    entry = _object(data, "A variable", ("name",), {"lower": None, "upper": None, "integer": True})
    if not (isinstance(entry["name"], str) and entry["name"] and type(entry["integer"]) is bool):
        raise InputError("A variable's 'name' must be a text, and its 'integer' true or false.")
    lower, upper = (None if entry[k] is None else _number(entry[k]) for k in ("lower", "upper"))
    return Column(entry["name"], lower, upper, entry["integer"])


def _relation(data: object, positions: Mapping[str, int]) -> tuple[str | None, Comparison]:
    entry = _object(data, "A row", ("terms", "relation", "rhs"), {"name": ""})
    if entry["relation"] not in ("<=", ">=", "="):
        raise InputError(f"A row's relation is {entry['relation']!r}; expected <=, >= or =.")
    sign = direction(entry["relation"])
    if not (isinstance(entry["terms"], Mapping) and entry["terms"].keys() <= positions.keys()):
        _object(entry["terms"], "A row's 'terms'", (), positions)
    terms = {positions[name]: (sign or 1) * _number(a) for name, a in entry["terms"].items()}
    terms[CONSTANT] = -(sign or 1) * _number(entry["rhs"])
    return str(entry["name"]), Comparison(terms, not sign)


def _check_version(data: Mapping[str, object], what: str) -> None:
    if data["version"] != INSTANCE_VERSION:
        raise InputError(
            f"{what} has format version {data['version']!r}; "
            f"this release reads version {INSTANCE_VERSION}."
        )


def _points_from_json(data: object) -> Content:
    defaults = {"version": INSTANCE_VERSION, "variables": None, "rays": (), "objective": None}
    data = _object(data, "A list of points", ("model", "points"), defaults)
    _check_version(data, "The list of points")
    for key in ("points", "rays"):
        if not (
            isinstance(data[key], list | tuple) and all(isinstance(v, list) for v in data[key])
        ):
            raise InputError(f"The '{key}' must be a list of lists of numbers.")
    names = data["variables"]
    if names is None:
        names = list(numbered_names(len(data["points"][0]) if data["points"] else 0))
    texts = isinstance(names, list) and all(isinstance(name, str) and name for name in names)
    if not texts or len(set(names)) < len(names):
        raise InputError("The 'variables' must be a list of distinct names.")
    points, rays = ([list(map(_number, v)) for v in data[key]] for key in ("points", "rays"))
    objective = None if data["objective"] is None else Objective.from_json(data["objective"])
    if objective is not None and len(objective.coefficients) != len(names):
        raise InputError(
            f"The objective has {len(objective.coefficients)} coefficients "
            f"for {len(names)} variables."
        )
    body = Generators(len(names), points, rays)
    return Content(tuple(names), body, named=True, objective=objective)


def content_from_json(data: object) -> Content:
    """Return the program or the points that `FileInstance.to_json` wrote."""
    if isinstance(data, Mapping) and data.get("model") == PointList.name:
        return _points_from_json(data)
    defaults = {"version": INSTANCE_VERSION, "project": None, "objective": None}
    data = _object(data, "An integer program", ("model", "variables", "rows"), defaults)
    _check_version(data, "The program")
    if not all(isinstance(data[key], list) for key in ("variables", "rows")):
        raise InputError("The program's 'variables' and 'rows' must both be lists.")
    columns = tuple(map(_column, data["variables"]))
    positions = {column.name: j for j, column in enumerate(columns)}
    if len(positions) < len(columns):
        raise InputError("Each variable of the program needs a name of its own.")
    relations = [_relation(row, positions) for row in data["rows"]]
    program = Program(columns, constraints_of(relations, len(columns), "The program"))
    kept = list(positions) if data["project"] is None else data["project"]
    if not isinstance(kept, list) or not all(isinstance(n, str) and n in positions for n in kept):
        raise InputError("The program's 'project' must list names of its variables.")
    chosen = tuple(dict.fromkeys(positions[name] for name in kept))
    projection = None if chosen == tuple(positions.values()) else chosen
    objective = None
    if data["objective"] is not None:
        given = Objective.from_json(data["objective"])
        if len(given.coefficients) != len(chosen):
            raise InputError(
                f"The objective has {len(given.coefficients)} coefficients "
                f"for {len(chosen)} variables."
            )
        costs = dict(zip(chosen, given.coefficients, strict=True)) | {CONSTANT: given.constant}
        objective = objective_of(given.sense, costs, len(columns))
    return Content(program.names, program, named=True, projection=projection, objective=objective)
