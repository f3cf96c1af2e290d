"""DIMACS graphs: ``p edge N M``, then ``e U V``, ``a U V`` and ``n V WEIGHT``; nodes from 1."""

from dataclasses import replace

from facetlab.errors import InputError
from facetlab.formats.graphs.graph import (
    FileEdge,
    GraphInput,
    Label,
    check_size,
    graph_of,
    value_of,
    with_node_data,
)
from facetlab.formats.text import is_number, lines_of, quoted

# What the numbers after an arc's ends are, by the problem that the header names.
_ARC_DATA = {"max": ("capacity",), "min": ("lower", "capacity", "cost"), "asn": ("cost",)}
_ENDS = {"s": "source", "t": "sink"}


def parse(text: str, place: str, directed: bool) -> GraphInput:
    """Return the graph, with its node weights if it has any."""
    lines = [line for line in lines_of(text, place, comment=r"^[#%].*") if line.keyword != "c"]
    start = next((i for i, line in enumerate(lines) if line.keyword in ("p", "e", "a", "n")), None)
    if start is None:
        raise InputError(f"{place} has no line 'p edge NODES EDGES'.")
    header = lines[start]
    if header.keyword != "p" or len(header.words) != 4:
        raise header.error(f"found {quoted(header.text)}; expected 'p edge NODES EDGES'.")
    if header.words[1].lower() == "cnf":
        raise header.error("this is a SAT formula, not a graph.")
    size = header.integer(header.words[2], "the number of nodes")
    promised = header.integer(header.words[3], "the number of edges")
    check_size(place, size)
    problem = header.words[1].lower()
    names = _ARC_DATA.get(problem, ("weight", "transit"))
    links, ends = [], {}
    data: dict[Label, dict[str, object]] = {}
    for line in lines[start + 1 :]:
        # The PACE challenges leave the 'e' out.
        kind, *fields = ["e", *line.words] if is_number(line.keyword) else line.words
        kind = kind.lower()
        if kind in ("e", "a") and 2 <= len(fields) <= (3 if kind == "e" else 2 + len(names)):
            u, v = (line.integer(word, "a node", least=1, most=size) for word in fields[:2])
            values = dict(zip(names, map(value_of, fields[2:]), strict=False))
            links.append(FileEdge(u, v, line.error, kind == "a", values))
        elif kind == "n" and len(fields) == 2:
            node = line.integer(fields[0], "a node", least=1, most=size)
            if problem == "max" and fields[1].lower() in _ENDS:
                ends[_ENDS[fields[1].lower()]] = node
            else:
                data[node] = {"supply" if problem == "min" else "weight": line.number(fields[1])}
        elif kind == "p":
            raise line.error("a second graph begins; give one graph a file.")
        elif kind not in ("d", "v", "x"):  # These describe a drawing.
            raise line.error(f"found {quoted(line.text)}; expected an edge such as 'e 1 2'.")
    graph = with_node_data(graph_of(place, range(1, size + 1), links, directed), data)
    found = len({link[:2] if link.directed else frozenset(link[:2]) for link in links})
    if promised not in (found, len(links)):
        raise header.error(f"the header promises {promised:,} edges, but there are {found:,}.")
    return replace(graph, parameters={**graph.parameters, **ends})
