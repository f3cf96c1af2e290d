"""The modelling libraries whose models are read. None is imported: a class's package tells it."""

from typing import Protocol


class _Scip(Protocol):
    def getConss(self) -> object: ...


class _Highs(Protocol):
    def getLp(self) -> object: ...


class _Pulp(Protocol):
    def numConstraints(self) -> object: ...


class _Pyomo(Protocol):
    def component_data_objects(self) -> object: ...


class _Gurobi(Protocol):
    def getConstrs(self) -> object: ...


#: A model of PySCIPOpt, highspy, PuLP, Pyomo or gurobipy.
LiveModel = _Scip | _Highs | _Pulp | _Pyomo | _Gurobi

# By the package and the name of a model's class.
_LIBRARIES = {
    ("pyscipopt", "Model"): "SCIP",
    ("highspy", "_Highs"): "HiGHS",
    ("pulp", "LpProblem"): "PuLP",
    ("pyomo", "Model"): "Pyomo",
    ("gurobipy", "Model"): "Gurobi",
}


def library_of(model: object) -> str | None:
    """Return the name of the library that a model belongs to; None for any other object."""
    keys = ((kind.__module__.partition(".")[0], kind.__name__) for kind in type(model).__mro__)
    return next((_LIBRARIES[key] for key in keys if key in _LIBRARIES), None)
