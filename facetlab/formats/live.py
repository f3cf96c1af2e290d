"""Programs that are built in Python, as models of PySCIPOpt, highspy, PuLP, Pyomo or gurobipy."""

import sys
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from numbers import Rational
from typing import TYPE_CHECKING, Literal

from facetlab.errors import InputError
from facetlab.formats.expressions import CONSTANT, Comparison, Sum
from facetlab.formats.modellers import library_of
from facetlab.formats.polyhedra.content import Content, legal_names
from facetlab.formats.polyhedra.helpers import Labelled
from facetlab.formats.polyhedra.solvers import HUGE, program_content
from facetlab.geometry.decimals import Decimals
from facetlab.geometry.program import Column
from facetlab.geometry.rows import Number, exact
from facetlab.runtime import notes
from facetlab.wording import listed

if TYPE_CHECKING:
    import gurobipy
    import highspy
    import pulp
    import pyscipopt
    from pyomo.core import ConcreteModel
    from pyomo.repn import StandardRepn

#: A library's number, which may also be an integer or a fraction.
Value = float | Fraction
Terms = Iterable[tuple[int, Value]]


class _Builder:
    """Takes a program's parts, in whatever numbers its library has."""

    def __init__(self, place: str, literal: bool) -> None:
        self.place = place
        self._decimals = Decimals(literal=literal)
        self._columns: list[Column] = []
        self._rows: list[Labelled] = []
        self._sense: Literal["max", "min"] = "min"
        self._costs: Sum | None = None

    def refuse(self, what: str) -> InputError:
        """Return the error for something that no polyhedron states."""
        return InputError(f"{self.place} has {what}; only linear rows and bounds are supported.")

    def _number(self, value: Value) -> Number:
        return exact(self._decimals.of_float(value))

    def _side(self, value: Value | None, sign: int) -> Number | None:
        if value is None or (not isinstance(value, Rational) and sign * value >= HUGE):
            return None
        return self._number(value)

    def _sum(self, terms: Terms, constant: Value) -> Sum:
        total = {CONSTANT: self._number(constant)}
        for column, value in terms:
            total[column] = total.get(column, 0) + self._number(value)
        return total

    def column(self, name: str, lower: Value | None, upper: Value | None, integer: bool) -> None:
        """Add a variable."""
        self._columns.append(Column(name, self._side(lower, -1), self._side(upper, 1), integer))

    def row(
        self, name: str, terms: Terms, lower: Value | None, upper: Value | None, constant: Value = 0
    ) -> None:
        """Add ``lower ≤ terms + constant ≤ upper``."""
        total, low, high = self._sum(terms, constant), self._side(lower, -1), self._side(upper, 1)
        for side, sign in [(high, 1)] if low == high else [(low, -1), (high, 1)]:
            if side is not None:
                moved = total | {CONSTANT: total[CONSTANT] - side}
                relation = Comparison({j: sign * a for j, a in moved.items()}, low == high)
                self._rows.append((name, relation))

    def objective(self, maximises: bool, terms: Terms, constant: Value) -> None:
        """State the objective. Without this call, it counts as not linear."""
        self._sense = "max" if maximises else "min"
        self._costs = {j: a for j, a in self._sum(terms, constant).items() if a}

    def content(self) -> Content:
        """Return the program."""
        names = [column.name for column in self._columns]
        if len(set(names)) < len(names):
            notes.tell(f"Variables of {self.place} share names, so each gets its position as well.")
            names = legal_names(names, (f"{name}#{j}" for j, name in enumerate(names)))
        columns = [c._replace(name=name) for c, name in zip(self._columns, names, strict=True)]
        notes.tell(*self._decimals.note(self.place, "read_instance(literal=True) keeps them"))
        return program_content("", self.place, columns, self._rows, self._sense, self._costs)


def _scip(model: "pyscipopt.Model", built: _Builder) -> None:
    # SCIP sorts its variables by type, and its index keeps the order in which they were made.
    variables = sorted(model.getVars(transformed=False), key=lambda v: v.getIndex())
    at = {variable.getIndex(): j for j, variable in enumerate(variables)}
    for v in variables:
        built.column(v.name, v.getLbOriginal(), v.getUbOriginal(), v.vtype() != "CONTINUOUS")
    for row in model.getConss(transformed=False):
        kind = row.getConshdlrName()
        if kind not in ("linear", "knapsack"):
            raise built.refuse(f"the constraint {row.name} of the kind '{kind}'")
        columns = [at.get(variable.getIndex()) for variable in model.getConsVars(row)]
        known = [j for j in columns if j is not None]
        if known != columns:
            raise built.refuse(f"a negated variable in {row.name}")
        terms = zip(known, model.getConsVals(row), strict=True)
        built.row(row.name, terms, model.getLhs(row), model.getRhs(row))
    costs = [(at[term[0].getIndex()], a) for term, a in model.getObjective().terms.items() if term]
    built.objective(model.getObjectiveSense() == "maximize", costs, model.getObjoffset())


def _highs(model: "highspy.Highs", built: _Builder) -> None:
    program = model.getLp()
    kinds = [kind.name for kind in program.integrality_] or ["kContinuous"] * program.num_col_
    if any(kind.startswith("kSemi") for kind in kinds):
        raise built.refuse("a semi-continuous variable")
    names = dict(enumerate(program.col_names_))
    for j, (lower, upper) in enumerate(zip(program.col_lower_, program.col_upper_, strict=True)):
        built.column(names.get(j) or f"c{j}", lower, upper, kinds[j] != "kContinuous")
    matrix, labels = program.a_matrix_, dict(enumerate(program.row_names_))
    by_column = matrix.format_.name == "kColwise"
    starts, indices, values = matrix.start_, matrix.index_, matrix.value_
    rows: list[list[tuple[int, Value]]] = [[] for _ in range(program.num_row_)]
    for outer in range(program.num_col_ if by_column else program.num_row_):
        for k in range(starts[outer], starts[outer + 1]):
            i, j = (indices[k], outer) if by_column else (outer, indices[k])
            rows[i].append((j, values[k]))
    for i, (lower, upper) in enumerate(zip(program.row_lower_, program.row_upper_, strict=True)):
        built.row(labels.get(i, ""), rows[i], lower, upper)
    if not model.getHessianNumNz():
        maximises = program.sense_.name == "kMaximize"
        built.objective(maximises, enumerate(program.col_cost_), program.offset_)


def _pulp(model: "pulp.LpProblem", built: _Builder) -> None:
    if model.sos1 or model.sos2:
        raise built.refuse("a special ordered set")
    variables = model.variables()
    at = {id(variable): j for j, variable in enumerate(variables)}
    for v in variables:
        built.column(v.name, v.lowBound, v.upBound, v.cat != "Continuous")
    for name, row in model.constraints.items():
        terms = [(at[id(variable)], a) for variable, a in row.items()]
        lower, upper = 0 if row.sense >= 0 else None, 0 if row.sense <= 0 else None
        built.row(name, terms, lower, upper, row.constant)
    goal = model.objective
    costs = [] if goal is None else [(at[id(variable)], a) for variable, a in goal.items()]
    built.objective(model.sense < 0, costs, 0 if goal is None else goal.constant)


def _pyomo(model: "ConcreteModel", built: _Builder) -> None:
    # Whoever has built such a model has loaded these.
    core, expanded = sys.modules["pyomo.core"], sys.modules["pyomo.repn"].generate_standard_repn
    if not model.is_constructed():
        raise InputError(f"{built.place} is abstract; call its create_instance first.")
    for kind in model.collect_ctypes(active=True):
        if kind.__name__ in ("SOSConstraint", "LogicalConstraint", "Disjunct", "Complementarity"):
            raise built.refuse(f"a {kind.__name__}")
    rows, goals = (
        [(part, expanded(getattr(part, key), quadratic=False)) for part in parts]
        for parts, key in (
            (model.component_data_objects(core.Constraint, active=True), "body"),
            (model.component_data_objects(core.Objective, active=True), "expr"),
        )
    )
    used = {id(v): v for _, form in rows + goals for v in form.linear_vars}
    declared = {id(v): v for v in model.component_data_objects(core.Var, active=True)}
    at: dict[int, int] = {}
    idle = []
    for key, v in (declared | used).items():
        lower, upper = (v.value, v.value) if v.fixed else (v.lb, v.ub)
        if not (v.is_integer() or v.is_continuous()):
            raise built.refuse(f"the variable {v.name}, whose domain is no interval")
        if key in used or (lower is not None and upper is not None):
            at[key] = len(at)
            built.column(v.name, lower, upper, v.is_integer())
        else:
            idle.append(v.name)
    if idle:
        notes.tell(f"{built.place} neither uses nor bounds {listed(idle)}, which is left out.")

    def terms(form: "StandardRepn") -> Terms:
        return zip((at[id(v)] for v in form.linear_vars), form.linear_coefs, strict=True)

    for row, form in rows:
        if not form.is_linear():
            raise built.refuse(f"the non-linear constraint {row.name}")
        built.row(row.name, terms(form), row.lb, row.ub, form.constant)
    if not goals:
        built.objective(False, (), 0)
    elif len(goals) == 1 and goals[0][1].is_linear():
        [(goal, form)] = goals
        built.objective(not goal.is_minimizing(), terms(form), form.constant)


def _gurobi(model: "gurobipy.Model", built: _Builder) -> None:
    model.update()
    variables = model.getVars()
    if model.NumQConstrs or model.NumSOS or model.NumGenConstrs:
        raise built.refuse("a quadratic, SOS or general constraint")
    for v in variables:
        if v.VType in "SN":
            raise built.refuse(f"the semi-continuous variable {v.VarName}")
        lower, upper = (max(v.LB, 0), min(v.UB, 1)) if v.VType == "B" else (v.LB, v.UB)
        built.column(v.VarName, lower, upper, v.VType != "C")
    for row in model.getConstrs():
        left = model.getRow(row)
        terms = [(left.getVar(k).index, left.getCoeff(k)) for k in range(left.size())]
        lower, upper = (None if row.Sense == sense else row.RHS for sense in "<>")
        built.row(row.ConstrName, terms, lower, upper)
    if not (model.NumQNZs or model.NumPWLObjVars or model.NumObj > 1):
        built.objective(model.ModelSense < 0, enumerate(v.Obj for v in variables), model.ObjCon)


_READERS = {"SCIP": _scip, "HiGHS": _highs, "PuLP": _pulp, "Pyomo": _pyomo, "Gurobi": _gurobi}


def live_content(model: object, *, literal: bool = False) -> tuple[Content, str]:
    """Return a library's model as a program, with its name for messages."""
    library = library_of(model)
    if library is None:
        raise InputError(
            f"Found {model!r} where a file's name, or a model of {listed(_READERS)}, was expected."
        )
    built = _Builder(f"The {library} model", literal)
    with notes.collecting() as told:
        _READERS[library](model, built)
        content = built.content()
    notes.tell(*told)
    return replace(content, notes=tuple(told)), built.place
