from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, strategies as st

from facetlab import ARCS, NODES, InputError, LimitError, Model, Parameter, instance, read_instance
from facetlab.core.objective import Objective
from facetlab.formats.graph_argument import read_graph_argument
from facetlab.formats.graphs import edge_list, parse_graph
from facetlab.formats.graphs.graph6 import read_graph6_stream
from facetlab.runtime import notes


def shape(graph):
    return set(graph.nodes), {frozenset(edge) for edge in graph.edges}


@pytest.mark.parametrize(
    ("text", "nodes", "edges"),
    [
        ("path:8", 8, 7),
        ("P4", 4, 3),
        ("C5", 5, 5),
        ("K30", 30, 435),
        ("K3,3", 6, 9),
        ("K_{2,2,2}", 6, 12),
        ("Q3", 8, 12),
        ("star:5", 5, 4),
        ("wheel:6", 6, 10),
        ("empty:0", 0, 0),
        ("Grid: 3 x 4", 12, 17),
        ("grid:2x2x2", 8, 12),
        ("torus:3x4", 12, 24),
        ("bipartite:3x4", 7, 12),
        ("ladder:4", 8, 10),
        ("prism:3", 6, 9),
        ("cube", 8, 12),
        ("cube:4", 16, 32),
        ("Petersen", 10, 15),
        ("frucht", 12, 18),
        ("bull", 5, 5),
        ("D~{", 5, 10),
        (":Fa@x^", 7, 4),
    ],
)
def test_sizes_of_named_graphs(text, nodes, edges):
    graph = read_graph_argument(text)
    assert (graph.nodes, len(graph.edges)) == (list(range(nodes)), edges)


def test_numbering_of_named_graphs():
    assert read_graph_argument("grid:2x3").edges == [
        (0, 1), (0, 3), (1, 2), (1, 4), (2, 5), (3, 4), (4, 5),
    ]  # fmt: skip
    assert read_graph_argument("star:4").edges == [(0, 1), (0, 2), (0, 3)]
    assert read_graph_argument("K1,2").edges == [(0, 1), (0, 2)]


@pytest.mark.parametrize(
    "text",
    ["1-2,2-3", "1-2-3", "1 - 2; 2 – 3", "1-2 2-3", "1 2, 2 3", "[(1, 2), (2, 3)]", "1--2,2--3"],
)
def test_typed_edge_lists(text):
    graph = read_graph_argument(text)
    assert (graph.nodes, graph.edges) == ([1, 2, 3], [(1, 2), (2, 3)])


def test_text_labels_and_isolated_nodes():
    assert read_graph_argument("b-a,00-0,z").nodes == ["b", "a", "00", 0, "z"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1-1", "loop"),
        ("1-2,2-1,2-3", "twice"),
        ("1->2", "directed"),
        ("&B?o", "directed"),
        ("1-", "neither an edge"),
        ("petersn", "did you mean 'petersen'"),
        ("path-8", "did you mean 'path:8'"),
        ("grid:3", "grid:3x4"),
        ("cycle:2", "at least 3"),
        ("W5", "wheel:N"),
        ("bull:3", "takes no size"),
        ("D~", "takes 3 characters"),
        ("my-graph.txt", "Cannot read my-graph.txt"),
        ("", "no graph or file"),
    ],
)
def test_bad_arguments(text, message):
    with pytest.raises(InputError, match=message):
        read_graph_argument(text)


@pytest.mark.parametrize("text", ["K100000", "Q99999999999", "grid:9999x9999", ":~~~~~~~~"])
def test_absurd_sizes_are_refused(text):
    with pytest.raises(LimitError, match="100,000 nodes"):
        read_graph_argument(text)


def as_files(graph):
    """The graph, on the nodes 1 … n, in each format."""
    n, m = len(graph), graph.number_of_edges()
    lone = "".join(f"{v}\n" for v in nx.isolates(graph))

    def edges(form):
        return "".join(form.format(u, v) + "\n" for u, v in graph.edges)

    yield "g.csv", "Source,Target,Weight\n" + edges("{},{},1.5") + lone
    yield "g.txt", "my graph\n\nu v\n" + edges("{}\t{}") + lone
    yield "g.col", f"c remark\np edge {n} {m}\n" + edges("e {} {}")
    yield "g.col", f"p edge {n} {2 * m}\n" + edges("e {0} {1}\ne {1} {0}")
    yield "g.stp", f"SECTION Graph\nNodes {n}\nEdges {m}\n{edges('E {} {} 1')}END\nEOF\n"
    yield "g.graph", f"{n} {m}\n" + "".join(" ".join(map(str, graph[v])) + "\n" for v in graph)
    yield "g.graphml", "\n".join(nx.generate_graphml(graph))
    yield "g.gml", "\n".join(nx.generate_gml(graph))


@given(st.integers(1, 7), st.integers(0, 10**6))
def test_every_format_gives_the_graph_back(size, seed):
    plain = nx.gnp_random_graph(size, 0.5, seed)
    for encode in (nx.to_graph6_bytes, nx.to_sparse6_bytes):
        for header in (True, False):
            assert shape(parse_graph(encode(plain, header=header).decode(), "g")) == shape(plain)
    graph = nx.convert_node_labels_to_integers(plain, first_label=1)
    for name, text in as_files(graph):
        if graph.edges or name not in ("g.csv", "g.txt"):
            assert shape(parse_graph(text, name)) == shape(graph), text
        if graph.edges:
            assert shape(parse_graph(text.replace("\n", "\n\n"), "wrong.dat")) == shape(graph), text


@pytest.mark.parametrize(
    "text",
    [
        "0 1 {}\n1 2 {'weight': 3}\n",
        "0-1\n1-2\n",
        "0-1,1-2\n",
        "[[0, 1],\n [1, 2]]\n",
        "0 1 0\n1 0 1\n0 1 0\n",
        '"first";"second"\n0;1;;\n1.0;2.0;;\n',
        "id,target,source\n7,0,1\n8,1,2\n",
        "```\n0\t1\n1 2\n```\n",
        "0 1\n1 0\n1 2\n2 1\n",
    ],
)
def test_other_ways_to_list_edges(text):
    assert shape(parse_graph(text, "g.txt")) == shape(nx.path_graph(3))


def test_files_give_parameters(tmp_path):
    metis = tmp_path / "g.graph"
    metis.write_text("3 2 11\n4 2 9\n0 1 9 3 8\n2 2 8\n")
    assert instance("bisection", str(metis), capacity=4)["weight"] == (4, 0, 2)
    assert instance("bisection", str(metis), capacity=4, weight=1)["weight"] == (1, 1, 1)
    stp = "SECTION Graph\nNodes 2\nE 1 2 5\nEND\nSECTION Terminals\nRoot 2\nT 1\nT 2\nEND\n"
    assert parse_graph(stp, "g").parameters == {"root": 2, "terminals": [1, 2]}
    graph = nx.Graph([("ä", "b")])
    graph.nodes["ä"].update(weight=2.0, terminal=True)
    for lines in (nx.generate_graphml(graph), nx.generate_gml(graph)):
        assert parse_graph("\n".join(lines), "g").parameters == {
            "weight": {"ä": 2},
            "terminals": ["ä"],
        }


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.txt", "1 2\n3 3\n", "line 2: the edge 3-3 is a loop"),
        ("g.txt", "3 2\n1 2\n1 3\n", "--from edges.*--from counted-edges"),
        ("g.txt", "1 2 3\n2 3\n", "adjacency list"),
        ("g.txt", "0 1 0\n0 0 1\n0 0 0\n", "directed"),
        ("g.csv", "Source,Target,Type\na,b,Directed\n", "directed"),
        ("g.g6", "Bw\nBg\n", "several graphs"),
        ("g.s6", ":AN\n", "loop|twice"),
        ("g.col", "p edge 3 2\ne 1 2\n", "promises 2 edges"),
        ("g.col", "p edge 3 1\ne 1 4\n", "line 2: .* from 1 to 3"),
        ("g.gr", "p sp 2 1\na 1 2 7\n", "directed"),
        ("g.stp", "SECTION Graph\nNodes 2\nArcs 1\nA 1 2 1\nEND\n", "directed"),
        ("g.graph", "3 2\n2\n1 3\n1\n", "node 2 lists 3"),
        ("g.graph", "2 1 10 2\n1 1 2\n1 1 1\n", "several weights"),
        ("g.xml", "\n".join(nx.generate_graphml(nx.DiGraph([(0, 1)]))), "directed"),
        ("g.xml", "<graphml><graph/><graph/></graphml>", "2 graphs"),
        ("g.xml", "<graphml>\n<graph></graphml>", "line 2: the XML is broken"),
        ("g.xml", '<!DOCTYPE g [<!ENTITY a "b">]><graphml/>', "entity"),
        ("g.gml", "\n".join(nx.generate_gml(nx.DiGraph([(0, 1)]))), "directed"),
        ("g.gml", "graph [ ] graph [ ]", "more than one graph"),
        ("g.txt", "\n", "no graph"),
        ("g.csv", "from\na1\nb1\n", "no edge"),
        ("g.csv", "from,to\n#N/A,b\n", "line 2: an end of the edge is missing"),
        ("g.csv", 'from,to\na,"b\nc"\n', "line 2: a quotation mark"),
    ],
)
def test_bad_files(name, text, message):
    with pytest.raises(InputError, match=message):
        parse_graph(text, name)


def test_a_stream_is_read_lazily_and_names_the_bad_line():
    graphs = read_graph6_stream(iter([b">>graph6<<Bw\r\n", "\n", "B\n"]), "pipe")
    assert next(graphs).number_of_edges() == 3
    with pytest.raises(InputError, match="pipe, line 3"):
        next(graphs)


PAIRS = [(1, 2), (2, 1), (2, 3)]
DIGRAPH = nx.DiGraph(PAIRS)


@pytest.mark.parametrize(
    "text",
    [
        "1 2\n2 1\n2 3\n",
        "1 -> 2\n2 -> 1\n3 <- 2\n",
        "1<->2,2->3",
        "source,target,type\n1,2,Undirected\n2,3,Directed\n",
        "p sp 3 3\na 1 2 7\na 2 1 7\na 2 3 7\n",
        "SECTION Graph\nNodes 3\nArcs 3\nA 1 2 1\nA 2 1 1\nA 2 3 1\nEND\n",
        "*Vertices 3\n*Edges\n1 2\n*Arcs\n2 3\n",
        "*Vertices 3\n*Arcslist\n1 2\n2 1 3\n",
        "*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 0 0\n",
        *("\n".join(f(DIGRAPH)) for f in (nx.generate_graphml, nx.generate_gml, nx.generate_pajek)),
    ],
)
def test_opposite_arcs_stay_apart_and_a_graph_model_refuses_them(text):
    assert sorted(parse_graph(text, "g.txt", directed=True).edges) == PAIRS
    with pytest.raises(InputError, match=r"directed|twice"):
        parse_graph(text, "g.txt")


@pytest.mark.parametrize("text", ["path:3", "Bg", "0--1--2"])
def test_an_undirected_graph_gives_both_arcs(text):
    arcs = read_graph_argument(text, directed=True).edges
    assert sorted(arcs) == [(0, 1), (1, 0), (1, 2), (2, 1)]


def digraph6(graph):
    size = len(graph)
    bits = f"{size:06b}" if size < 63 else f"111111{size:018b}"
    bits += "".join("01"[graph.has_edge(u, v)] for u in graph for v in graph)
    groups = (bits[k : k + 6].ljust(6, "0") for k in range(0, len(bits), 6))
    return "&" + "".join(chr(63 + int(group, 2)) for group in groups)


@pytest.mark.parametrize("size", [0, 1, 5, 63])
def test_digraph6_is_read_back(size):
    digraph = nx.gnp_random_graph(size, 0.3, seed=size, directed=True)
    [again] = read_graph6_stream([digraph6(digraph)], "pipe", directed=True)
    assert (list(again), set(again.edges)) == (list(digraph), set(digraph.edges))


class Lengths(Model):
    name = "lengths"
    structure = (NODES, ARCS)
    parameters = (Parameter("length", ARCS.values, "the arcs' lengths", default=1),)

    def variables(self, instance):
        return instance.edge_variables()


@pytest.mark.parametrize(
    ("text", "given"),
    [
        ("a b 1.5\nb a 2\n", {}),
        ("a b {'length': 1.5, 'weight': 9}\nb a {'length': 2, 'weight': 9}\n", {}),
        ("from;to;Toll;km\na;b;9;1,5\nb;a;9;2\n", {"length": "km"}),
        ("p sp 2 2\na 1 2 1.5\na 2 1 2\n", {}),
    ],
)
def test_a_files_numbers_reach_parameters_on_arcs(tmp_path, text, given):
    (tmp_path / "g.txt").write_text(text)
    assert instance(Lengths(), str(tmp_path / "g.txt"), **given)["length"] == (1.5, 2)


def test_attributes_are_coefficients(tmp_path):
    graph = nx.Graph([("b", "a", {"cost": 0.1}), ("a", "c", {"cost": 2, "toll": 1})])
    nx.set_node_attributes(graph, {"a": 1, "b": -2, "c": 3}, "prize")
    nx.write_graphml(graph, tmp_path / "g.xml")
    for source in (graph, str(tmp_path / "g.xml")):
        tree = instance("k-cardinality-tree", source, k=1)
        assert tree.attribute("cost") == (Fraction(1, 10), 2, 0, 0, 0)
        assert tree.attribute("prize") == (0, 0, -2, 1, 3)
        with pytest.raises(InputError, match=r"no value for x\[b,a\]"):
            tree.attribute("toll")
        with pytest.raises(InputError, match="on the edges"):
            instance("connected-subgraph", source).attribute("cost")


def test_steinlib_brings_its_objective(tmp_path):
    path = tmp_path / "g.stp"
    graph = "SECTION Graph\nNodes 2\nEdges 1\nE 1 2 5\nEND\nSECTION Terminals\nTerminals 2\n"
    path.write_text(graph + "T 2 460.577357\nT 1 -1\nEND\n")
    assert read_instance(path).objective == Objective("max", [-1, Fraction("460.577357")])
    path.write_text(graph + "T 2\nT 1\nEND\n")
    assert instance("k-cardinality-tree", str(path), k=1).objective == Objective("min", [5, 0, 0])
    assert instance("dominating-steiner", str(path)).objective is None


@pytest.mark.parametrize("cell", ["n/a", "1.200", "1,200"])
def test_a_doubtful_weight_is_refused_when_it_is_used(tmp_path, cell):
    (tmp_path / "g.csv").write_text(f"from;to;cost\na;b;1,5\nb;c;{cell}\n")
    tree = instance("k-cardinality-tree", str(tmp_path / "g.csv"), k=1)
    with pytest.raises(InputError, match=r"of x\[b,c\] is .*, not a number"):
        tree.attribute("cost")


def test_labels_that_differ_only_in_case_get_a_note():
    with notes.collecting() as told:
        edge_list.parse("source,target\nAnn,Bo\nBO,Cy\na,A\n", "f.csv", False)
    assert told == ["In f.csv, 'Bo' and 'BO' are two nodes."]


def test_a_doubtful_comma_spoils_no_other_weight():
    graph = edge_list.parse('source,target,weight\na,b,1.5\nb,c,"1,200"\n', "f.csv", False)
    assert graph.edge_data["weight"] == {("a", "b"): 1.5, ("b", "c"): "1,200"}
