"""The parts of a certificate, as docs/certificates.md gives them.

The types say what facetlab writes. The audit trusts none of them: it checks each number, and
rejects a certificate in which a part is missing or has another type.
"""

from typing import Any, NotRequired, TypedDict

from facetlab.json_types import Json, JsonObject
from facetlab.solving.proof import ProofJson

#: A statement or a derivation. Its ``kind`` says which other keys it has.
Statement = dict[str, Any]


class RowJson(TypedDict):
    """An inequality or an equation."""

    coefficients: list[int]
    rhs: int


class MemberJson(TypedDict):
    """A family's name, and a witness in the user's labels."""

    name: str
    witness: Json


class Certificate(TypedDict):
    """Statements on a polyhedron. It rests on `points`, on `proofs`, or on a model's own list."""

    format: str
    version: int
    instance: JsonObject | None
    variables: list[str]
    point_count: int | None
    dimension: int | None
    basis: list[list[int]]
    equations: list[list[int]]
    symmetries: list[list[int]]
    statements: list[Statement]
    points: NotRequired[list[list[int]]]
    proofs: NotRequired[list[ProofJson]]
