"""GML, the Graph Modelling Language."""

import re
from collections.abc import Mapping

import networkx as nx

from facetlab.formats.graphs.graph import (
    DIRECTED,
    FileEdge,
    GraphInput,
    blame_on,
    check_size,
    graph_of,
    label,
    value_of,
    with_node_data,
)
from facetlab.formats.text import DECIMAL, plain

# A string, or a key with the number that may follow it.
_TOKEN = re.compile(rf'"[^"]*"|([A-Za-z]\w*)(\s+[+-]?{DECIMAL})?')


def _prepared(token: re.Match[str]) -> str:
    """Return a key in lower case. Weights go in quotes, so that networkx does not round them."""
    if token[1] is None or token[1] in ("INF", "NAN"):
        return token[0]
    key, value = token[1].lower(), token[2] or ""
    return f'{key} "{value.strip()}"' if value and key in ("weight", "capacity") else key + value


def _data(given: Mapping[str, object]) -> dict[str, object]:
    return {name: value_of(value) for name, value in given.items() if name != "label"}


def parse(text: str, place: str, directed: bool) -> GraphInput:
    """Return the graph on its nodes' labels, or on their ids if labels repeat or lack."""
    blame = blame_on(place)
    text = _TOKEN.sub(_prepared, plain(text)).encode("ascii", "xmlcharrefreplace").decode()
    try:
        graph = nx.parse_gml(text, label=None)
    except nx.NetworkXError as error:
        cause = re.sub(r"at \((\d+), \d+\)", r"in line \1", str(error).split("\n")[0])
        raise blame(f"the GML is not one simple graph ({cause[:200]}).") from None
    except (AttributeError, IndexError, RecursionError, TypeError, ValueError):
        raise blame("the GML does not have the form 'graph [ node [ id 0 ] … ]'.") from None
    if graph.is_directed() and not directed:
        raise blame(DIRECTED)
    check_size(place, len(graph), graph.number_of_edges())
    names = {node: label(str(text)) for node, text in graph.nodes(data="label", default="")}
    if len(set(names.values()) - {""}) < len(graph):
        names = {node: label(str(node)) for node in graph}
    links = [
        FileEdge(names[u], names[v], blame, graph.is_directed(), _data(data))
        for u, v, data in graph.edges(data=True)
    ]
    return with_node_data(
        graph_of(place, names.values(), links, directed),
        {names[node]: _data(data) for node, data in graph.nodes(data=True)},
    )
