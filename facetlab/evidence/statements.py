"""The audit of each kind of statement in a certificate."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from facetlab.errors import InputError
from facetlab.evidence.certificate import Statement
from facetlab.evidence.checker import Ints, combined, follows, integers, remainder, require, slack
from facetlab.evidence.derived import audit_derivation
from facetlab.evidence.proven import ProvenPolyhedron
from facetlab.evidence.subject import Subject, ints
from facetlab.wording import suggestion


class EngineChoice(InputError):
    """The second engine asked for is no second opinion."""


def _facet(subject: Subject, statement: Statement) -> None:
    row, polyhedron = subject.vector(statement["row"]), subject.polyhedron
    polyhedron.require_facet(row, subject.vectors(statement["tight"]))
    subject.require_feasible(subject.vectors(statement["tight"]))
    orbit = polyhedron.orbit(row, subject.symmetries)
    require(statement.get("size", 1) == len(orbit), f"the orbit has {len(orbit)} facets")
    require(subject.facets.isdisjoint(orbit), "the facet is listed twice")
    subject.facets |= orbit
    subject.shown["facets that are valid, of full rank and distinct"] += len(orbit)
    if "status" not in statement:
        told = {"families", "added_families", "derivations"}.intersection(statement)
        require(not told, "families or derivations are given without a status")
        return
    counted = (
        {family.name for family in subject.instance.model.families} if subject.instance else ()
    )
    for key in ("families", "added_families"):
        for entry in statement[key]:
            member = subject.member(entry)
            require(
                (member.name in counted) == (key == "families"), "a family is in the wrong list"
            )
            failure = f"the witness of {member.name} gives another face"
            subject.require_same_facet(row, ints(member.inequality), failure)
            subject.shown["witnesses that meet their family's conditions and give their facet"] += 1
    allowed = ("explained",) if statement["families"] else ("unexplained", "undecided")
    require(statement["status"] in allowed, "the status does not fit the families listed")
    subject.not_shown.append("that a facet is in no family beyond those listed, or unexplained")
    if len(orbit) > 1:
        subject.not_shown.append(
            "that the rest of an orbit has the families and derivations of its first facet "
            "(the symmetries are checked on the points, not on the graph)"
        )
    for derivation in statement.get("derivations", ()):
        audit_derivation(subject, row, derivation)
        subject.shown["derivations that give their facet"] += 1


def _second_opinion(subject: Subject, first: str) -> tuple[str, set[Ints]] | None:
    """Return another engine's name and its facets' signatures, if one was asked for."""
    engine = subject.second_engine
    if engine is None:
        subject.not_shown.append("that no facet is missing (--complete asks a second engine)")
        return None
    if engine == "auto":
        engine = "cdd" if first != "cdd" else "kernel"
    if engine == first:
        raise EngineChoice(f"The certificate came from the engine {first}; choose another.")
    from facetlab.geometry.hull import ENGINES
    from facetlab.geometry.polyhedron import Generators

    if engine not in ENGINES:
        raise EngineChoice(f"There is no engine {engine!r}; {suggestion(engine, ENGINES)}")

    vectors = list(subject.polyhedron.listing())
    vertices = [[Fraction(value, v[-1]) for value in v[:-1]] for v in vectors if v[-1]]
    generators = Generators(subject.width - 1, vertices, [v[:-1] for v in vectors if not v[-1]])
    rows = generators.system(engine=engine).inequalities
    return engine, {subject.polyhedron.signature(ints(row)) for row in rows}


def _description(subject: Subject, statement: Statement) -> None:
    (claimed,) = integers([statement["facets"]], 1)
    require(claimed == len(subject.facets), f"{len(subject.facets)} facets are listed")
    if not statement["complete"]:
        subject.not_shown.append("that no facet is missing: the certificate is marked as partial")
    elif opinion := _second_opinion(subject, statement["engine"]):
        require(opinion[1] == subject.facets, f"{opinion[0]} finds {len(opinion[1])} facets")
        subject.shown[f"no facet is missing: the engine {opinion[0]} finds the same ones"] = 0


def _invalid(subject: Subject, statement: Statement) -> None:
    point = subject.vector(statement["point"])
    row, polyhedron = subject.vector(statement["row"]), subject.polyhedron
    if isinstance(polyhedron, ProvenPolyhedron):
        subject.require_solutions([point])
    elif not polyhedron.contains([point]):
        # A solution far along a ray is not listed, but then the ray is, and leaves the row too.
        leaves = any(not v[-1] and slack(row, v) < 0 for v in polyhedron.listing())
        is_point = subject.instance is not None and point[-1] > 0
        require(leaves and is_point, "the solution is not one of the polytope's")
    subject.require_feasible([point])
    require(slack(row, point) < 0, "the solution is no violator")
    subject.shown[f"a feasible solution violates {subject.text(row)}"] = 0


def _implied(subject: Subject, statement: Statement) -> None:
    row, equations = subject.vector(statement["row"]), subject.vectors(statement["equations"])
    multipliers = integers(statement["multipliers"], len(equations) + 1)
    require(not any(any(subject.polyhedron.signature(e)) for e in equations), "an equation fails")
    empty = subject.polyhedron.dimension < 0
    require(empty or follows(row, equations, multipliers), "the combination is not the inequality")
    subject.shown[f"the equations imply {subject.text(row)}"] = 0


def _face(subject: Subject, statement: Statement) -> None:
    row, tight = subject.vector(statement["row"]), subject.vectors(statement["tight"])
    polyhedron = subject.polyhedron
    extra = subject.vectors(statement["equations"])
    polyhedron.require_spanning(tight, [*subject.equations, *extra], row)
    subject.require_feasible(tight)
    if "within" in statement:
        within = subject.vector(statement["within"])
        require(all(slack(within, point) == 0 for point in tight), "the facet misses the face")
        subject.promised.add(polyhedron.signature(within))
    subject.shown[f"{subject.text(row)} is valid, and its face has dimension {len(tight) - 1}"] = 0


def _outside(subject: Subject, statement: Statement) -> None:
    row, point = subject.vector(statement["row"]), subject.vector(statement["point"])
    require(subject.polyhedron.is_valid(row), "the separating inequality is not shown to be valid")
    require(point[-1] > 0 and slack(row, point) < 0, "the point satisfies the inequality")
    subject.shown[f"the point violates the valid {subject.text(row)}, so it is outside"] = 0


def _inside(subject: Subject, statement: Statement) -> None:
    point, solutions = subject.vector(statement["point"]), subject.vectors(statement["solutions"])
    *weights, scale = integers(statement["weights"], len(solutions) + 1)
    subject.require_solutions(solutions)
    require(min(scale, point[-1], *weights) > 0, "a weight is not positive")
    total = combined(solutions, weights, subject.width)
    same = [point[-1] * value for value in total] == [scale * value for value in point]
    require(same, "the combination is not the point")
    rays = "" if all(vector[-1] for vector in solutions) else ", plus multiples of rays"
    subject.shown[f"the point is a convex combination of solutions{rays}"] = 0


def _optimum(subject: Subject, statement: Statement) -> None:
    row, point = subject.vector(statement["row"]), subject.vector(statement["point"])
    subject.require_solutions([point])
    require(point[-1] and slack(row, point) == 0, "the solution does not reach the bound")
    require(subject.polyhedron.is_valid(row), "the bound is not shown to be valid")
    subject.shown[f"{subject.text(row)} is valid, and a feasible solution reaches it"] = 0


def _require_proper(subject: Subject, row: Ints, tight: Sequence[Ints]) -> None:
    """Require that a row is valid, and tight on some solutions but not on all."""
    require(subject.polyhedron.is_valid(row), "the inequality is not shown to be valid")
    require(any(subject.polyhedron.signature(row)), "the inequality is tight on every point")
    require(any(vector[-1] for vector in tight), "no tight solution is given")
    require(not any(slack(row, vector) for vector in tight), "a solution is not tight")
    subject.require_solutions(tight)


def _indirect(subject: Subject, statement: Statement) -> None:
    row, width = subject.vector(statement["row"]), subject.width
    symmetries = [integers(permutation, width - 1) for permutation in statement["symmetries"]]
    for permutation in symmetries:
        require(sorted(permutation) == list(range(width - 1)), "a symmetry is no permutation")
    # A symmetry is not trusted: each image that adds a relation is checked like a step of its own.
    used: list[Ints] = []
    relations: list[Ints] = []
    for given in statement["pairs"]:
        before, pairs = len(relations), [subject.vectors(given)]
        for p, q in pairs:
            relation = tuple(a * q[-1] - b * p[-1] for a, b in zip(p, q, strict=True))
            if reduced := remainder(relation, relations):
                relations.append(reduced)
                used += [p, q]
                pairs += [[(*(v[j] for j in own), v[-1]) for v in (p, q)] for own in symmetries]
        require(len(relations) > before, "a step adds no relation")
    _require_proper(subject, row, used or subject.vectors([statement["point"]]))
    wanted = subject.polyhedron.dimension - 1
    require(len(relations) == wanted, f"the steps give {len(relations)} of {wanted} relations")
    subject.shown[f"the steps of the indirect proof show that {subject.text(row)} is a facet"] = 0


def _triangular(subject: Subject, statement: Statement) -> None:
    row, tight = subject.vector(statement["row"]), subject.vectors(statement["tight"])
    _require_proper(subject, row, tight)
    require(all(vector[-1] for vector in tight), "a ray is listed as a solution")
    require(len(tight) == subject.polyhedron.dimension, "the number of solutions is wrong")
    for at, j in enumerate(integers(statement["pivots"], len(tight) - 1), start=1):
        require(0 <= j < subject.width - 1, "a pivot is no variable")
        *earlier, own = (Fraction(vector[j], vector[-1]) for vector in tight[: at + 1])
        require(len(set(earlier)) == 1 and own != earlier[0], "the matrix is not triangular")
    subject.shown[f"a triangular matrix of solutions shows that {subject.text(row)} is a facet"] = 0


def _both_sides(equation: Ints) -> list[Ints]:
    return [equation, tuple(-value for value in equation)]


def _system(subject: Subject, statement: Statement) -> None:
    rows, polyhedron = dict(enumerate(subject.vectors(statement["rows"]))), subject.polyhedron
    polyhedron.listing()  # Without a list, a row that is not shown to be valid need not be invalid.
    equalities = set(statement["equalities"])

    def sides(position: int) -> list[Ints]:
        return _both_sides(rows[position]) if position in equalities else [rows[position]]

    def proves(proof: Statement, side: Ints, allowed: set[int]) -> bool:
        used = proof["positions"]
        multipliers = integers(proof["multipliers"], len(used) + 1)
        signs = (y >= 0 or i in equalities for i, y in zip(used, multipliers, strict=False))
        # Rows that contradict each other imply everything.
        targets = side, (0,) * (subject.width - 1) + (-1,)
        return (
            allowed.issuperset(used)
            and all(signs)
            and any(follows(target, [rows[i] for i in used], multipliers) for target in targets)
        )

    require(equalities <= set(rows), "an equality is no row")
    invalid = [i for i in rows if not all(map(polyhedron.is_valid, sides(i)))]
    require(invalid == statement["invalid"], "the rows listed as invalid are not the invalid ones")
    subject.shown["exactly the rows listed as invalid are violated by a solution"] = 0
    valid = set(rows).difference(invalid)
    staying = valid - {entry["position"] for entry in statement["redundant"]}
    require(len(valid) - len(staying) == len(statement["redundant"]), "a redundant row is repeated")
    for entry in statement["redundant"]:
        for side, proof in zip(sides(entry["position"]), entry["proofs"], strict=True):
            require(proves(proof, side, staying), "a row is not implied")
        subject.shown["redundant rows that the others imply"] += 1
    subject.not_shown.append("that no further row is redundant")
    halves = [side for position in valid for side in sides(position)]
    require(
        statement["complete"] == (not invalid and "outside" not in statement),
        "the verdict is wrong",
    )
    if "outside" in statement:
        vector, missing = subject.vector(statement["outside"]), subject.vector(statement["missing"])
        require(all(slack(row, vector) >= 0 for row in halves), "the vertex is not the system's")
        require(vector[-1] or polyhedron.dimension >= 0, "a ray starts from no point")
        require(polyhedron.is_valid(missing), "the missing row is not valid")
        require(vector[-1] >= 0 > slack(missing, vector), "the missing row does not cut it off")
        subject.shown["the valid rows admit a point or a ray outside the polytope"] = 0
    elif not invalid:
        for equation, proofs in zip(subject.equations, statement["affine_hull"], strict=True):
            for side, proof in zip(_both_sides(equation), proofs, strict=True):
                require(proves(proof, side, valid), "the rows do not imply an equation")
            subject.shown["equations of the polytope that the rows imply"] += 1
        if opinion := _second_opinion(subject, statement["engine"]):
            require(opinion[1] <= set(map(polyhedron.signature, halves)), "a facet is missing")
            subject.shown[f"every facet that the engine {opinion[0]} finds is among the rows"] = 0


CHECKS: dict[str, Callable[[Subject, Statement], None]] = {
    "facet": _facet,
    "description": _description,
    "invalid": _invalid,
    "implied": _implied,
    "face": _face,
    "outside": _outside,
    "inside": _inside,
    "optimum": _optimum,
    "indirect": _indirect,
    "triangular": _triangular,
    "system": _system,
}
