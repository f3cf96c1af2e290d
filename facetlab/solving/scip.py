"""A formulation as a SCIP model, and the search on it."""

import atexit
import signal
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import copy_context
from fractions import Fraction
from math import floor, inf
from time import monotonic
from weakref import WeakSet

from pyscipopt import SCIP_PARAMSETTING, SCIP_STAGE, Model
from pyscipopt.scip import Constraint, Expr, Term

from facetlab.core.family import Floats
from facetlab.core.formulation import Formulation, LazyRows, SparseRow
from facetlab.errors import InputError
from facetlab.geometry.program import Column
from facetlab.geometry.rows import Number, primitive
from facetlab.runtime import limits
from facetlab.solving import exact
from facetlab.solving.plugins import Binding, CutSeparator, Enforcer, Rounder, Watcher
from facetlab.solving.search import Search
from facetlab.wording import count

#: Up to this size of a row's integers, SCIP's relative tolerance of 10⁻⁶ cannot hide a unit.
TAME = 10**5
# SCIP compares values to 10⁻⁹, and takes 10²⁰ for infinity.
_TAME_GAIN = 10**7
_HUGE = 10**15
_RETRIES = 50
_SOLUTIONS = 10
_SECONDS_BETWEEN_LOOKS = 0.05


_models: WeakSet[Model] = WeakSet()


@atexit.register
def _free_models() -> None:
    """Free the models that are still kept, while Python can yet answer their callbacks."""
    for scip in list(_models):
        scip.free()


def _size(row: SparseRow) -> int:
    return max(map(abs, (*row.coefficients, row.rhs)))


@contextmanager
def _deferred_interrupt(link: Binding) -> Iterator[None]:
    """Have Ctrl-C end the search at the next callback. SCIP's own handler prints to stdout."""
    before = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(before):
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: link.fail(KeyboardInterrupt()))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


class Engine:
    """One SCIP model, which serves one search after another."""

    def __init__(
        self,
        formulation: Formulation,
        needed: Sequence[LazyRows],
        further: Sequence[LazyRows],
        *,
        brisk: bool = False,
    ) -> None:
        self._formulation = formulation
        self._scip = scip = Model()
        _models.add(scip)
        scip.hideOutput()
        self._link = link = Binding(scip)
        for number, column in enumerate(formulation.columns):
            link.add_variable(column, f"x{number}")
        for row in formulation.rows:
            link.add_constraint(row)
        self._is_tame = all(_size(row) <= TAME for row in formulation.rows)
        scip.setParam("misc/catchctrlc", False)
        # Solutions of an earlier search would be checked again, and may break this one's rows.
        scip.setParam("limits/maxorigsol", 1)
        scip.setParam("misc/transsolsorig", False)
        if formulation.is_tight or brisk:
            effort = SCIP_PARAMSETTING.OFF if formulation.is_tight else SCIP_PARAMSETTING.FAST
            scip.setSeparating(effort)
            scip.setParam("presolving/maxrestarts", 0)
            scip.setHeuristics(effort)
            scip.setPresolve(SCIP_PARAMSETTING.FAST)
        if formulation.lazy:
            accepts = self._accepts if exact.is_decided_by_model(formulation) else None
            Enforcer(link, formulation.lazy, accepts).include("facetlab")
        if needed or further:
            CutSeparator(link, needed, further, lambda: self._search.best).include("facetlab")
        if type(formulation).heuristic is not Formulation.heuristic:
            Rounder(link, self._improve).include()
        Watcher(link, self._look).include()
        self._search: Search
        self._scale: Number = 1
        self._is_whole, self._next_look = False, 0.0

    def _accepts(self, values: Floats) -> bool:
        instance = self._formulation.instance
        point = exact.rounded(values[: self._formulation.size])
        return instance.model.is_feasible(instance, point)

    def _look(self) -> None:
        if monotonic() >= self._next_look and self._scip.getStage() == SCIP_STAGE.SOLVING:
            self._next_look = monotonic() + _SECONDS_BETWEEN_LOOKS
            scip = self._scip
            best = self._unscaled(scip.getSolObjVal(scip.getBestSol())) if scip.getNSols() else None
            self._search.report(best, self._unscaled(scip.getDualbound()), scip.getNTotalNodes())

    def _improve(self, guide: Floats) -> bool:
        """Run the heuristic. SCIP learns only the value, and needs no extra variables for that."""
        search = self._search
        if not search.try_heuristic(guide):
            return False
        if search.is_satisfied:
            self._scip.interruptSolve()
        elif self._limit(search) > self._scip.getPrimalbound():
            self._scip.setObjlimit(self._limit(search))
        return True

    def run(self, search: Search) -> None:
        """Carry out a search."""
        self._search = search
        self._set_objective(search.gains)
        search.reliable &= self._is_tame and all(_size(row) <= TAME for row in search.rows)
        added = [self._link.add_constraint(row) for row in search.rows]
        try:
            self._settle(search, added)
        finally:
            self._reset()
            for constraint in added:
                self._scip.delCons(constraint)

    def _reset(self) -> None:
        """Have SCIP forget its search. It calls back as it does so, where no error can pass."""
        self._link.error = None
        with limits.shielded(), _deferred_interrupt(self._link):
            self._scip.freeTransform()
        if self._link.error is not None:
            raise self._link.error

    def _set_objective(self, gains: Sequence[Number]) -> None:
        """Give SCIP the gains as coprime integers if those are small, and else within its range."""
        whole = primitive(gains)
        largest, given = max(map(abs, whole), default=0), max([0, *gains, *(-g for g in gains)])
        is_small = largest <= _TAME_GAIN
        self._scale = Fraction(largest if is_small else TAME) / given if given else 1
        columns = self._formulation.columns
        self._is_whole = is_small and all(columns[j].integer for j, a in enumerate(whole) if a)
        self._search.reliable = is_small
        scaled = whole if is_small else [gain * self._scale for gain in gains]
        pairs = zip(self._link.variables, scaled, strict=False)
        self._scip.setObjective(Expr({Term(v): float(a) for v, a in pairs if a}), "maximize")

    def _limit(self, search: Search) -> float:
        """Return the value that SCIP's solutions have to beat."""
        known = [value for value in (search.threshold, search.value) if value is not None]
        if not known:
            return -float(self._scip.infinity())
        value = max(-_HUGE, min(_HUGE, max(known) * self._scale))
        return floor(value) + 0.5 if self._is_whole else float(value)

    def _settle(self, search: Search, added: list[Constraint]) -> None:
        first = search.threshold is not None
        for _ in range(_RETRIES):
            status, rejected = self._optimise(search, first=first)
            if search.is_satisfied:
                search.status = "found"
            elif status in ("unbounded", "inforunbd"):
                self._unbounded(search)
            elif status == "timelimit":
                search.stop(f"The search stopped at its time limit of {search.time_limit:g} s.")
            elif status in ("nodelimit", "totalnodelimit"):
                search.stop(
                    f"The search stopped at its limit of {count(search.node_limit or 0, 'node')}."
                )
            elif rejected is not None:
                self._reset()
                if (row := self._without(rejected)) is None:
                    break
                added.append(self._link.add_constraint(row))
                continue
            elif status == "sollimit":
                # The solution was above the threshold only within the tolerance.
                self._reset()
                first = False
                continue
            elif status not in ("optimal", "infeasible"):
                search.stop(f"SCIP stopped with the status '{status}'.")
            elif search.value is None or search.threshold is not None:
                search.status = "infeasible"
            else:
                search.status, search.bound = "optimal", float(search.value)
            return
        search.reliable = False
        search.stop("SCIP's best solution is not feasible in exact arithmetic.")

    def _optimise(self, search: Search, *, first: bool) -> tuple[str, Floats | None]:
        """Run SCIP, and return its status, with its best solution if that fails the exact check."""
        scip, link, limit = self._scip, self._link, self._limit(search)
        link.counts, link.error, link.context = search.cuts, None, copy_context()
        scip.setObjlimit(limit)
        scip.setParam("limits/solutions", 1 if first else -1)
        # A little past the limits in force, so that it is they that stop the search and say why.
        seconds = min(search.deadline - monotonic(), limits.seconds_left() + 0.05)
        scip.setParam("limits/time", max(0.0, min(seconds, 1e20)))
        left = -1 if search.node_limit is None else max(0, search.node_limit - search.nodes)
        scip.setParam("limits/totalnodes", min(left, 2**62))
        with limits.shielded():
            with _deferred_interrupt(link):
                scip.optimizeNogil()
            rejected = self._collect(search, max(limit, scip.getObjlimit()))
        if link.error is not None:
            raise link.error
        if scip.getStatus() == "timelimit":
            limits.poll()
        return scip.getStatus(), rejected

    def _collect(self, search: Search, limit: float) -> Floats | None:
        scip, link, rejected = self._scip, self._link, None
        is_cheap = all(column.integer for column in self._own_columns)
        for rank, solution in enumerate(scip.getSols()[:_SOLUTIONS]):
            # The other solutions are worth having only where they cost no linear program.
            if rank and rejected is None and not is_cheap:
                break
            values = link.values(solution)
            point = exact.exact_solution(self._formulation, search.rows, search.gains, values)
            if point is not None:
                search.keep(point)
            elif not rank and scip.getSolObjVal(solution) > limit:
                rejected = values
        search.nodes += scip.getNTotalNodes()
        bound = scip.getDualbound() if link.error is None else link.bound_at_error
        root = scip.getDualboundRoot() if scip.getNTotalNodes() > 1 else inf
        search.tighten(self._unscaled(max(bound, limit), rounding=True))
        search.root_bound = self._unscaled(root) if limit < root < _HUGE else search.bound
        return rejected

    @property
    def _own_columns(self) -> Sequence[Column]:
        formulation = self._formulation
        by_model = exact.is_decided_by_model(formulation)
        return formulation.columns[: formulation.size if by_model else None]

    def _unscaled(self, value: float, *, rounding: bool = False) -> float | None:
        if abs(value) >= _HUGE:
            return None
        whole = rounding and self._is_whole
        return float((floor(value + 1e-6) if whole else Fraction(value)) / Fraction(self._scale))

    def _without(self, values: Floats) -> SparseRow | None:
        """Return a row that cuts off just the integers of a false solution, if they are 0 or 1."""
        formulation, point = self._formulation, exact.rounded(values)
        if self._search.reliable and exact.has_predicate(formulation):
            names = formulation.instance.variable_names
            shown = ", ".join(f"{n} = {x:g}" for n, x in zip(names, values, strict=False) if x)
            raise InputError(
                f"The formulation of {formulation.instance.model.name} has a solution that is not "
                f"feasible for the model, so it lacks a row: {shown or 'every variable 0'}."
            )
        self._scip.setParam("numerics/feastol", 1e-9)
        integers = [(j, c) for j, c in enumerate(self._own_columns) if c.integer]
        if not integers or any((c.lower, c.upper) != (0, 1) for _, c in integers):
            return None
        terms = [(j, 1 if point[j] else -1) for j, _ in integers]
        return SparseRow.of(terms, "<=", sum(point[j] for j, _ in integers) - 1)

    def _unbounded(self, search: Search) -> None:
        """Tell an unbounded program from an infeasible one, by a solution and a ray."""
        formulation = self._formulation
        if formulation.lazy:
            raise InputError(
                f"The formulation of {formulation.instance.model.name} is unbounded without its "
                "lazy rows; give its variables bounds."
            )
        search.bound = search.root_bound = None
        if search.best is None and any(search.gains):
            self._reset()
            any_point = Search(formulation, [0] * formulation.size, search.rows, None, None, None)
            any_point.deadline, any_point.time_limit = search.deadline, search.time_limit
            self.run(any_point)
            if any_point.best is None:
                search.status, search.reason = any_point.status, any_point.reason
                return
            search.keep(any_point.best)
        if search.best is None:
            search.status = "infeasible"
            return
        search.ray = exact.improving_ray(formulation, search.rows, search.gains)
        if search.ray is None:
            search.stop(
                "SCIP takes the program for unbounded, which in exact arithmetic it is not."
            )
        else:
            search.status = "unbounded"
