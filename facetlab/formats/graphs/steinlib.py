"""SteinLib's STP format: a graph with its terminals, with nodes numbered from 1."""

from collections.abc import Hashable
from dataclasses import replace

from facetlab.errors import InputError
from facetlab.formats.graphs.graph import FileEdge, GraphInput, check_size, graph_of, value_of
from facetlab.formats.text import Line, lines_of, quoted
from facetlab.geometry.rows import Number
from facetlab.runtime import notes
from facetlab.wording import count


def _sections(text: str, place: str) -> dict[str, list[Line]]:
    sections: dict[str, list[Line]] = {}
    current: list[Line] | None = None
    for line in lines_of(text, place, comment="#.*"):
        if line.keyword == "section":
            name = " ".join(line.words[1:]).lower()
            if name in sections:
                raise line.error(f"the section {quoted(name)} comes twice; give one graph a file.")
            current = sections[name] = []
        elif line.keyword in ("end", "eof"):
            current = None
        elif current is not None:
            current.append(line)
        elif line.keyword in ("e", "a", "t"):
            raise line.error(f"{quoted(line.text)} stands outside every section.")
    return sections


def _stated(lines: list[Line], keyword: str) -> tuple[int, Line] | None:
    for line in lines:
        if line.keyword == keyword:
            return line.integer(" ".join(line.words[1:]), f"the number of {keyword}"), line
    return None


def _check_count(lines: list[Line], keyword: str, found: int) -> None:
    stated = _stated(lines, keyword)
    if stated and stated[0] != found:
        raise stated[1].error(f"this promises {stated[0]:,} {keyword}, but there are {found:,}.")


def parse(text: str, place: str, directed: bool) -> GraphInput:
    """Return the graph, with its terminals, its root and its costs.

    A line ``T NODE WEIGHT`` of a maximum-weight connected subgraph problem marks no terminal.
    """
    sections = _sections(text, place)
    graph, marked = sections.get("graph", []), sections.get("terminals", [])
    stated = _stated(graph, "nodes")
    if stated is None:
        raise InputError(f"{place} has no 'SECTION Graph' with a line 'Nodes N'.")
    size = stated[0]
    check_size(place, size, len(graph))
    links = []
    for line in graph:
        words = line.words
        if line.keyword in ("e", "a") and len(words) in (3, 4):
            u, v = (line.integer(word, "a node", least=1, most=size) for word in words[1:3])
            cost = {"cost": value_of(words[3])} if words[3:] else {}
            links.append(FileEdge(u, v, line.error, line.keyword == "a", cost))
        elif line.keyword not in ("nodes", "edges", "arcs"):
            raise line.error(f"found {quoted(line.text)}; expected an edge such as 'E 1 2 1'.")
    found = graph_of(place, range(1, size + 1), links, directed)
    if _stated(graph, "arcs"):
        _check_count(graph, "arcs", sum(bool(link.directed) for link in links))
        links = [link for link in links if not link.directed]
    _check_count(graph, "edges", len(links))
    parameters: dict[str, object] = {}
    terminals: list[int] = []
    weights: dict[Hashable, Number] = {}
    for line in marked:
        keyword, words = line.keyword, line.words
        if (keyword, len(words)) in (("t", 2), ("t", 3), ("root", 2)):
            node = line.integer(words[1], "a node", least=1, most=size)
            if keyword == "root":
                parameters["root"] = node
            elif len(words) == 2:
                terminals.append(node)
                parameters["terminals"] = terminals
            elif node in weights:
                raise line.error(f"node {node} gets a second weight.")
            else:
                weights[node] = line.number(words[2])
        elif keyword != "terminals":
            raise line.error(f"found {quoted(line.text)}; expected a terminal such as 'T 1'.")
    _check_count(marked, "terminals", len(terminals) + len(weights))
    if weights and len(weights) < size:
        notes.tell(f"{place} gives no weight to {count(size - len(weights), 'node')}; 0 is taken.")
    return replace(
        found,
        parameters=parameters,
        node_data={"weight": {v: weights.get(v, 0) for v in found.nodes}} if weights else {},
        objective=("max", "weight") if weights else ("min", "cost"),
    )
