"""A model's families in a PySCIPOpt model that the user has built."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import TYPE_CHECKING, Any

from facetlab.core.family import Family
from facetlab.core.formulation import FamilyRows, Formulation, LazyRows, SparseRow
from facetlab.core.instance import Instance
from facetlab.core.keys import labelled_columns
from facetlab.errors import InputError
from facetlab.wording import count as counted

if TYPE_CHECKING:
    from pyscipopt import Model, Variable

#: SCIP's variables in the instance's order, or by their names, nodes and edges.
Variables = Sequence["Variable"] | Mapping[Any, "Variable"]

_NUMBERS = count(1)


def _in_order(scip: "Model", instance: Instance, given: Variables | None) -> list["Variable"]:
    """Return the solver's variable for each of the instance's."""
    names = instance.variable_names
    if given is None:
        own = {variable.name: variable for variable in scip.getVars()}
        given = {name: own[name] for name in names if name in own}
    if not isinstance(given, Mapping):
        variables = list(given)
        if len(variables) != len(names):
            raise InputError(
                f"Found {counted(len(variables), 'variable')}, and the instance has {len(names)}."
            )
        return variables
    columns = labelled_columns(instance, given, "The mapping of variables")
    found = dict(zip(columns, given.values(), strict=True))
    for column, name in enumerate(names):
        if column not in found:
            raise InputError(
                f"The SCIP model has no variable for {name}; give it that name, or pass the "
                "variables as a list in the instance's order or as a mapping."
            )
    return [found[column] for column in range(len(names))]


def _formulation(instance: Instance) -> Formulation:
    """Return the model's plain formulation, or else its base relaxation."""
    if (found := instance.model.formulation(instance)) is not None:
        return found.plain()
    base = Formulation(instance)
    base.rows += map(SparseRow.from_dense, instance.model.equations(instance))
    for family in instance.model.families:
        if family.name in instance.model.base:
            base.add_lazy(family)
    return base


def add_to_scip(
    scip: "Model",
    instance: Instance,
    variables: Variables | None = None,
    *,
    families: Iterable[Family | str] | None = None,
    lazy: bool = True,
) -> Counter[str]:
    """Add an instance's families to a PySCIPOpt model, and return a live count of their cuts.

    `variables` are the model's own: a list in the instance's order, a mapping from names or from
    nodes and edges, or by default those with the instance's names. `families` are separated at
    fractional points; by default they are those that the model counts. With `lazy`, the model's
    formulation is added too, so that the variables must form one of its points.

    >>> import facetlab, pyscipopt
    >>> path, scip = facetlab.instance("connected-subgraph", "path:3"), pyscipopt.Model()
    >>> y = [scip.addVar(vtype="B") for _ in range(3)]
    >>> scip.setObjective(2 * y[0] - 3 * y[1] + 2 * y[2], "maximize")
    >>> cuts = facetlab.add_to_scip(scip, path, y)
    >>> scip.hideOutput(); scip.optimize(); scip.getObjVal()
    2.0
    """
    from facetlab.solving.plugins import Binding, CutSeparator, Enforcer

    if not hasattr(scip, "includeSepa") or not isinstance(instance, Instance):
        raise InputError("Expected a pyscipopt.Model and then an instance; see facetlab.instance.")
    if scip.getStageName() != "PROBLEM":
        raise InputError("The SCIP model has been presolved; call its freeTransform() first.")
    model, name = instance.model, f"facetlab{next(_NUMBERS)}"
    if families is None:
        families = [family for family in model.families if not family.trivial]
    names = [families] if isinstance(families, str) else families
    chosen = [f if isinstance(f, Family) else model.family(f) for f in names]
    needed: list[LazyRows] = []
    link = Binding(scip, _in_order(scip, instance, variables), keeps_errors=False)
    if lazy:
        formulation = _formulation(instance)
        for column in formulation.columns[formulation.size :]:
            link.add_variable(column, f"{name}_{column.name}")
        for row in formulation.rows:
            link.add_constraint(row)
        if formulation.lazy:
            Enforcer(link, formulation.lazy, None).include(name)
        needed = formulation.lazy
    further = [FamilyRows(f, instance) for f in chosen if all(f.name != n.name for n in needed)]
    if not lazy:
        # The user asked for just these, so they get every round.
        needed, further = [*further], []
    CutSeparator(link, needed, further).include(name)
    return link.counts
