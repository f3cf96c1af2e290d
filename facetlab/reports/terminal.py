"""Pieces of plain text that many answers share: tables, parameters and witnesses."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from facetlab.core.family import Member
from facetlab.core.instance import Instance
from facetlab.core.kinds import Kind
from facetlab.core.witness import Shape, Witness
from facetlab.reports.witness_lines import printed_as


def _is_figure(cell: object) -> bool:
    return type(cell) is int or re.fullmatch(r"[<>]?[\d.]+%", str(cell)) is not None


def table(rows: Iterable[Sequence[object]], *, indent: str = "") -> list[str]:
    """Return aligned lines. A column that has an integer or a share in it is set to the right."""
    body = [list(row) for row in rows]
    texts = [[f"{cell:,}" if type(cell) is int else str(cell) for cell in row] for row in body]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    right = [any(map(_is_figure, column)) for column in zip(*body, strict=True)]
    return [
        indent
        + "  ".join(
            text.rjust(width) if number else text.ljust(width)
            for text, width, number in zip(row, widths, right, strict=True)
        ).rstrip()
        for row in texts
    ]


def parameters_text(instance: Instance, *, sets: bool = True) -> str:
    """Return an instance's parameters in the user's labels, such as ``root = a, capacity = 2``.

    With `sets`, the sizes of the index sets other than the nodes come first.
    """
    structure = instance.structure
    counted = structure.sets.items() if sets else ()
    parts = [f"{name} = {len(labels)}" for name, labels in counted if name != "nodes"]
    for parameter in instance.model.parameters:
        value = instance[parameter.name]
        names = structure.labels(parameter.over).names if parameter.over else ()
        if parameter.form == "element":
            value = names[value]
        elif parameter.form == "subset":
            value = "{" + ", ".join(names[index] for index in sorted(value)) + "}"
        elif parameter.form == "values":
            value = value[0] if len(set(value)) == 1 else f"({', '.join(map(str, value))})"
        parts.append(f"{parameter.name} = {value}")
    return ", ".join(parts)


def _entry(shape: Shape, value: Any) -> str:
    if value is None:
        return "none"
    if isinstance(shape, Mapping):
        return "(" + _fields(shape, value) + ")"
    if isinstance(shape, Kind):
        shape = printed_as(shape)
    if not isinstance(shape, str):
        return "[" + ", ".join(_entry(shape[0], entry) for entry in value) + "]"
    match shape:
        case "nodes":
            return "{" + ",".join(map(str, value)) + "}"
        case "path" | "edge":
            return "-".join(map(str, value))
        case "edges" | "arcs":
            joint = "-" if shape == "edges" else ">"
            return "{" + ",".join(f"{u}{joint}{v}" for u, v in value) + "}"
        case "node-values":
            return "{" + ",".join(f"{node}:{number}" for node, number in value.items()) + "}"
    return str(value)


def _fields(shape: Mapping[str, Shape], record: Witness) -> str:
    return ", ".join(f"{key} = {_entry(shape[key], value)}" for key, value in record.items())


def witness_text(member: Member) -> str:
    """Return a witness on one line, in the user's labels."""
    return _fields(member.family.shape, member.to_json()["witness"])
