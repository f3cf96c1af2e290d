"""A polyhedron whose points are not listed: what holds for all of them is known from proofs."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction

from facetlab.core.formulation import Formulation
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.evidence.branching import Interval, Premise, require_proof
from facetlab.evidence.checker import Ints, Polyhedron, Rejected, integers, rank, require, slack
from facetlab.evidence.subject import is_feasible
from facetlab.runtime import progress
from facetlab.solving.proof import PremiseJson, ProofJson


def _premise(
    entry: PremiseJson,
    formulation: Formulation,
    written: Mapping[tuple[tuple[tuple[int, int], ...], int], bool],
) -> Premise:
    """Return a row that defines the formulation: one that is written out, or a lazy one."""
    if "name" in entry:
        lazy = [rows.name for rows in formulation.lazy]
        require(entry["name"] in lazy, "a proof uses a family that is not in the formulation")
        row = formulation.rebuild(entry["name"], entry["witness"])
        return Premise(list(row.terms), row.rhs, row.is_equation)
    terms = tuple((j, a) for j, a in (integers(term, 2) for term in entry["terms"]))
    (rhs,) = integers([entry["rhs"]], 1)
    require((terms, rhs) in written, "a proof uses a row that is not in the formulation")
    return Premise(terms, rhs, written[terms, rhs])


def is_solution(instance: Instance, formulation: Formulation | None, point: Ints) -> bool:
    """Say whether the model accepts a point. A predicate may take the ranges as given."""
    if formulation is not None:
        ranges = [Interval(c.lower, c.upper, c.integer) for c in formulation.columns]
    elif type(instance.model).points is Model.points:
        ranges = [Interval(0, 1, True)] * len(instance.variables)
    else:
        ranges = []
    values = (Fraction(a, point[-1]) for a in point[:-1])
    within = all(own.allows(value) for own, value in zip(ranges, values, strict=False))
    return within and is_feasible(instance, point)


def proven_rows(
    proofs: Sequence[ProofJson], formulation: Formulation
) -> set[tuple[Ints, Ints | None]]:
    """Check each proof, and return its row with the face that it holds on."""
    width = formulation.size + 1
    ranges = [Interval(c.lower, c.upper, c.integer) for c in formulation.columns]
    rows = sorted(formulation.rows, key=lambda row: row.is_equation)
    written = {(tuple(row.terms), row.rhs): row.is_equation for row in rows}
    proven = set()
    for number, proof in enumerate(proofs, start=1):
        progress.report("auditing proofs", number, len(proofs))
        row = integers(proof["row"], width)
        face = None if proof["on"] is None else integers(proof["on"], width)
        try:
            premises = [_premise(entry, formulation, written) for entry in proof["rows"]]
            if face is not None:
                premises.append(Premise(list(enumerate(face[:-1])), face[-1], True))
            require_proof(proof["tree"], row, premises, ranges)
        except Rejected as error:
            raise Rejected(f"in proof {number}, {error}") from None
        proven.add((row, face))
    return proven


class ProvenPolyhedron(Polyhedron):
    """The hull of the points that a predicate accepts. `proven` holds for all of them.

    `basis` may be empty although there are points, if the dimension is not claimed.
    """

    def __init__(
        self,
        is_feasible: Callable[[Ints], bool],
        basis: Sequence[Ints],
        proven: set[tuple[Ints, Ints | None]],
    ) -> None:
        super().__init__(self._refuse, basis)
        self._is_feasible, self._proven = is_feasible, proven
        self._spanned = False

    @staticmethod
    def _refuse() -> Iterable[Ints]:
        raise Rejected("the statement needs a list of the points, and the certificate has none")

    def contains(self, vectors: Iterable[Ints]) -> bool:
        return all(vector[-1] > 0 and self._is_feasible(vector) for vector in vectors)

    def signature(self, row: Ints) -> Ints:
        require(self._spanned, "the statement needs the dimension, which the certificate omits")
        return super().signature(row)

    def is_valid(self, row: Ints) -> bool:
        """Say whether a row is shown to be valid. False does not say that it is not."""
        if (row, None) in self._proven:
            return True
        if not self._spanned:
            return False
        own = self.signature(row)
        constant = all(
            slack(row, v) * self.basis[0][-1] == slack(row, self.basis[0]) * v[-1] >= 0
            for v in self.basis
        )
        return constant or any(not face and self.signature(r) == own for r, face in self._proven)

    def _require_bounded(
        self, vectors: Sequence[Ints], equations: Sequence[Ints], row: Ints
    ) -> None:
        face, nothing = row if any(row) else None, (0,) * (len(row) - 1) + (-1,)
        require(self.contains(vectors), "a point listed is not feasible")
        require(face is None or self.is_valid(row), "no proof shows that the inequality is valid")
        if not vectors:
            require(
                {(nothing, face), (nothing, None)} & self._proven,
                "no proof shows that no point is tight",
            )
        else:
            # Any basis of the same equations may have been proved.
            shown = {r for r, on in self._proven if on in (None, face)}
            known = [r for r in shown if tuple(-a for a in r) in shown] + [row]
            held = rank([*known, *equations]) == rank(known)
            require(held, "no proof shows that an equation holds")

    def require_spanning(
        self, vectors: Sequence[Ints], equations: Sequence[Ints], row: Ints
    ) -> None:
        super().require_spanning(vectors, equations, row)
        self._spanned |= not any(row) and list(vectors) == list(self.basis)
