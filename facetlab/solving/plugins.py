"""What SCIP calls back: lazy rows and cuts, a formulation's heuristic, and a watcher."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from contextvars import copy_context

import numpy as np
from pyscipopt import (
    SCIP_EVENTTYPE,
    SCIP_HEURTIMING,
    SCIP_RESULT,
    SCIP_STAGE,
    Conshdlr,
    Eventhdlr,
    Heur,
    Sepa,
)
from pyscipopt.scip import Constraint, Expr, ExprCons, Model, Solution, Term, Variable

from facetlab.core.family import Floats
from facetlab.core.formulation import Cut, FamilyRows, LazyRows, SparseRow
from facetlab.errors import InputError, LimitError
from facetlab.geometry.program import Column
from facetlab.geometry.rows import Vector

#: The most needed rows of one kind in a round; the most of a further family, and its root rounds.
ROUND, FURTHER_CUTS, FURTHER_ROUNDS = 100, 30, 20
# After SCIP's own linear rows, so that a point which comes here keeps them and is integral.
_LAST = -4_000_000
_CLEARLY = 1e-4
_BITS = 20
_FAR = 10**19

#: What a callback tells SCIP: one of `SCIP_RESULT`, under the key ``result``.
Reply = dict[str, int | None]


class Binding:
    """A SCIP model with its variables in the order of the columns, and what the callbacks share."""

    def __init__(
        self, scip: Model, variables: Sequence[Variable] = (), *, keeps_errors: bool = True
    ):
        self.scip, self.variables, self._keeps_errors = scip, list(variables), keeps_errors
        #: How many rows of each name were added.
        self.counts: Counter[str] = Counter()
        #: What a callback raised. SCIP cannot pass it on, so the search is ended instead.
        self.error: BaseException | None = None
        #: The dual bound at that time; what SCIP does afterwards means nothing.
        self.bound_at_error = 0.0
        #: Where the callbacks' work runs: within the limits from which SCIP itself is shielded.
        self.context = copy_context()
        self._is_working = False

    def values(self, solution: Solution | None = None) -> Floats:
        """Return a solution, by default that of the current relaxation."""
        value = self.scip.getSolVal
        return np.array([value(solution, variable) for variable in self.variables])

    def guarded(self, work: Callable[[], int | None], otherwise: int | None) -> Reply:
        """Return the result of a callback's work, or `otherwise` if that or earlier work failed."""
        if not self._keeps_errors:
            return {"result": work()}
        if self.error is None:
            is_nested, self._is_working = self._is_working, True
            try:
                return {"result": work() if is_nested else self.context.run(work)}
            except BaseException as error:
                self.fail(error)
            finally:
                self._is_working = is_nested
        if self.scip.getStage() in (SCIP_STAGE.PRESOLVING, SCIP_STAGE.SOLVING):
            self.scip.interruptSolve()
        return {"result": otherwise}

    def fail(self, error: BaseException) -> None:
        """Have the search end at the next callback, and the error raised after it."""
        if self.error is None:
            is_solving = self.scip.getStage() == SCIP_STAGE.SOLVING
            self.bound_at_error = self.scip.getDualbound() if is_solving else np.inf
            self.error = error

    def add_variable(self, column: Column, name: str) -> None:
        """Add the variable of the next column."""
        _, lower, upper, integer = column
        if any(bound is not None and not -_FAR <= bound <= _FAR for bound in (lower, upper)):
            raise LimitError(f"A bound of {column.name} is over 10^19, too large for SCIP.")
        kind = "C" if not integer else "B" if (lower, upper) == (0, 1) else "I"
        low, high = (None if bound is None else float(bound) for bound in (lower, upper))
        self.variables.append(self.scip.addVar(name, kind, low, high))

    def _floats(self, row: SparseRow) -> tuple[list[tuple[Variable, float]], float]:
        """Return a row for SCIP. Long decimals make huge integers, which are scaled back."""
        largest = max(map(abs, row.coefficients), default=abs(row.rhs))
        scale = 1 << max(0, largest.bit_length() - _BITS)
        rhs = max(-_FAR * scale, min(_FAR * scale, row.rhs)) / scale
        return [(self.variables[j], a / scale) for j, a in row.terms], rhs

    def add_constraint(self, row: SparseRow, *, removable: bool = False) -> Constraint:
        """Add a row as a constraint, and return it."""
        terms, rhs = self._floats(row)
        left = Expr({Term(variable): a for variable, a in terms})
        relation = ExprCons(left, rhs if row.is_equation else None, rhs)
        return self.scip.addCons(relation, removable=removable)

    def add_cuts(self, cuts: Iterable[Cut], *, forced: bool) -> int:
        """Add rows to the relaxation, and return what SCIP is to be told."""
        scip, result = self.scip, SCIP_RESULT.DIDNOTFIND
        for name, _, cut in cuts:
            terms, rhs = self._floats(cut)
            row = scip.createEmptyRowUnspec(name, lhs=None, rhs=rhs, local=False)
            scip.cacheRowExtensions(row)
            for variable, a in terms:
                scip.addVarToRow(row, variable, a)
            scip.flushRowExtensions(row)
            if forced or scip.isCutEfficacious(row):
                self.counts[name] += 1
                infeasible = scip.addCut(row, forcecut=forced)
                scip.addPoolCut(row)
                result = SCIP_RESULT.CUTOFF if infeasible else SCIP_RESULT.SEPARATED
            scip.releaseRow(row)
            if result == SCIP_RESULT.CUTOFF:
                break
        return result


class Enforcer(Conshdlr):  # type: ignore[misc]
    """Keeps SCIP from accepting an integer point that violates a lazy row."""

    def __init__(
        self, link: Binding, lazy: Sequence[LazyRows], accepts: Callable[[Floats], bool] | None
    ) -> None:
        self.link, self.lazy, self.accepts = link, lazy, accepts

    def include(self, name: str) -> None:
        """Join the model, and turn off the reductions that assume that SCIP sees every row."""
        scip = self.link.scip
        scip.includeConshdlr(
            self, name, "lazy rows", enfopriority=_LAST, chckpriority=_LAST, needscons=False
        )
        scip.setParam("misc/usesymmetry", 0)
        scip.setParam("constraints/components/maxprerounds", 0)
        scip.setParam("constraints/components/propfreq", -1)
        scip.setParam("misc/allowstrongdualreds", False)

    def _violated(self, values: Floats, limit: int) -> list[Cut]:
        if self.accepts is not None and self.accepts(values):
            return []
        for thorough in (False, True):
            if cuts := [c for r in self.lazy for c in r.cuts(values, limit, thorough=thorough)]:
                return cuts
        return []

    def _check(self, solution: Solution) -> int:
        values = self.link.values(solution)
        fine = self.accepts(values) if self.accepts else not self._violated(values, 1)
        return SCIP_RESULT.FEASIBLE if fine else SCIP_RESULT.INFEASIBLE

    def _enforce(self, *, in_relaxation: bool) -> int:
        cuts = self._violated(self.link.values(), ROUND)
        if not cuts:
            return SCIP_RESULT.FEASIBLE
        if in_relaxation:
            return self.link.add_cuts(cuts, forced=True)
        for cut in cuts:
            self.link.counts[cut.name] += 1
            self.link.add_constraint(cut.row, removable=True)
        return SCIP_RESULT.CONSADDED

    def conscheck(self, constraints: object, solution: Solution, *_: object) -> Reply:
        return self.link.guarded(lambda: self._check(solution), SCIP_RESULT.INFEASIBLE)

    def consenfolp(self, *_: object) -> Reply:
        return self.link.guarded(lambda: self._enforce(in_relaxation=True), SCIP_RESULT.CUTOFF)

    def consenfops(self, constraints: object, useful: int, infeasible: bool, *_: object) -> Reply:
        if infeasible:
            return {"result": SCIP_RESULT.INFEASIBLE}
        return self.link.guarded(lambda: self._enforce(in_relaxation=False), SCIP_RESULT.CUTOFF)

    def conslock(self, constraint: object, kind: int, up: int, down: int) -> None:
        scip = self.link.scip
        for variable in self.link.variables:
            scip.addVarLocksType(scip.getTransformedVar(variable), kind, up + down, up + down)


class CutSeparator(Sepa):  # type: ignore[misc]
    """Cuts off fractional points: with the needed lazy rows, and then with further families.

    `known` gives a solution that SCIP has not been told of.
    """

    def __init__(
        self,
        link: Binding,
        needed: Sequence[LazyRows],
        further: Sequence[LazyRows],
        known: Callable[[], Vector | None] = lambda: None,
    ) -> None:
        self.link, self.needed, self.further, self.known = link, needed, further, known
        self._node = self._rounds = 0

    def sepainitsol(self) -> None:
        self._node = 0

    def include(self, name: str) -> None:
        """Join the model, ahead of SCIP's own separators."""
        self.link.scip.includeSepa(self, name, "families", priority=1000, freq=1, maxbounddist=1.0)
        self.link.scip.setParam(f"separating/{name}/expbackoff", 1)

    def _separate(self) -> int:
        values, scip = self.link.values(), self.link.scip
        result = self._add(self.needed, values, ROUND)
        if result != SCIP_RESULT.DIDNOTFIND or not self.further:
            return result
        # Further cuts are slow to find and often dense, so below the root they get one round.
        current = scip.getCurrentNode()
        assert current is not None
        if self._node != (node := current.getNumber()):
            self._node, self._rounds = node, 1 if scip.getDepth() else FURTHER_ROUNDS
        self._rounds -= 1
        return self._add(self.further, values, FURTHER_CUTS) if self._rounds >= 0 else result

    def _add(self, kinds: Sequence[LazyRows], values: Floats, limit: int) -> int:
        cuts = []
        for rows in kinds:
            found = rows.cuts(values, limit)
            if found and isinstance(rows, FamilyRows):
                self._require_valid(found)
            cuts += found
        return self.link.add_cuts(cuts, forced=False)

    def _require_valid(self, cuts: Sequence[Cut]) -> None:
        """Catch a family that is not valid, which would silently change the optimum."""
        scip, known = self.link.scip, self.known()
        if known is None and not scip.getNSols():
            return
        best = list(map(float, self.link.values(scip.getBestSol()) if known is None else known))
        for name, witness, row in cuts:
            if row.excess(best) > _CLEARLY * sum(map(abs, row.coefficients)):
                raise InputError(
                    f"The family {name} is not valid: its member with the witness {witness} "
                    "cuts off a solution."
                )

    def sepaexeclp(self) -> Reply:
        return self.link.guarded(self._separate, SCIP_RESULT.DIDNOTRUN)


class Rounder(Heur):  # type: ignore[misc]
    """Hands the relaxation's optimum to a routine that says whether it found a solution."""

    def __init__(self, link: Binding, improve: Callable[[Floats], bool]) -> None:
        self.link, self.improve = link, improve
        self._calls = self._next = self._pause = 0

    def include(self) -> None:
        """Join the model."""
        timing = SCIP_HEURTIMING.DURINGLPLOOP | SCIP_HEURTIMING.AFTERLPNODE
        self.link.scip.includeHeur(self, "facetlab", "the model's own", "F", timingmask=timing)

    def heurinitsol(self) -> None:
        self._calls = self._next = self._pause = 0

    def _round(self) -> int:
        self._calls += 1
        if self._calls < self._next:
            return SCIP_RESULT.DIDNOTRUN
        found = self.improve(self.link.values())
        # Each failure lengthens the pause, so that a search which has its optimum pays little.
        self._pause = 0 if found else self._pause + 1
        self._next = self._calls + self._pause
        return SCIP_RESULT.DIDNOTFIND

    def heurexec(self, timing: int, infeasible: bool) -> Reply:
        if infeasible:
            return {"result": SCIP_RESULT.DIDNOTRUN}
        return self.link.guarded(self._round, SCIP_RESULT.DIDNOTRUN)


class Watcher(Eventhdlr):  # type: ignore[misc]
    """Calls a routine after each relaxation, node and round of presolving."""

    _EVENTS = SCIP_EVENTTYPE.LPEVENT | SCIP_EVENTTYPE.NODESOLVED | SCIP_EVENTTYPE.PRESOLVEROUND

    def __init__(self, link: Binding, look: Callable[[], None]) -> None:
        self.link, self.look = link, look

    def include(self) -> None:
        """Join the model."""
        self.link.scip.includeEventhdlr(self, "facetlab", "progress and interruption")

    def eventinit(self) -> None:
        self.link.scip.catchEvent(self._EVENTS, self)

    def eventexec(self, event: object) -> None:
        self.link.guarded(self.look, None)
