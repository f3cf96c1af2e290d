"""Re-checking a certificate.

The arithmetic is that of `checker` and `branching`. From the models the audit takes only their
definitions: the enumerator or the formulation, the predicate, and each family's conditions and
formula. No hull engine, linear program or recogniser is used, unless a second engine is asked to
show completeness.
"""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice
from typing import Any, cast

from facetlab.core.instance import Instance
from facetlab.display import Displayable
from facetlab.errors import InputError
from facetlab.evidence import statements
from facetlab.evidence.certificate import Certificate
from facetlab.evidence.checker import Ints, Polyhedron, Rejected, coprime, integers, rank, require
from facetlab.evidence.proven import ProvenPolyhedron, is_solution, proven_rows
from facetlab.evidence.subject import Subject, generators
from facetlab.evidence.writing import FORMAT, VERSION
from facetlab.files import read_text
from facetlab.formats.instances import instance_from_json
from facetlab.formats.json_files import parse_json
from facetlab.runtime import progress
from facetlab.wording import count


@dataclass(frozen=True)
class Audit(Displayable):
    """What an audit has shown, what it has not, and why it rejects the certificate, if it does."""

    shown: tuple[str, ...]
    not_shown: tuple[str, ...]
    rejection: str | None = None

    @property
    def accepted(self) -> bool:
        """Whether every statement stood."""
        return self.rejection is None

    def __str__(self) -> str:
        if self.rejection is not None:
            return f"REJECTED: {self.rejection}."
        lines = ["Accepted.", "", "Shown:", *(f"  - {line}" for line in self.shown)]
        if self.not_shown:
            lines += ["", "Not shown:", *(f"  - {line}" for line in self.not_shown)]
        return "\n".join(lines)

    def to_json(self) -> dict[str, Any]:
        """Return what ``facetlab audit --json`` prints."""
        return {
            "version": 1,
            "accepted": self.accepted,
            "rejection": self.rejection,
            "shown": list(self.shown),
            "not_shown": list(self.not_shown),
        }


def _one_line(text: str) -> str:
    """Return a sentence in which a certificate's own text cannot start a line."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def _same_points(listed: Iterator[Ints], points: set[Ints]) -> bool:
    """Compare a listing with some points, and stop at the first stranger: it may be endless."""
    unseen = set(points)
    for point in listed:
        if point not in points:
            return False
        unseen.discard(point)
    return not unseen


def _listed(data: Certificate, instance: Instance | None, basis: list[Ints]) -> Polyhedron:
    """Return the hull of the points that the certificate holds, or that the model lists."""
    listing: Callable[[], Iterator[Ints]]
    if instance is not None:
        listing = partial(generators, instance)
    if "points" in data or instance is None:
        points = [integers(point, len(data["variables"]) + 1) for point in data["points"]]
        require(all(point[-1] >= 0 for point in points), "a denominator is negative")
        require(all(map(any, points)), "a ray is zero")
        require(len(set(map(coprime, points))) == len(points), "a point is listed twice")
        require(not points or any(point[-1] for point in points), "there are only rays")
        if instance is not None:
            require(_same_points(listing(), set(points)), "the points are not the instance's")
        listing = points.__iter__
    (claimed,) = integers([data["point_count"]], 1)
    counted = (v for v in listing() if v[-1] or instance is None)
    found = sum(1 for _ in islice(counted, min(max(claimed, 0), 2**62) + 1))
    require(claimed == found, "the number of points is wrong")
    return Polyhedron(listing, basis)


def _proven(data: Certificate, instance: Instance | None, basis: list[Ints]) -> Polyhedron:
    """Return the hull of a model's solutions, of which the certificate's proofs speak."""
    if instance is None:
        raise Rejected("there are proofs, but no instance")
    require(data["point_count"] is None and "points" not in data, "proofs replace the points")
    require(not data["symmetries"], "a symmetry cannot be checked without the points")
    formulation = instance.model.formulation(instance)
    require(formulation or not data["proofs"], "there are proofs, but the model has no formulation")
    try:
        proven = proven_rows(data["proofs"], formulation) if formulation else set()
    except InputError as error:
        raise Rejected(str(error).rstrip(".")) from None
    return ProvenPolyhedron(cache(partial(is_solution, instance, formulation)), basis, proven)


def _names(data: Certificate, instance: Instance | None) -> list[str]:
    names = data["variables"]
    if instance is not None:
        require(list(instance.variable_names) == names, "the variables are not the instance's")
        return names
    texts = isinstance(names, list) and all(type(n) is str and n and n.isprintable() for n in names)
    require(texts, "a variable's name is not one line of text")
    require(len(set(names)) == len(names), "two variables have one name")
    return names


def _subject(data: Certificate, engine: str | None) -> Subject:
    """Check the points or the proofs, the dimension, the equations and the symmetries."""
    instance = None if data["instance"] is None else instance_from_json(data["instance"])
    names, has_list = _names(data, instance), "proofs" not in data
    width = len(names) + 1
    basis = [integers(entry, width) for entry in data["basis"]]
    equations = [integers(row, width) for row in data["equations"]]
    polyhedron = (_listed if has_list else _proven)(data, instance, basis)
    symmetries = [integers(permutation, width - 1) for permutation in data["symmetries"]]
    subject = Subject(polyhedron, width, instance, equations, symmetries, engine, names)
    if not has_list and data["proofs"]:
        subject.not_shown.append(
            "that every feasible point satisfies the model's formulation (the proofs start from "
            "its rows, and each point that the certificate holds meets the model's definition)"
        )
    if not has_list and data["dimension"] is None:
        require(not basis and not equations, "a basis is given without a dimension")
        subject.not_shown.append("the polytope's dimension: the certificate does not state it")
        return subject
    (dimension,) = integers([data["dimension"]], 1)
    require(dimension == polyhedron.dimension, "the dimension is not that of the basis")
    polyhedron.require_spanning(basis, equations, (0,) * width)
    require(rank(equations) == len(equations), "the equations are not independent")
    require(
        basis or equations == [(0,) * (width - 1) + (1,)], "an empty polytope's equation is 0 = 1"
    )
    for permutation in symmetries:
        require(sorted(permutation) == list(range(width - 1)), "a symmetry is no permutation")
        images = ((*(p[j] for j in permutation), p[-1]) for p in polyhedron.listing())
        require(polyhedron.contains(images), "a symmetry does not keep the points")
    noun = "generator" if instance is None else "point"
    points = count(data["point_count"] or 0, noun) if has_list else "solutions"
    rays = " and the rays" * (instance is not None and not all(v[-1] for v in basis))
    subject.shown[
        f"the {points}{rays} span dimension {dimension}, "
        "and the equations describe their affine hull"
    ] = 0
    if has_list:
        subject.require_feasible(polyhedron.listing() if "points" in data else basis)
        subject.not_shown.append(
            "that these generators are those of any input file"
            if instance is None
            else "that the model's enumerator misses no feasible point (the points are the ones it "
            "lists, and each that the certificate holds meets the model's definition)"
        )
    return subject


def audit(
    certificate: Mapping[str, object] | str | os.PathLike[str], *, second_engine: str | None = None
) -> Audit:
    """Re-check a certificate, or the file that holds it.

    With a `second_engine` (or ``"auto"``), the hull is computed again to show completeness.

    >>> import facetlab
    >>> path = facetlab.instance("connected-subgraph", "path:3")
    >>> audit(facetlab.check(path, "y[0] + y[2] <= 1").certificate()).accepted
    True
    """
    place = "The certificate" if isinstance(certificate, Mapping) else str(certificate)
    read = (
        certificate
        if isinstance(certificate, Mapping)
        else parse_json(read_text(certificate), place)
    )
    if not isinstance(read, Mapping) or read.get("format") != FORMAT:
        raise InputError(f"{place} is not a facetlab certificate; --certificate FILE writes one.")
    data = cast("Certificate", read)
    if data.get("version") != VERSION:
        raise InputError(
            f"{place} has format version {data.get('version')!r}; this release reads {VERSION}."
        )
    where = "the polytope"
    try:
        subject = _subject(data, second_engine)
        for number, statement in enumerate(data["statements"], start=1):
            progress.report("auditing statements", number, len(data["statements"]))
            where = f"statement {number}"
            require(statement["kind"] in statements.CHECKS, "its kind is unknown")
            try:
                statements.CHECKS[statement["kind"]](subject, statement)
            except InputError as error:
                if isinstance(error, statements.EngineChoice):
                    raise
                raise Rejected(str(error).rstrip(".")) from None
        kinds = {statement["kind"] for statement in data["statements"]}
        if not kinds & {"description", "system"} and (
            second_engine or kinds == {"facet"} or not (kinds or "proofs" in data)
        ):
            subject.not_shown.append("that no facet is missing: the certificate does not say so")
        require(subject.promised <= subject.facets, "a facet that it names is not shown to be one")
    except Rejected as error:
        return Audit((), (), _one_line(f"{where}: {error}"))
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        return Audit((), (), f"{where}: a part is missing or malformed ({error!r})")
    shown = (f"{text} ({n:,})" if n else text for text, n in subject.shown.items())
    return Audit(tuple(shown), tuple(dict.fromkeys(subject.not_shown)))
