"""Tables 1 to 3 of the connected subgraph paper: its figures, and ours on like instances.

The paper's samples are not published, so ours are drawn from seeds by the same construction.
``python -m tools.connected_tables reports/connected-tables.md`` writes the page.
"""

import argparse
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from facetlab.geometry.rows import Number
from facetlab.models.connected_subgraph import algorithms
from facetlab.models.connected_subgraph.algorithms.experiments import RELAXATIONS, Weighted
from facetlab.reports.document import Block, Document, Heading, Paragraph, Table
from facetlab.reports.output import format_of, write_document

COLUMNS = ("n", "m", "0-1", "Ind", "Sep", "Both", "IP")
SAMPLES = 5
#: On how many of the 125 instances of a table the paper finds no gap between Both and IP.
PRINTED_ZERO_GAPS = {1: 122, 2: 123}

_PRINTED = {
    1: """
     0.01     50   17.0  631.0  107.0  315.5  107.0  107.0
     0.02     50   25.0  666.4  166.6  333.2  157.1  149.0
     0.03     50   37.4  546.4  168.1  273.2  142.8  138.2
     0.04     50   46.8  602.8  436.3  371.2  361.8  361.8
     0.05     50   66.4  685.0  612.7  502.0  502.0  502.0
     0.06     50   73.4  609.2  579.7  519.2  519.2  518.8
     0.07     50   89.2  591.6  582.4  543.0  543.0  543.0
     0.08     50   94.8  557.4  550.8  504.2  504.2  504.2
     0.09     50  109.8  739.0  737.6  688.2  688.2  688.2
     0.10     50  120.6  596.4  593.3  564.6  564.6  564.6
     0.11     50  129.6  530.6  529.4  506.2  506.2  506.2
     0.12     50  145.0  654.0  653.6  643.6  643.6  643.6
     0.13     50  163.8  675.0  675.0  673.6  673.6  673.6
     0.14     50  168.8  648.4  648.4  648.2  648.2  648.2
     0.15     50  185.8  622.4  622.4  607.6  607.6  607.6
     0.16     50  199.8  557.6  557.6  556.4  556.4  556.4
     0.17     50  200.8  726.6  726.6  723.0  723.0  723.0
     0.18     50  216.6  628.6  628.6  624.4  624.4  624.4
     0.19     50  235.4  581.6  581.6  578.6  578.6  578.6
     0.20     50  231.2  527.6  527.6  522.0  522.0  522.0
     0.21     50  256.4  606.8  606.8  605.6  605.6  605.6
     0.22     50  268.2  605.8  605.8  603.2  603.2  603.2
     0.23     50  282.4  658.2  658.2  658.2  658.2  658.2
     0.24     50  292.0  632.4  632.4  632.4  632.4  632.4
     0.25     50  298.8  608.6  608.6  608.6  608.6  608.6
    """,
    2: """
     0.01   45.2   12.2  631.0  107.0  315.5  107.0  107.0
     0.02   41.4   16.2  666.4  160.8  333.2  156.2  149.0
     0.03   46.0   33.0  546.4  154.7  273.2  138.2  138.2
     0.04   37.2   31.0  602.8  391.8  371.2  361.8  361.8
     0.05   35.6   44.8  685.0  574.8  502.0  502.0  502.0
     0.06   31.0   44.2  609.2  562.7  519.2  519.2  518.8
     0.07   30.6   56.2  591.6  564.6  543.0  543.0  543.0
     0.08   32.4   59.2  557.4  525.7  504.2  504.2  504.2
     0.09   30.6   64.4  739.0  712.8  688.2  688.2  688.2
     0.10   30.0   67.0  596.4  582.0  564.6  564.6  564.6
     0.11   31.4   75.0  530.6  516.4  506.2  506.2  506.2
     0.12   26.6   64.0  654.0  645.6  643.6  643.6  643.6
     0.13   25.6   61.8  675.0  673.8  673.6  673.6  673.6
     0.14   24.6   58.0  648.4  648.2  648.2  648.2  648.2
     0.15   26.4   73.4  622.4  615.9  607.6  607.6  607.6
     0.16   28.4   83.0  557.6  556.7  556.4  556.4  556.4
     0.17   23.6   60.4  726.6  724.0  723.0  723.0  723.0
     0.18   26.2   82.4  628.6  626.9  624.4  624.4  624.4
     0.19   27.2   90.6  581.6  580.6  578.6  578.6  578.6
     0.20   30.2  107.8  527.6  524.2  522.0  522.0  522.0
     0.21   26.0   92.4  606.8  605.6  605.6  605.6  605.6
     0.22   26.0   95.6  605.8  604.5  603.2  603.2  603.2
     0.23   25.4   93.2  658.2  658.2  658.2  658.2  658.2
     0.24   25.2   95.6  632.4  632.4  632.4  632.4  632.4
     0.25   25.2   93.2  608.6  608.6  608.6  608.6  608.6
    """,
    3: """
      0.1     50   89.6     25    1.0   12.5    1.0    1.0
      0.2     50  187.2     25    1.0   12.5    1.0    1.0
      0.3     50  276.0     25    1.0   12.5    1.0    1.0
      0.4     50  356.0     25    1.0   12.5    1.0    1.0
      0.5     50  455.8     25    1.0   12.5    1.0    1.0
      0.6     50  553.4     25    1.0   12.5    1.0    1.0
      0.7     50  636.8     25    1.5   12.5    1.3    1.0
      0.8     50  740.0     25    4.9   12.5    3.7    1.0
      0.9     50  828.8     25    7.1   12.5    5.4    1.0
      1.0     50  925.0     25    9.0   12.5    6.9    1.0
    """,
}


def printed(table: int) -> dict[str, list[str]]:
    """Return a table as the paper prints it: for each edge probability, the means of `COLUMNS`."""
    return {p: means for p, *means in map(str.split, _PRINTED[table].strip().splitlines())}


def instances(table: int, p: str, samples: int = SAMPLES) -> list[Weighted]:
    """Return our instances for one row. Those of Table 2 are those of Table 1, contracted."""
    draw = algorithms.split_instance if table == 3 else algorithms.random_instance
    drawn = [draw(float(p), seed=round(1000 * float(p)) + k) for k in range(samples)]
    return [algorithms.contract_nonnegative_edges(*w) for w in drawn] if table == 2 else drawn


class Measured(NamedTuple):
    """The exact means of `COLUMNS`, and on how many instances Both equals IP."""

    means: list[Fraction]
    zero_gaps: int


def measured(table: int, p: str, samples: int = SAMPLES) -> Measured:
    """Return our row of a table."""
    rows: list[list[Number]] = []
    for instance, weights in instances(table, p, samples):
        bounds = [algorithms.lp_bound(instance, weights, name) for name in RELAXATIONS]
        optimum, _ = algorithms.heaviest_connected_set(instance, weights)
        rows.append([len(instance.nodes), len(instance.edges), *bounds, optimum])
    means = [Fraction(sum(column), samples) for column in zip(*rows, strict=True)]
    return Measured(means, sum(row[-2] == row[-1] for row in rows))


_TITLES = {
    1: "random graphs",
    2: "the same graphs, with adjacent nodes of non-negative weight contracted",
    3: "split graphs",
}


def _table_blocks(table: int, rows: Mapping[str, Measured]) -> Iterator[Block]:
    yield Heading(f"Table {table}: {_TITLES[table]}")
    paper = printed(table)
    said = (
        f"Both families together give the optimum on {sum(r.zero_gaps for r in rows.values())} "
        f"of our {SAMPLES * len(rows)} instances."
    )
    if table in PRINTED_ZERO_GAPS:
        said += f" The paper has {PRINTED_ZERO_GAPS[table]} of {SAMPLES * len(paper)}."
    for better, worse in (("Sep", "Ind"), ("Ind", "Sep")):
        i, j = COLUMNS.index(better), COLUMNS.index(worse)
        ours = sum(row.means[i] < row.means[j] for row in rows.values())
        theirs = sum(float(paper[p][i]) < float(paper[p][j]) for p in rows)
        said += (
            f" {better} is a better bound than {worse} in {ours} of our {len(rows)} rows, "
            f"and in {theirs} of the paper's."
        )
    yield Paragraph(said)
    cells = [
        [p, *(f"{float(x):.1f} ({y})" for x, y in zip(row.means, paper[p], strict=True))]
        for p, row in rows.items()
    ]
    yield Table([["p", *COLUMNS], *cells])


def document(tables: Mapping[int, Mapping[str, Measured]]) -> Document:
    """Return the page, from our rows of each table."""
    method = (
        "The paper's three tables of LP bounds are repeated here at their own sizes. "
        f"Each cell has our mean over {SAMPLES} instances, and the printed mean in brackets. "
        "The paper's instances are not published, so ours are other draws of the same construction "
        "and the means can agree only roughly. After the edge probability p come the numbers of "
        "nodes and edges, and the bounds from 0 ≤ y ≤ 1 alone, with the indegree inequalities "
        "(Ind), with the separator inequalities (Sep) and with both. Each bound is exact. IP is "
        "the optimum, which the solver finds and an exact proof confirms."
    )
    blocks = [block for table, rows in tables.items() for block in _table_blocks(table, rows)]
    return Document(
        "Tables 1 to 3 of the connected subgraph paper",
        "Generated by nox -s connected-tables.",
        [Paragraph(method), *blocks],
    )


def main() -> None:
    """Compute the tables, and write the page."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", help="the file to write, .md or .html")
    parser.add_argument("--rows", type=int, help="only the first rows of each table")
    options = parser.parse_args()
    format_of(options.page)
    tables = {t: {p: measured(t, p) for p in [*printed(t)][: options.rows]} for t in _PRINTED}
    write_document(document(tables), options.page)


if __name__ == "__main__":
    main()
