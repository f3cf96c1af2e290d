"""A witness in words for a page, where a list of records gets a line of its own."""

from collections.abc import Mapping
from typing import Any

from facetlab.core.family import Member
from facetlab.core.kinds import Kind, Subset, Values
from facetlab.core.witness import Shape, Witness

_JOINTS = {"path": "→", "edge": "–", "edges": "–", "arcs": "→"}


def printed_as(kind: Kind) -> str:
    """Return the shape on nodes whose entries print like those of a kind."""
    return (
        "nodes"
        if isinstance(kind, Subset)
        else "node-values"
        if isinstance(kind, Values)
        else "value"
    )


def part_letters(shape: Mapping[str, Shape]) -> dict[str, str]:
    """Return a letter for each key that lists parts, so that text and picture both say R1, R2.

    >>> part_letters({"root": "node", "regions": ["nodes"], "rows": [{"path": "path"}]})
    {'regions': 'R', 'rows': 'Ro'}
    """
    letters: dict[str, str] = {}
    for key, inner in shape.items():
        if isinstance(inner, list | tuple) and (
            isinstance(inner[0], Mapping) or inner[0] in ("nodes", "edges", "arcs", "path")
        ):
            starts = (key[:length].capitalize() for length in range(1, len(key) + 1))
            letters[key] = next((s for s in starts if s not in letters.values()), key)
    return letters


def _value(shape: Shape, value: Any) -> str:
    if value is None:
        return "none"
    if isinstance(shape, Mapping):
        return f"({_record(shape, value)})"
    if isinstance(shape, Kind):
        shape = printed_as(shape)
    if not isinstance(shape, str):
        return "(" + ", ".join(_value(shape[0], entry) for entry in value) + ")"
    if shape in ("path", "edge"):
        return _JOINTS[shape].join(map(str, value))
    if shape in ("edges", "arcs"):
        return _value("nodes", [f"{u}{_JOINTS[shape]}{v}" for u, v in value])
    if shape == "node-values":
        groups: dict[object, list[str]] = {}
        for node, number in value.items():
            groups.setdefault(number, []).append(node)
        return " and ".join(f"{n} on {_value('nodes', at)}" for n, at in groups.items()) or "{}"
    return "{" + ", ".join(map(str, value)) + "}" if shape == "nodes" else str(value)


def _record(shape: Mapping[str, Shape], record: Witness) -> str:
    return ", ".join(f"{key} = {_value(shape[key], record[key])}" for key in shape)


def _part(shape: Shape, record: Witness | None) -> str:
    """Return one of many parts, without its empty entries."""
    if not isinstance(shape, Mapping) or record is None:
        return _value(shape, record)
    return ", ".join(
        f"{key} {_value(inner, record[key])}"
        for key, inner in shape.items()
        if record[key] not in (None, [], {})
    )


def witness_lines(member: Member) -> list[tuple[str, str]]:
    """Return a witness as labelled lines, in the user's labels."""
    shape: Mapping[str, Any] = member.family.shape
    witness = member.to_json()["witness"]
    letters = part_letters(shape)
    plain = {key: inner for key, inner in shape.items() if key not in letters}
    return [("Witness", _record(plain, witness))] * bool(plain) + [
        (
            key.replace("_", " ").capitalize(),
            "; ".join(
                f"{letter}{number}: {_part(shape[key][0], part)}"
                for number, part in enumerate(witness[key], 1)
            ),
        )
        for key, letter in letters.items()
        if witness[key]
    ]
