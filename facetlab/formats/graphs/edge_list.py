"""Edge lists: typed on one line, or as a table with one edge a row. Also adjacency matrices."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from unicodedata import normalize

from facetlab.errors import InputError
from facetlab.formats.graphs.graph import (
    DIRECTED,
    Blame,
    FileEdge,
    GraphInput,
    Label,
    blame_on,
    check_size,
    graph_of,
    label,
    value_of,
)
from facetlab.formats.text import (
    TABLE_COMMENT,
    Line,
    is_number,
    is_numeric,
    lines_of,
    plain,
    quoted,
    table_of,
)
from facetlab.geometry.rows import Number
from facetlab.runtime import notes

_Row = tuple[list[str], Line]

# What may stand between two nodes, and whether it is an arc. A dash is what the model takes.
_JOINT = re.compile(r"(<-+>|↔|-+>|→|<-+|←|-+)")
_ARROW = re.compile(r"->|<-|[→←↔]")
_THOUSANDS = re.compile(r"[1-9]\d*,\d{3}$")
_KINDS = {"directed": True, "undirected": False}
_COLUMN_NAMES = [
    ("source", "target"),
    ("src", "dst"),
    ("from", "to"),
    ("tail", "head"),
    ("start", "end"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
    ("u", "v"),
    ("i", "j"),
]


class _GraphBuilder:
    """The nodes in the order in which they are met, and the links."""

    def __init__(self) -> None:
        self.nodes: dict[Label, None] = {}
        self.links: list[FileEdge] = []

    def add(
        self,
        ends: Sequence[Label],
        blame: Blame,
        directed: bool | None = None,
        data: Mapping[str, object] | None = None,
    ) -> None:
        """Add a lone node, or a link."""
        self.nodes.update(dict.fromkeys(ends))
        if len(ends) > 1:
            self.links.append(FileEdge(ends[0], ends[1], blame, directed, data or {}))

    def add_typed(self, text: str, blame: Blame) -> None:
        """Add pairs in brackets, or walks such as ``a-b->c``."""
        pair = r"[\[({]([^][(){}]*)[\])}]"
        if re.search(pair, text) and not re.sub(pair, "", text).strip("[](){},; \t"):
            groups = [re.findall(r"""[^\s,;"']+""", group) for group in re.findall(pair, text)]
            if all(len(group) == 2 and "-" not in "".join(group) for group in groups):
                for group in groups:
                    self.add([label(word) for word in group], blame)
                return
        text = "".join(piece.strip() for piece in _JOINT.split(text.strip("[]{} ")))
        joined = _JOINT.search(text)
        for item in re.findall(r"[^\s,;]+" if joined else r"[^\s,;][^,;]*", text):
            pieces = _JOINT.split(item if joined else "-".join(item.split()))
            if not all(re.fullmatch(r"[\w.']+", w) for w in pieces[::2]) or (
                not joined and pieces[3:]
            ):
                raise blame(
                    f"{quoted(item.strip())} is neither an edge such as 1-2 nor a lone node."
                )
            walk = [label(word) for word in pieces[::2]]
            self.nodes.update(dict.fromkeys(walk))
            for u, joint, v in zip(walk, pieces[1::2], walk[1:], strict=False):
                forward, back = joint[-1] in ">→↔", joint[0] in "<←↔"
                directed = None if joint == "-" else forward != back
                self.add([v, u] if back and not forward else [u, v], blame, directed)

    def graph(self, place: str, directed: bool) -> GraphInput:
        """Return the graph. Nodes that are all numbers are sorted."""
        numbered = all(isinstance(node, int) for node in self.nodes)
        return graph_of(place, sorted(self.nodes) if numbered else self.nodes, self.links, directed)


def parse_typed(text: str, directed: bool = False) -> GraphInput:
    """Return the graph of a text such as ``1-2,2-3``, ``a-b-c,d`` or ``[(0,1),(1,2)]``.

    >>> parse_typed("a-b-c, d")
    GraphInput(nodes=['a', 'b', 'c', 'd'], edges=[('a', 'b'), ('b', 'c')], parameters={})
    >>> parse_typed("0-1, 1->0, 0<-2<->3", directed=True).edges
    [(0, 1), (1, 0), (2, 0), (2, 3), (3, 2)]
    """
    listing = _GraphBuilder()
    listing.add_typed(plain(text), blame_on("The edge list"))
    return listing.graph("The edge list", directed)


def _node(cell: str, line: Line) -> Label:
    if not cell or re.fullmatch(r"#[A-Z/0]+[!?]|#N/A", cell):
        raise line.error("an end of the edge is missing.")
    # Spreadsheets turn 3 into 3.0.
    return label(re.sub(r"^\+?([0-9]+)(?:[.,]0+)?$", r"\1", cell))


def _named_columns(rows: Sequence[_Row]) -> tuple[int, int, int] | None:
    """Return the position of a header that names the ends, and their two columns."""
    for position, (cells, _) in enumerate(rows[:10]):
        names = [re.sub(r"[\s_]", "", cell.lower()) for cell in cells]
        for first, second in _COLUMN_NAMES:
            if first in names and second in names:
                i, j = names.index(first), names.index(second)
                others = (row for k, (row, _) in enumerate(rows) if k != position)
                if not any(cells[i] in row or cells[j] in row for row in others):
                    return position, i, j
    return None


def _is_matrix(rows: Sequence[_Row]) -> bool:
    return len(rows) > 1 and all(
        len(cells) == len(rows) and set(cells) <= {"0", "1"} for cells, _ in rows
    )


def _matrix(rows: Sequence[_Row], directed: bool) -> _GraphBuilder:
    listing = _GraphBuilder()
    listing.nodes = dict.fromkeys(range(len(rows)))
    for u, (cells, line) in enumerate(rows):
        if not directed and cells != [other[u] for other, _ in rows]:
            raise line.error(f"the adjacency matrix is not symmetric, so {DIRECTED}")
        for v in range(0 if directed else u, len(rows)):
            if cells[v] == "1":
                listing.add([u, v], line.error)
    return listing


def _value(cell: str, line: Line, commas: bool) -> Number | str:
    """Return an attribute's value. It stays a text if its mark may part thousands."""
    if _THOUSANDS.search(cell) or (commas and "." in cell):
        return cell
    with line.blamed():
        return value_of(cell.replace(",", "."))


def _has_decimal_commas(rows: Sequence[_Row]) -> bool:
    cells = (cell for cells, _ in rows for cell in cells if "," in cell)
    return any(is_numeric(cell) and not _THOUSANDS.search(cell) for cell in cells)


def _under_header(rows: Sequence[_Row], position: int, i: int, j: int) -> _GraphBuilder:
    listing, names = _GraphBuilder(), [name.lower() for name in rows[position][0]]
    commas = _has_decimal_commas(rows)
    for cells, line in rows[position + 1 :]:
        first, second = (cells[k] if k < len(cells) else "" for k in (i, j))
        others = {k: cell for k, cell in enumerate(cells) if k not in (i, j) and cell}
        kind = next((_KINDS[c.lower()] for c in others.values() if c.lower() in _KINDS), None)
        data = {
            names[k]: _value(cell, line, commas) for k, cell in others.items() if k < len(names)
        }
        ends = [_node(cell, line) for cell in ([first, second] if second else [first])]
        if data and not second:
            notes.tell(f"Line {line.position} of {line.place} has one end, and adds a lone node.")
        listing.add(ends, line.error, kind, data)
    return listing


def _below_title(rows: list[_Row]) -> list[_Row]:
    """Above a graph on numbers, rows of words are a title or a header."""
    start = next((k for k, (cells, _) in enumerate(rows) if is_number(cells[0])), 0)
    numbered = {cell for cells, _ in rows[start:] for cell in cells[:2]}
    is_title = all(map(is_number, numbered)) and not any(
        len(cells) == 2 and cells[1] in numbered for cells, _ in rows[:start]
    )
    return rows[start:] if is_title else rows


def _note_a_possible_title(rows: Sequence[_Row]) -> None:
    """Two words that no later row repeats may be a title or a header, as well as an edge."""
    (cells, line), *rest = rows
    ends = {cell for cell in cells[:2] if not is_number(cell)}
    if len(ends) == 2 and rest and all(ends.isdisjoint(other) for other, _ in rest):
        notes.tell(
            f"Line {line.position} of {line.place}, {quoted(line.text)}, is read as an edge; "
            "if it is a title or a header, begin it with #."
        )


def _note_like_labels(nodes: Iterable[Label], place: str) -> None:
    """Two words that differ in case, width or a final stop may be one node, typed twice."""
    seen: dict[str, str] = {}
    for node in nodes:
        if isinstance(node, str) and len(node) > 1:
            first = seen.setdefault(normalize("NFKC", node).casefold().rstrip("."), node)
            if first != node:
                notes.tell(f"In {place}, {quoted(first)} and {quoted(node)} are two nodes.")
                return


def _pairs(rows: Sequence[_Row], written: dict[int, str]) -> _GraphBuilder:
    listing, width = _GraphBuilder(), max((len(cells) for cells, _ in rows), default=0)
    commas = _has_decimal_commas(rows)
    for cells, line in rows:
        if cells[3:] or (cells[2:] and not is_numeric(cells[2])):
            raise line.error(
                f"{quoted(line.text)} is no edge; expected two nodes and at most a weight, "
                "or a header that names the columns 'source' and 'target'."
            )
        if len(cells) == 2 < width:
            raise line.error("this row has two columns and others three; is it an adjacency list?")
        entries = re.findall(r"""['"]([^'"]+)['"]: *([^,}]+)""", written.get(line.position, ""))
        entries += [("weight", cell) for cell in cells[2:]]
        data = {name: _value(word, line, commas) for name, word in entries}
        listing.add([_node(cell, line) for cell in cells[:2]], line.error, None, data)
    return listing


def _rows(text: str, place: str) -> tuple[list[Line], list[_Row], dict[int, str]]:
    """Return the lines, their cells, and by position the data that networkx writes after them."""
    lines = list(lines_of(text, place, comment=TABLE_COMMENT + r"|\s#\s.*"))
    written = {x.position: found[0] for x in lines if (found := re.search(r"\s\{.*\}$", x.text))}
    rows = table_of([x.with_text(x.text.removesuffix(written.get(x.position, ""))) for x in lines])
    if not rows:
        raise InputError(f"{place} holds no graph.")
    return lines, rows, written


def has_header(lines: Sequence[Line]) -> bool:
    """Say whether one of the first lines names the columns of an edge's ends."""
    return _named_columns([(line.words, line) for line in lines[:10]]) is not None


def repeats_a_lone_node(lines: Sequence[Line]) -> bool:
    """Say whether a node that stands alone on a line stands on another line too."""
    counts = Counter(word for line in lines for word in line.words)
    return any(len(line.words) == 1 and counts[line.words[0]] > 1 for line in lines)


def parse_counted(text: str, place: str, directed: bool) -> GraphInput:
    """Return the graph in a list of edges under ``NODES EDGES``, with nodes from 0 or from 1."""
    _, rows, written = _rows(text, place)
    (cells, header), *rest = _below_title(rows)
    if len(cells) == 1 and rest and len(rest[0][0]) == 1:
        cells = cells + rest.pop(0)[0]
    if len(cells) > 2 or not rest:
        raise header.error("expected the line 'NODES EDGES', and then the edges.")
    size = header.integer(cells[0], "the number of nodes")
    if cells[1:] and header.integer(cells[1], "the number of edges") != len(rest):
        raise header.error(f"this promises {cells[1]} edges, but {len(rest):,} rows follow.")
    check_size(place, size)
    listing = _pairs(rest, written)
    nodes = range(size) if 0 in listing.nodes else range(1, size + 1)
    if len(listing.links) < len(rest) or not all(node in nodes for node in listing.nodes):
        raise header.error(f"the rows that follow are not all edges among {size:,} numbered nodes.")
    return graph_of(place, nodes, listing.links, directed)


def parse(text: str, place: str, directed: bool) -> GraphInput:
    """Return the graph in a file that lists edges. A row with one node adds an isolated node."""
    lines, rows, written = _rows(text, place)
    dashed = [all("-" in c[1:] or c == "-" for c in cells[1::3] or cells) for cells, _ in rows]
    typed = all(dash or len(cells) == 1 for dash, (cells, _) in zip(dashed, rows, strict=True))
    if (
        (typed and any(dashed))
        or lines[0].text[0] in "[({"
        or len(lines) == 1 < len(rows[0][0]) - 2
        or any(_ARROW.search(line.text) for line in lines)
    ):
        if lines[0].text[0] in "[({":
            lines = [lines[0].with_text(" ".join(line.text for line in lines))]
        listing = _GraphBuilder()
        for line in lines:
            if _ARROW.search(line.text) and re.search(r"[\w'] +[-+.\d]+$", line.text):
                raise line.error("a number follows the arc; write weights as 'TAIL HEAD WEIGHT'.")
            listing.add_typed(line.text, line.error)
        return listing.graph(place, directed)
    if header := _named_columns(rows):
        listing = _under_header(rows, *header)
    elif _is_matrix(rows := _below_title(rows)):
        return _matrix(rows, directed).graph(place, directed)
    else:
        listing = _pairs(rows, written)
        _note_a_possible_title(rows)
    _note_like_labels(listing.nodes, place)
    if not listing.links:
        raise InputError(f"{place} lists no edge; a graph without any is called empty:N.")
    return listing.graph(place, directed)
