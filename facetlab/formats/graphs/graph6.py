"""graph6, sparse6 and digraph6, the formats of nauty: one graph a line, with nodes from 0."""

import re
from collections.abc import Iterable, Iterator

import networkx as nx

from facetlab.errors import InputError
from facetlab.formats.graphs.graph import (
    DIRECTED,
    Blame,
    FileEdge,
    GraphInput,
    blame_on,
    check_size,
    graph_of,
)
from facetlab.formats.text import Line, quoted
from facetlab.wording import count

#: What a line of these formats looks like.
PATTERN = re.compile(r"(?:>>(?:graph|sparse|digraph)6<<)?([:&]?)([?-~]*)")


def _order(body: str) -> tuple[int, int]:
    """Return the number of nodes, and how many characters give it."""
    start, end = (2, 8) if body.startswith("~~") else (1, 4) if body.startswith("~") else (0, 1)
    return sum((ord(c) - 63) << 6 * i for i, c in enumerate(reversed(body[start:end]))), end


def _decoded(text: str, blame: Blame, directed: bool) -> nx.Graph:
    found = PATTERN.fullmatch(text)
    if not found or not found[2] or len(found[2]) < _order(found[2])[1]:
        raise blame(
            f"{quoted(text)} is neither graph6 nor {'digraph6' if directed else 'sparse6'}."
        )
    kind, body = found.groups()
    if kind == "&" and not directed:
        raise blame(DIRECTED)
    nodes, start = _order(body)
    length = start + ((nodes * nodes if kind else nodes * (nodes - 1) // 2) + 5) // 6
    if kind != ":" and len(body) != length:
        raise blame(
            f"{'digraph6' if kind else 'graph6'} for {count(nodes, 'node')} takes "
            f"{count(length, 'character')}, but {quoted(body)} has {len(body):,}."
        )
    place = f"The graph {quoted(body)}"
    check_size(place, nodes)
    if kind == "&":
        bits = "".join(f"{ord(c) - 63:06b}" for c in body[start:])[: nodes * nodes]
        graph = nx.empty_graph(nodes, nx.DiGraph)
        graph.add_edges_from(divmod(k, nodes) for k, bit in enumerate(bits) if bit == "1")
    else:
        graph = (nx.from_sparse6_bytes if kind else nx.from_graph6_bytes)((kind + body).encode())
    if kind:
        graph_of(place, graph, [FileEdge(u, v, blame) for u, v in graph.edges()], kind == "&")
    return graph.to_directed() if directed and kind != "&" else graph


def read_graph6_stream(
    lines: Iterable[str | bytes], place: str, *, directed: bool = False
) -> Iterator[nx.Graph]:
    """Yield the graph on each line of a file or a pipe, reading no further than needed.

    With `directed` they are digraphs, and a line of graph6 gives both arcs of each edge.

    >>> [graph.number_of_edges() for graph in read_graph6_stream(["Bw", ":Fa@x^"], "geng")]
    [3, 4]
    """
    for position, raw in enumerate(lines, start=1):
        text = raw.decode(errors="replace") if isinstance(raw, bytes) else raw
        text = re.sub(r"^>>(?:graph|sparse|digraph)6<<", "", text.strip("\ufeff\x1a \t\r\n"))
        # geng's own remarks begin with >A and >Z.
        if text and not text.startswith(("#", ">A ", ">Z ")):
            yield _decoded(text, Line(place, position, text).error, directed)


def _as_input(graph: nx.Graph) -> GraphInput:
    if graph.is_directed():
        return GraphInput(sorted(graph), sorted(graph.edges()), directed=True)
    return GraphInput(sorted(graph), sorted((min(edge), max(edge)) for edge in graph.edges))


def parse_string(text: str, directed: bool = False) -> GraphInput:
    """Return the graph of one string, or with `directed` the digraph."""
    return _as_input(_decoded(text, blame_on("The graph"), directed))


def parse(text: str, place: str, directed: bool) -> GraphInput:
    """Return the only graph in a file."""
    graphs = read_graph6_stream(text.split("\n"), place, directed=directed)
    first = next(graphs, None)
    if first is None:
        raise InputError(f"{place} holds no graph.")
    if next(graphs, None) is not None:
        raise InputError(
            f"{place} holds several graphs; give one of its lines, "
            "or run `facetlab census` on them all."
        )
    return _as_input(first)
