"""The main job as one call."""

from collections.abc import Mapping
from typing import cast

from facetlab.classify.matching import classify
from facetlab.classify.result import Result
from facetlab.core.family import DEFAULT_BUDGET
from facetlab.core.file_models.program import IntegerProgram
from facetlab.core.instance import Instance
from facetlab.core.model import GraphLike, Model
from facetlab.core.polytope import Limits, Polytope
from facetlab.errors import InputError
from facetlab.formats.instances import (
    InstanceLike,
    instance_from_json,
    instance_on,
    is_program,
    read_instance,
)
from facetlab.geometry.options import HullOptions, accepts_partial, whole_call
from facetlab.models import get_model
from facetlab.runtime.machine import core_count


def instance(
    model: Model | InstanceLike | Mapping[str, object],
    graph: GraphLike | str | None = None,
    /,
    **parameters: object,
) -> Instance:
    """Return a model's instance, or the instance that a JSON object describes.

    The graph is a networkx graph, a list of edges, or anything that ``--graph`` takes. Parameters,
    and any other index sets and relations, are keywords. A file's name, or a model of PySCIPOpt,
    highspy, PuLP, Pyomo or gurobipy, gives what `read_instance` does.

    >>> instance("k-cardinality-tree", "complete:4", k=2)
    <k-cardinality-tree instance with 4 nodes and 6 edges>
    """
    if is_program(model):
        if graph is not None or parameters:
            raise InputError("A file or a solver's model takes no graph; see read_instance.")
        return read_instance(model)
    if isinstance(model, Instance | Mapping):
        if graph is not None or parameters:
            raise InputError("An instance already has its graph and its parameters.")
        return model if isinstance(model, Instance) else instance_from_json(model)
    chosen = model if isinstance(model, Model) else get_model(cast("str", model))
    if isinstance(graph, str):
        return instance_on(chosen, graph, parameters)
    return chosen.instance(graph, **parameters)


def own_keywords(model: object, **keywords: object) -> dict[str, object]:
    """Return those of a call's keywords that name the model's own data, and so are meant for it."""
    if not isinstance(model, str | Model) or is_program(model):
        return {}
    chosen = model if isinstance(model, Model) else get_model(model)
    own = {p.name for p in chosen.parameters} | {p.name for p in chosen.parts}
    return {name: value for name, value in keywords.items() if name in own and value is not None}


def _polytope(given: Instance, limits: Limits, options: HullOptions) -> Polytope:
    if isinstance(model := given.model, IntegerProgram):
        from facetlab.core.representations import program_polytope

        return program_polytope(given, model.program, model.kept, limits, options)
    return Polytope(given, limits=limits, options=options)


def facets(
    model: Model | InstanceLike | Mapping[str, object],
    graph: GraphLike | str | None = None,
    /,
    *,
    budget: int | None = None,
    limits: Limits | None = None,
    options: HullOptions | None = None,
    **parameters: object,
) -> Result:
    """Return the equations of an instance's polytope, and its facets by orbit and family.

    The instance is given as to `instance`. `budget` bounds the steps of each family's search on
    each facet; a facet whose search is cut short is undecided. If the model itself has a parameter
    called ``budget``, ``limits`` or ``options``, that keyword is the model's: pass an `instance`
    to set both. The limits of time and memory in `options` bound the whole call.

    >>> import networkx as nx
    >>> result = facets("connected-subgraph", nx.bull_graph())
    >>> result.facet_count, result.unexplained
    (17, 1)
    """
    own = own_keywords(model, budget=budget, limits=limits, options=options)
    budget = None if "budget" in own else budget
    limits = None if "limits" in own else limits
    chosen = HullOptions() if options is None or "options" in own else options
    given = instance(model, graph, **parameters, **own)
    with whole_call(chosen):
        polytope = _polytope(given, limits or Limits(), chosen)
        steps = DEFAULT_BUDGET if budget is None else budget
        cores = chosen.threads or core_count()
        return classify(polytope, budget=steps, partial=accepts_partial(chosen), cores=cores)
