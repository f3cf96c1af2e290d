"""GraphML. Read here and not by networkx, which would round weights and keep one of many graphs."""

import re
from collections.abc import Callable
from xml.etree import ElementTree

from facetlab.formats.graphs.graph import (
    FileEdge,
    GraphInput,
    Label,
    blame_on,
    graph_of,
    label,
    value_of,
    with_node_data,
)
from facetlab.formats.text import Line, quoted


def _data_reader(
    root: ElementTree.Element, kind: str
) -> Callable[[ElementTree.Element], dict[str, object]]:
    """Return the function that gives the attributes of a node, or of an edge."""
    keys = [key for key in root.findall("{*}key") if key.get("for", "all") in (kind, "all")]
    names = {key.get("id"): key.get("attr.name", key.get("id", "")) for key in keys}
    defaults = {names[key.get("id")]: d.text for key in keys for d in key.findall("{*}default")}

    def read(element: ElementTree.Element) -> dict[str, object]:
        own = {names.get(entry.get("key"), ""): entry.text for entry in element.findall("{*}data")}
        return {name: value_of(text) for name, text in (defaults | own).items()}

    return read


def parse(text: str, place: str, directed: bool) -> GraphInput:
    """Return the graph on its nodes' ids, with the parameters in their attributes."""
    blame = blame_on(place)
    if "<!ENTITY" in text:
        raise blame("XML entity declarations are not supported.")
    try:
        # The declaration may name an encoding that the text has long left.
        root = ElementTree.fromstring(re.sub(r"<\?xml\s.*?\?>", "", text, count=1))
    except ElementTree.ParseError as error:
        cause = str(error).split(":")[0]
        raise Line(place, error.position[0], "").error(f"the XML is broken ({cause}).") from None
    graphs = root.findall(".//{*}graph")
    if len(graphs) != 1:
        raise blame(f"found {len(graphs)} graphs; expected one, with no other nested in it.")
    graph = graphs[0]
    if graph.find("{*}hyperedge") is not None:
        raise blame("there is a hyperedge; every edge must have two ends.")
    node_data, edge_data = _data_reader(root, "node"), _data_reader(root, "edge")
    nodes: dict[Label, dict[str, object]] = {}
    for node in graph.findall("{*}node"):
        name = label(node.get("id", ""))
        if name == "" or name in nodes:
            raise blame(f"the node id {quoted(str(name))} is empty or used twice.")
        nodes[name] = node_data(node)
    default = str(graph.get("edgedefault", "").lower() == "directed")
    links = []
    for edge in graph.findall("{*}edge"):
        u, v = label(edge.get("source", "")), label(edge.get("target", ""))
        if u not in nodes or v not in nodes:
            raise blame(f"the edge {quoted(f'{u}-{v}')} has an end that is not among the nodes.")
        is_arc = edge.get("directed", default).lower() in ("true", "1")
        links.append(FileEdge(u, v, blame, is_arc, edge_data(edge)))
    return with_node_data(graph_of(place, nodes, links, directed), nodes)
