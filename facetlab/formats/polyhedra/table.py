"""Points as a table: CSV, or columns between tabs, semicolons or spaces."""

import csv
import io
import re
from collections.abc import Sequence
from typing import Literal

from facetlab.errors import InputError
from facetlab.files import suffix_of
from facetlab.formats.polyhedra.content import (
    Content,
    check_size,
    distinct_names,
    escaped,
    numbered_names,
    unescaped,
    usual_name,
)
from facetlab.formats.polyhedra.sections import is_keyword
from facetlab.formats.text import (
    TABLE_COMMENT,
    Line,
    check_decimal_marks,
    is_numeric,
    lines_of,
    table_of,
)
from facetlab.geometry.polyhedron import Generators
from facetlab.runtime import notes
from facetlab.wording import count, listed

SUFFIXES = (".csv", ".tsv")

_INDEX = ("", "id", "index", "name", "label", "point", "no", "#", "unnamed: 0")

_Row = tuple[list[str], Line]


def _first_point(rows: Sequence[_Row]) -> int:
    """Return the position of the first row that is a point, even a damaged one."""
    width = len(rows[-1][0]) if rows else 0
    # pandas numbers the columns and the rows, and leaves the corner empty.
    corner = ["", *map(str, range(width - 1))]
    if rows and rows[0][0] == corner and all(c[0] == str(k) for k, (c, _) in enumerate(rows[1:])):
        return 1
    for position, (cells, _) in enumerate(rows):
        if is_numeric(cells[0]) or (len(cells) == width and any(map(is_numeric, cells))):
            return position
    return len(rows)


def _header(above: list[_Row], width: int) -> _Row | None:
    """Take the header from the rows above the points. What remains is a title."""
    header = above.pop() if above and len(above[-1][0]) == width else None
    for cells, line in above[-1:]:
        if re.search("[,;\t]", line.text) and len(cells) > 1:
            if header is None:
                raise line.error(
                    f"the header has {count(len(cells), 'column')}, and the rows {width}."
                )
            if len(cells) == width:
                raise header[1].error("this row is neither the header nor a point.")
    return header


def _names(cells: Sequence[str]) -> list[str]:
    """Return a header's names. As in a spreadsheet, a leading apostrophe marks plain text."""
    marked = [cell[:1] == "'" and cell[-1] != "'" for cell in cells]
    names = [unescaped(c[1:]) if m else usual_name(c) for c, m in zip(cells, marked, strict=True)]
    return names if len(set(names)) == len(names) else list(cells)


def _cell(name: str) -> str:
    """Return a name as a cell that neither a spreadsheet nor `parse` takes for anything else."""
    is_plain = re.fullmatch(r"[^\W\d]\w*(?:\[[\w,().-]*\]|\([\w,().-]*\))?", name)
    if is_plain and escaped(name) == name and name.lower() not in _INDEX and not is_keyword(name):
        return name
    return "'" + re.sub(" $", r"\\u0020", escaped(name, "';<=>:"))


def parse(text: str, place: str) -> Content:
    """Return the points in a table. The row above them, if it is as wide, names the variables."""
    rows = table_of(list(lines_of(text, place, comment=TABLE_COMMENT)))
    if not rows:
        raise InputError(f"{place} is empty.")
    start = _first_point(rows)
    above, data = rows[:start], rows[start:]
    if above and not data and suffix_of(place) not in SUFFIXES:
        raise InputError(
            f"{place} is in no known format: cdd, PORTA, PANDA, Normaliz, LP, MPS, "
            "rows in named variables, a table of points or a JSON instance."
        )
    width = len((data or above[-1:])[0][0])
    check_size(place, width)
    header = _header(above, width)
    labelled = width > 1 and bool(
        (header and header[0][0].lower() in _INDEX)
        or (data and not any(is_numeric(cells[0]) or not cells[0] for cells, _ in data))
    )
    check_decimal_marks([(cell, line) for cells, line in data for cell in cells[labelled:]])
    points = []
    for cells, line in data:
        if len(cells) != width:
            raise line.error(f"this row has {count(len(cells), 'column')}; expected {width}.")
        points.append([line.number(cell) for cell in cells[labelled:]])
    names = numbered_names(width - labelled)
    if header:
        names = distinct_names(_names(header[0][labelled:]), header[1])
    remarks = {
        f"Line {listed(line.position for _, line in above)} of {place} is taken as a title.": above,
        f"The first column of {place} is taken as the points' labels.": labelled,
        f"{place} holds no point.": not data,
    }
    notes.tell(*(note for note, applies in remarks.items() if applies))
    return Content(names, Generators(len(names), points), named=bool(header))


def write(content: Content) -> str:
    """Return the points as CSV under their variables' names. CSV has no place for a version."""
    body = content.body
    if not isinstance(body, Generators) or body.rays or body.lines:
        raise InputError("CSV holds only points, and this polyhedron is unbounded; write .ext.")
    out = io.StringIO()
    # Without a comma in the file, only quotes keep a name with a space in one piece.
    quoting: Literal[0, 1] = csv.QUOTE_ALL if " " in "".join(content.names) else csv.QUOTE_MINIMAL
    csv.writer(out, lineterminator="\n", quoting=quoting).writerow(map(_cell, content.names))
    csv.writer(out, lineterminator="\n").writerows(body.vertices)
    return out.getvalue()
