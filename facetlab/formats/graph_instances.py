"""A model's instance on a graph that was read: how the file's data reaches its parameters."""

from collections.abc import Mapping
from contextlib import suppress

from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.core.objective import Objective
from facetlab.errors import InputError
from facetlab.formats.graphs.graph import GraphInput
from facetlab.runtime import notes

# What the formats call the one number that an edge carries.
_UNNAMED = ("weight", "cost")


def _parameters(model: Model, graph: GraphInput, given: Mapping[str, object]) -> dict[str, object]:
    """Return the given parameters, and those that the file adds. A text may name an attribute."""
    found = dict(given)
    on_links = [p for p in model.parameters if p.form == "values" and p.over in ("edges", "arcs")]
    for parameter in model.parameters:
        name, by_element = parameter.name, parameter.form == "values"
        on_nodes = by_element and parameter.over == "nodes"
        data = graph.node_data if on_nodes else graph.edge_data if parameter in on_links else {}
        data = {key.lower(): values for key, values in data.items()} | dict(data)
        stated = graph.parameters.get(name)
        unnamed = [key for key in _UNNAMED if key in data]
        if name in given:
            if isinstance(attribute := given[name], str) and attribute in data:
                found[name] = data[attribute]
        elif stated is not None and (on_nodes if isinstance(stated, Mapping) else not by_element):
            found[name] = stated
        elif name in data and (parameter.default is None or not on_nodes):
            found[name] = data[name]
        elif on_links == [parameter] and len(unnamed) == 1:
            found[name] = data[unnamed[0]]
            notes.tell(f"The {unnamed[0]}s of the file's {parameter.over} are taken as '{name}'.")
    return found


def graph_instance(model: Model, graph: GraphInput, parameters: Mapping[str, object]) -> Instance:
    """Return the instance, with the graph's attributes and the objective that its file means."""
    instance = Instance.build(
        model, graph.nodes, graph.edges, _parameters(model, graph, parameters)
    )
    instance = instance.with_attributes(graph.node_data, graph.edge_data)
    if graph.objective and instance.objective is None:
        sense, name = graph.objective
        # Costs on the edges say nothing to a model that has variables only for nodes.
        with suppress(InputError):
            return instance.with_objective(Objective(sense, instance.attribute(name)))
    return instance
