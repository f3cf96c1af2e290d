"""Instances from JSON, from an integer program, and from a graph as the command line gives it.

The readers of programs are imported only when a text is one, so that a small job starts quickly.
"""

import os
import re
from collections.abc import Iterable, Mapping
from typing import TypeGuard

from facetlab.core.family import Family
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.errors import InputError
from facetlab.files import read_text, suffix_of
from facetlab.formats.graph_argument import read_graph_argument
from facetlab.formats.graph_instances import graph_instance
from facetlab.formats.graphs import marked_format, parse_graph
from facetlab.formats.json_files import parse_json
from facetlab.formats.modellers import LiveModel, library_of
from facetlab.models import get_model, model_names
from facetlab.wording import listed

FILE_MODELS = ("integer-program", "point-list")
ONLY_PROGRAMS = (
    "--project applies to integer programs and polyhedron files, not to a graph's model."
)

Projection = str | Iterable[str] | None
#: An instance, a file that holds one, or a solver's model.
InstanceLike = Instance | str | os.PathLike[str] | LiveModel


def instance_data(data: object) -> Mapping[str, object]:
    """Return an instance's JSON object, which a larger one may hold under the key ``instance``."""
    if isinstance(data, Mapping) and "model" not in data and "instance" in data:
        data = data["instance"]
    if not isinstance(data, Mapping) or "model" not in data:
        raise InputError(
            f"An instance is one JSON object with a 'model' ({listed(model_names())})."
        )
    return data


def instance_from_json(data: object, *, project: Projection = None) -> Instance:
    """Return the instance in a JSON object, which may hold it under the key ``instance``."""
    data = instance_data(data)
    if data["model"] in FILE_MODELS:
        from facetlab.formats.programs import as_instance, content_from_json, with_projection

        return as_instance(with_projection(content_from_json(data), project), "The program")
    if project is not None:
        raise InputError(ONLY_PROGRAMS)
    return Instance.from_json(get_model(str(data["model"])), data)


def is_json(text: str, place: str, format: str | None = None) -> bool:
    """Say whether a text is meant as JSON, even if it is broken. A list of points is not."""
    if format is not None:
        return format.lower() == "json"
    if re.match(r"\s*[\[{]\s*[\[({]\s*[-+−.\d]", text):
        return False
    several_lines = "\n" in text.strip()
    return bool(re.match(r"\s*[\[{]", text)) or (
        suffix_of(place) == ".json" and ('":' in text or not several_lines)
    )


def steinlib_instance(text: str, place: str, format: str | None) -> Instance | None:
    """Return the maximum-weight connected subgraph problem of a SteinLib file with node weights."""
    if format in ("steinlib", "stp") or (format is None and marked_format(text) == "steinlib"):
        graph = parse_graph(text, place, format="steinlib")
        if "weight" in graph.node_data:
            return graph_instance(get_model("connected-subgraph"), graph, {})
    return None


def parse_instance(
    text: str,
    place: str,
    *,
    project: Projection = None,
    format: str | None = None,
    literal: bool = False,
) -> Instance:
    """Return the instance or the integer program in a text. `place` names it in messages."""
    if not is_json(text, place, format):
        if project is None and (instance := steinlib_instance(text, place, format)):
            return instance
        from facetlab.formats.polyhedra import parse_polyhedron
        from facetlab.formats.programs import as_instance, with_projection

        content = parse_polyhedron(text, place, format=format, literal=literal)
        return as_instance(with_projection(content, project), place)
    data = parse_json(text, place)
    try:
        return instance_from_json(data, project=project)
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def read_instance(
    path: str | os.PathLike[str] | LiveModel,
    *,
    project: Projection = None,
    families: Iterable[Family] = (),
    format: str | None = None,
    literal: bool = False,
) -> Instance:
    """Return the instance in a JSON file, or that of a file of rows or points, such as an LP file.

    `project` names the file's variables that are kept. `families` are your own, written in the
    file's variable names, and count like the file's rows. `format` and `literal` are ``--from`` and
    ``--literal``. A model of PySCIPOpt, highspy, PuLP, Pyomo or gurobipy may stand for the file.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "triangle.csv")
    ...     _ = file.write_text("a,b\\n0,0\\n2,0\\n0,3\\n")
    ...     read_instance(file).variable_names
    ('a', 'b')
    """
    if isinstance(path, str | bytes | os.PathLike):
        text, place = read_text(path), str(path)
        instance = parse_instance(text, place, project=project, format=format, literal=literal)
    else:
        from facetlab.formats.live import live_content
        from facetlab.formats.programs import as_instance, with_projection

        content, place = live_content(path, literal=literal)
        instance = as_instance(with_projection(content, project), place)
    if not families:
        return instance
    from facetlab.core.file_models.base import FileInstance

    if not isinstance(instance, FileInstance):
        raise InputError(f"{path} names a model; give that families with Model.with_families.")
    return instance.with_families(families)


def is_program(given: object) -> TypeGuard[str | os.PathLike[str] | LiveModel]:
    """Say whether an object is a solver's model or a file's name, and so for `read_instance`."""
    if isinstance(given, str):
        return bool(suffix_of(given)) and given not in model_names()
    return isinstance(given, os.PathLike) or library_of(given) is not None


def given_instance(given: object) -> Instance:
    """Return what a user passed as an instance, which may be a file or a solver's model."""
    if isinstance(given, Instance):
        return given
    if not is_program(given):
        raise InputError(f"Found {given!r} where an instance was expected; see facetlab.instance.")
    return read_instance(given)


def instance_on(
    model: Model, graph: str, parameters: Mapping[str, object], *, format: str | None = None
) -> Instance:
    """Return the instance on a graph argument. A file's terminals and weights are defaults."""
    given = read_graph_argument(graph, directed=model.graph_kind == "digraph", format=format)
    return graph_instance(model, given, parameters)
