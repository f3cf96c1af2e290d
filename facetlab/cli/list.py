"""``facetlab list``: the models, their parameters and their families."""

from collections.abc import Iterator
from dataclasses import asdict
from fractions import Fraction

import click

from facetlab.cli import options as shared
from facetlab.cli.console import show, show_json
from facetlab.core.family import Family
from facetlab.core.model import Model
from facetlab.core.parameters import Parameter
from facetlab.core.structure import (
    ARCS,
    EDGES,
    IGNORED_EDGES,
    NODES,
    IgnoredRelation,
    IndexSet,
    Part,
    Relation,
)
from facetlab.geometry.numbers import number_to_json
from facetlab.json_types import JsonObject
from facetlab.models import get_model, model_names


def _family_json(family: Family) -> JsonObject:
    keys = ("name", "formula", "latex", "source", "kind", "separation")
    return {key: getattr(family, key) for key in keys} | {"witness": list(family.shape)}


def _parameter_json(parameter: Parameter) -> JsonObject:
    numbers = {key: getattr(parameter, key) for key in ("default", "minimum")}
    return {
        "name": parameter.name,
        "kind": parameter.kind if isinstance(parameter.kind, str) else parameter.form,
        "over": parameter.over,
        "description": parameter.description,
    } | {key: number_to_json(x) if isinstance(x, Fraction) else x for key, x in numbers.items()}


def _parts(model: Model) -> list[Part]:
    return [part for part in model.parts if not isinstance(part, IgnoredRelation)]


def _part_json(part: Part) -> JsonObject:
    return {"kind": "relation" if isinstance(part, Relation) else "index-set", **asdict(part)}


def _structure_lines(model: Model) -> Iterator[str]:
    if model.graph_kind == "digraph":
        yield "  --graph: a digraph"
    on_graph = model.graph_kind or IGNORED_EDGES in model.parts
    for part in _parts(model):
        if on_graph and part in (NODES, ARCS if model.graph_kind == "digraph" else EDGES):
            continue
        if isinstance(part, Relation):
            what = f"({', '.join(part.over)})" if part.over[1:] else f"sets of {part.over[0]}"
            yield f"  --param {part.name}=...: a list of {what}"
        elif isinstance(part, IndexSet):
            default = "" if part.default is None else f" (default {part.default})"
            order = ", in order" * part.ordered
            yield f"  --param {part.name}=...: their number or their labels{order}{default}"


def _model_json(model: Model) -> JsonObject:
    return {
        "name": model.name,
        "description": model.description,
        "source": model.source,
        "parameters": [_parameter_json(parameter) for parameter in model.parameters],
        "structure": [_part_json(part) for part in _parts(model)],
        "families": [_family_json(family) for family in model.families],
        "added_families": [_family_json(family) for family in model.added_families],
        "cited_families": list(model.cited_families),
    }


def _model_lines(model: Model) -> Iterator[str]:
    yield f"{model.name}: {model.description}" if model.description else model.name
    if model.source:
        yield f"  Source: {model.source}"
    yield from _structure_lines(model)
    for parameter in model.parameters:
        own = parameter.name in shared.PARAMETER_FLAGS
        flag = f"--{parameter.name}" if own else f"--param {parameter.name}=..."
        default = "" if parameter.default is None else f" (default {parameter.default})"
        yield f"  {flag}: {parameter.description}{default}"
    for title, families in (("Families", model.families), ("Added", model.added_families)):
        if families:
            yield f"  {title}:"
        for family in families:
            name = family.name + " (a shape, not a closed form)" * (family.kind == "shape")
            yield f"    {name}" + (f" [{family.source}]" if family.source else "")
            if family.formula:
                yield f"      {family.formula}"


@click.command("list")
@click.argument("names", metavar="[MODEL]...", nargs=-1)
@shared.json_option
def command(names: tuple[str, ...], as_json: bool) -> None:
    """Show the models, their parameters and their families.

    $ facetlab list bisection
    """
    models = [get_model(name) for name in names or model_names()]
    if as_json:
        show_json({"models": [_model_json(model) for model in models]})
    else:
        show("\n\n".join("\n".join(_model_lines(model)) for model in models))
