"""Proofs that no solution of a formulation violates a row.

A proof is a branching tree. At each leaf, multiples of the formulation's rows and the variables'
bounds add up to the row, or to a contradiction. A floating-point branch-and-cut finds the tree,
and each leaf's multipliers are made exact before it is closed, as in Neumaier and Shcherbina,
"Safe bounds in linear and mixed-integer linear programming" (2004). Only the rows that define the
formulation are used, so a proof does not lean on the validity of any further family.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import floor
from typing import TypedDict

import numpy as np

from facetlab.core.family import TOLERANCE, Floats, SearchCut
from facetlab.core.formulation import Cut, Formulation, SparseRow
from facetlab.core.witness import Witness
from facetlab.geometry.rows import Inequality, Row, Vector, exact
from facetlab.runtime import progress
from facetlab.solving.leaves import Leaf, LeafProgram

#: The linear programs that one proof may solve.
DEFAULT_STEPS = 20_000

_ROOT_ROUNDS, _NODE_ROUNDS, _CUTS_A_ROUND = 100, 2, 30
_LEAD = 5

#: A column and an integer k: the first child has ``x ≤ k``, and the second ``x ≥ k + 1``.
Branch = tuple[int, int]


class PremiseJson(TypedDict, total=False):
    """A row of the formulation: a lazy one by its name and witness, or one that is written out."""

    name: str
    witness: Witness
    terms: list[list[int]]
    rhs: int


class NodeJson(TypedDict, total=False):
    """A node of a proof's tree: a branch has the first two keys, and a leaf the others."""

    column: int
    at: int
    rows: list[int]
    multipliers: list[int]
    empty: bool


class ProofJson(TypedDict):
    """An entry of a certificate's ``proofs``."""

    row: list[int]
    on: list[int] | None
    rows: list[PremiseJson]
    tree: list[NodeJson]


def _node_json(node: Branch | Leaf[int]) -> NodeJson:
    if isinstance(node, Leaf):
        return {"rows": list(node.rows), "multipliers": list(node.multipliers), "empty": node.empty}
    return {"column": node[0], "at": node[1]}


@dataclass(frozen=True)
class Proof:
    """That `row` holds for every solution, or for each that meets `on` with equality."""

    row: Inequality
    on: Row | None
    rows: tuple[SparseRow | Cut, ...]
    #: The nodes, each before its children. A leaf refers to `rows`, and to `on` after them.
    tree: tuple[Branch | Leaf[int], ...]

    def to_json(self) -> ProofJson:
        """Return an entry of a certificate's ``proofs``."""

        def written(row: SparseRow | Cut) -> PremiseJson:
            if isinstance(row, Cut):
                return {"name": row.name, "witness": row.witness}
            return {"terms": [list(term) for term in row.terms], "rhs": row.rhs}

        return {
            "row": [*self.row.coefficients, self.row.rhs],
            "on": None if self.on is None else [*self.on.coefficients, self.on.rhs],
            "rows": list(map(written, self.rows)),
            "tree": list(map(_node_json, self.tree)),
        }


@dataclass(frozen=True)
class Counterexample:
    """A solution, checked exactly, that violates the row."""

    point: Vector


class _Refuted(Exception):
    pass


class Prover:
    """Finds proofs on one formulation. Keep it: later proofs start from the lazy rows met so far.

    >>> import facetlab
    >>> program = Formulation(facetlab.instance("connected-subgraph", "path:3"))
    >>> program.add_lazy("separator")
    >>> len(Prover(program).prove(Inequality([1, -1, 1], 1)).tree)
    1
    >>> Prover(program).prove(Inequality([1, 0, 1], 1))
    Counterexample(point=(1, 1, 1))
    """

    def __init__(self, formulation: Formulation) -> None:
        self._formulation = formulation
        self._relaxation = LeafProgram(formulation.columns, formulation.rows)
        self._cuts: dict[SparseRow, Cut] = {}
        self._integer = np.array([column.integer for column in formulation.columns], dtype=bool)

    def prove(
        self, row: Inequality, *, on: Row | None = None, steps: int = DEFAULT_STEPS
    ) -> Proof | Counterexample | None:
        """Prove a row on the instance's variables, or refute it; None if neither succeeds.

        With `on`, only the solutions that meet that row with equality count. The row ``0 ≤ −1``
        says that there is none.
        """
        face = None if on is None else SparseRow.from_dense(on)._replace(is_equation=True)
        self._row, self._on, self._steps = row, on, steps
        # For each direction and column, the sum and the number of the bound's falls on branching.
        self._falls = np.zeros((2, 2, len(self._integer)))
        # A variable that outweighs each other one in the row tends to switch them on and off.
        sizes, self._promise = list(map(abs, row.coefficients)), np.ones(len(self._integer))
        if sizes.count(largest := max(sizes, default=0)) == 1:
            self._promise[sizes.index(largest)] = _LEAD
        try:
            with self._relaxation.aimed_at(SparseRow.from_dense(row), face):
                tree = list(self._search())
        except SearchCut:
            return None
        except _Refuted as found:
            return Counterexample(found.args[0])
        used = {r: None for n in tree if isinstance(n, Leaf) for r in n.rows if r is not face}
        places: dict[object, int] = {own: at for at, own in enumerate(used)}
        numbered = (
            Leaf(tuple(len(used) if r is face else places[r] for r in node.rows), *node[1:])
            if isinstance(node, Leaf)
            else node
            for node in tree
        )
        return Proof(row, on, tuple(self._cuts.get(own, own) for own in used), tuple(numbered))

    def _search(self) -> Iterator[Branch | Leaf[SparseRow]]:
        """Yield the tree, depth first."""
        relaxation, nodes = self._relaxation, 0
        # Each open node: its depth, and the branch, side, distance and bound that it came from.
        stack: list[tuple[int, Branch | None, int, float, float]] = [(0, None, 0, 0, 0)]
        while stack:
            depth, branch, side, distance, before = stack.pop()
            relaxation.unwind(max(depth - 1, 0))
            if branch is not None:
                relaxation.restrict(*branch, above=bool(side))
            if (nodes := nodes + 1) % 64 == 0:
                progress.report("proving, nodes", nodes)
            found = self._bounded(_NODE_ROUNDS if depth else _ROOT_ROUNDS)
            if branch is not None:
                fall = max(before - max(relaxation.value, self._row.rhs), 0) / distance
                self._falls[side, :, branch[0]] += fall, 1
            if isinstance(found, Leaf):
                yield found
                continue
            column = self._column(found)
            branch = column, floor(found[column])
            yield branch
            below = found[column] - branch[1]
            stack.append((depth + 1, branch, 1, 1 - below, relaxation.value))
            stack.append((depth + 1, branch, 0, below, relaxation.value))

    def _bounded(self, rounds: int) -> Leaf[SparseRow] | Floats:
        """Close the node, or return the fractional point at which it has to branch."""
        while True:
            if (steps := self._steps - 1) < 0:
                raise SearchCut("The proof passed its budget.")
            self._steps, rounds = steps, rounds - 1
            found = self._relaxation.solve()
            if isinstance(found, Leaf):
                return found
            whole = self._formulation.is_integral(found)
            if not ((whole or rounds >= 0) and self._separate(found, whole)):
                if whole:
                    self._refute(found)
                return found

    def _separate(self, point: Floats, whole: bool) -> bool:
        lazy = self._formulation.lazy
        cuts = [cut for rows in lazy for cut in rows.cuts(point, _CUTS_A_ROUND, thorough=whole)]
        new = {cut.row: cut for cut in cuts if cut.row not in self._cuts}
        self._cuts |= new
        self._relaxation.add(list(new))
        return bool(new)

    def _refute(self, found: Floats) -> None:
        """End the search at an integer point: a counterexample, unless the floats have erred."""
        formulation, instance = self._formulation, self._formulation.instance
        point = tuple(exact(Fraction(x).limit_denominator(10**6)) for x in found.tolist())
        own = point[: formulation.size]
        if (
            not self._row.holds(own)
            and (self._on is None or not self._on.slack(own))
            and (
                formulation.satisfies(point) and not formulation.lazy
                if formulation.is_definition
                else instance.model.is_feasible(instance, own)
            )
        ):
            raise _Refuted(own)
        raise SearchCut("The relaxation's optimum could be neither used nor cut off.")

    def _column(self, point: Floats) -> int:
        """Return the fractional column whose two branches promise to lower the bound most."""
        below = point - np.floor(point)
        open_ = np.flatnonzero(self._integer & (np.minimum(below, 1 - below) > TOLERANCE))
        sums, counts = self._falls[:, 0], self._falls[:, 1]
        usual = (sums.sum() + 1) / (counts.sum() + 1)
        rates = (sums[:, open_] + usual * self._promise[open_]) / (counts[:, open_] + 1)
        falls = rates * np.array([below[open_], 1 - below[open_]])
        return int(open_[np.maximum(falls, TOLERANCE).prod(axis=0).argmax()])
