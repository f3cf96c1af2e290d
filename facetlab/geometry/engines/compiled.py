"""The compiled engines in turn: double description, and decomposition once that looks cheaper."""

from contextlib import ExitStack
from math import inf
from typing import TYPE_CHECKING

from facetlab.errors import InputError
from facetlab.geometry.decomposition import costs
from facetlab.geometry.engines.description import SLICE, DoubleDescription, insertion_order
from facetlab.geometry.linalg import Matrix
from facetlab.geometry.options import HullOptions
from facetlab.geometry.solution import ByOrbit, Listed, Solution, levelling
from facetlab.runtime.checkpoint import Checkpoint
from facetlab.runtime.limits import StoppedError
from facetlab.runtime.watch import Watch

if TYPE_CHECKING:
    from facetlab.geometry.decomposition.body import Body
    from facetlab.geometry.decomposition.orbits import OrbitTable
    from facetlab.geometry.decomposition.walk import FacetWalk
    from facetlab.runtime.pool import Pool


class _Run:
    """One computation, which can say at any time what it has found."""

    def __init__(self, rows: Matrix, marks: Matrix, options: HullOptions, watch: Watch) -> None:
        self._rows, self._marks, self._options, self._watch = rows, marks, options, watch
        decomposable = rows.shape[1] > 1 and (rows[:, -1] > 0).all()
        self._method = options.engine if decomposable else "kernel"
        if options.walk:
            if not decomposable:
                raise InputError(
                    "--walk found no direction into this cone to start from; leave it out."
                )
            self._method = "walk"
        self._walk: FacetWalk | None = None
        self._direct: DoubleDescription | None = None
        self._table: OrbitTable | None = None

    def finish(self, pool: "Pool | None") -> Solution:
        if self._method in ("auto", "kernel"):
            order = insertion_order(self._marks)
            self._direct = DoubleDescription(
                self._rows, order, self._watch, stage="points in the hull"
            )
            self._direct.keep_in_checkpoint()
            work = inf if self._method == "kernel" else costs.first_trial(*self._rows.shape)
            if (rays := self._begin(self._direct, work)) is not None:
                return Solution(Listed(rays), "kernel")
        from facetlab.geometry.symmetry.group import UnwieldyError

        try:
            return self._decompose(self._options.symmetry, pool)
        except UnwieldyError:
            self._table = self._walk = None
            return self._decompose(False, pool)

    def _decompose(self, symmetry: bool, pool: "Pool | None") -> Solution:
        from facetlab.geometry.decomposition.body import Body
        from facetlab.geometry.decomposition.orbits import OrbitTable
        from facetlab.geometry.decomposition.search import Decomposition
        from facetlab.geometry.decomposition.walk import FacetWalk
        from facetlab.geometry.symmetry.affine import linear_symmetries

        body = Body(self._rows, self._marks, self._watch)
        generators = linear_symmetries(body.rows, body.basis, watch=self._watch) if symmetry else []
        group = body.group(generators)
        if self._method == "walk":
            self._table = OrbitTable(body, group)
            self._walk = FacetWalk(self._table, pool)
            self._walk.run()
            return self.partial("The walk ended when it found no more orbits (--walk).")
        if (rays := self._persist(body, group.order)) is not None:
            return Solution(Listed(rays), "kernel")
        search = Decomposition(body, group, self._method, pool, symmetry=symmetry)
        self._table = search.table
        engine = search.run(self._direct)
        return Solution(ByOrbit(body, group, search.table.found.sets), engine)

    def _persist(self, body: "Body", order: int) -> Matrix | None:
        """Go on with the double description for as long as it looks like the better method.

        It has few true facets to show until it ends, so it also gives way when a limit is near.
        """
        while (direct := self._direct) is not None and self._watch.time_used < costs.PATIENCE:
            work = costs.worth_decomposing(body.count, body.width, direct.size, order)
            if body.shape is None or direct.largest > body.shape.limit:
                work = costs.LARGE_NUMBERS * max(work, costs.SMALL)
            if direct.work >= work:
                break
            step = min(direct.work / 4 + costs.SAMPLE, SLICE)
            if (rays := self._advance(direct, min(work, direct.work + step))) is not None:
                return rays
        return None

    def _begin(self, direct: DoubleDescription, work: float) -> Matrix | None:
        """Run for so much work, and on many points for as long as the facets stay few.

        Like `_persist`, it gives way when a limit is near, unless it is the method asked for.
        """
        count, width = self._rows.shape
        while work == inf or self._watch.time_used < costs.PATIENCE:
            rays = self._advance(direct, work if work == inf else min(work, direct.work + SLICE))
            if rays is not None or self._direct is None:
                return rays
            if direct.work > work:
                if count < costs.MANY_POINTS * width or direct.size > costs.FEW_FACETS * width:
                    break
                work = 1.3 * direct.work + 100 * count
        return None

    def _advance(self, direct: DoubleDescription, work: float) -> Matrix | None:
        """Run the double description. Under "auto" it is dropped if it runs out of memory."""
        try:
            return direct.run(work=work)
        except StoppedError:
            if self._method == "kernel" or self._watch.time_used >= 1:
                raise
        direct.forget()
        self._direct = None
        return None

    def partial(self, sentence: str) -> Solution:
        if (table := self._table) is not None and len(table):
            found = ByOrbit(table.body, table.group, table.found.sets)
            if self._walk is not None:
                growth = self._walk.growth()
                return Solution(found, "walk", f"{sentence} {levelling(growth)}", growth)
            engine = "incidence" if self._method == "incidence" else "adjacency"
            return Solution(found, engine, sentence)
        if self._direct is not None:
            return Solution(Listed(self._direct.final_rays()), "kernel", sentence)
        return Solution(Listed(self._rows[:0]), self._method.replace("auto", "kernel"), sentence)


def solve(rows: Matrix, marks: Matrix, options: HullOptions, watch: Watch) -> Solution:
    """Do the work of `facetlab.geometry.solver.solve` for every engine but cddlib."""
    run, pool = _Run(rows, marks, options, watch), None
    if options.checkpoint is not None:
        watch.checkpoint = Checkpoint(options.checkpoint, rows)
    with ExitStack() as stack:
        if options.scheduler is not None:
            from facetlab.runtime.pool import Pool

            pool = stack.enter_context(Pool(scheduler=options.scheduler))
        try:
            solution = run.finish(pool)
        except StoppedError as stop:
            if watch.checkpoint is not None:
                watch.checkpoint.save()
            return run.partial(stop.sentence())
    if watch.checkpoint is not None:
        watch.checkpoint.save()
    return solution
