"""The report on one instance: its graph and summary, which families matter, and every orbit."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice

from facetlab.classify.result import Orbit, Result
from facetlab.core.family import Family
from facetlab.core.instance import Instance
from facetlab.core.structure import ARCS, EDGES
from facetlab.discovery.derivations.explanation import Account, Explanation
from facetlab.discovery.gaps import COST_RANGE, TOGETHER, Gaps
from facetlab.reports.analysis import Analysis
from facetlab.reports.derivations import account_lines, tuple_texts
from facetlab.reports.document import (
    Block,
    Card,
    Cell,
    ColourKey,
    Document,
    FamilyNames,
    Figures,
    Formula,
    Gallery,
    Heading,
    Paragraph,
    Relations,
    Symmetry,
    Table,
)
from facetlab.reports.objective_gap import gap_section
from facetlab.reports.pictures.charts import bar_chart
from facetlab.reports.pictures.drawing import draw, has_graph
from facetlab.reports.terminal import parameters_text
from facetlab.reports.typeset import TypesetRow, percent
from facetlab.reports.witness_lines import witness_lines
from facetlab.runtime import limits
from facetlab.wording import count, listed

MAX_ORBITS = 5000
# So many are drawn even after a limit has been reached.
_ALWAYS_DRAWN = 24
_MOST_TUPLES = 200

#: The status, among a page's filters, of an unexplained orbit that no added family was found for.
IN_NO_FAMILY = "in no added family"

# For each status of an account: its names among the filters, and its heading on a card.
_ACCOUNTS: dict[str, tuple[list[str], str]] = {
    "added-family": ([], "Its core"),
    "derived": (["derived"], "Derived: see how"),
    "underived": (["underived"], "Underived"),
    "undecided": (["underived"], "Underived, after a search that was cut short"),
}


def formula_of(family: Family) -> Formula | None:
    """Return a family's formula, if it states one."""
    return Formula(family.latex, family.formula) if family.latex or family.formula else None


def _account_lines(account: Account) -> list[str]:
    # The first lines name the added families, which the card has already.
    lines = list(account_lines(account))[len(account.orbit.added_families) :]
    return [_ACCOUNTS[account.status][1], *lines]


def _family_lines(orbit: Orbit) -> list[tuple[str, str | FamilyNames]]:
    model, members = orbit.instance.model, (*orbit.families, *orbit.added_families)
    lines: list[tuple[str, str | FamilyNames]] = []
    if members:
        first, family = members[0], members[0].family
        lines.append(("Family" if orbit.families else "Added family", FamilyNames([first.name])))
        if family.source:
            lines.append(
                ("In the paper" if orbit.families and model.source else "Source", family.source)
            )
        lines += () if family.trivial else witness_lines(first)
    elif orbit.status == "unexplained":
        lines.append(("Family", FamilyNames([], "none found")))
    if members[1:]:
        lines.append(("Also in", FamilyNames([member.name for member in members[1:]])))
    if orbit.unfinished:
        lines.append(("Search cut short", FamilyNames(orbit.unfinished)))
    return lines


def orbit_card(
    orbit: Orbit,
    number: int | None,
    *,
    account: Account | None = None,
) -> Card:
    """Return an orbit drawn with the witness of its first family, counted or added."""
    instance, members = orbit.instance, (*orbit.families, *orbit.added_families)
    first = members[0] if members else None
    # An added family's witness explains its own row, which equations may make another one.
    row, sense = (first.inequality, first.family.sense) if first else (orbit.inequality, None)
    statuses: list[str] = [orbit.status]
    if orbit.status == "unexplained":
        statuses.append("in an added family" if members else IN_NO_FAMILY)
    sizes = [abs(a) for a in row.coefficients if a]
    return Card(
        name=f"orbit-{number or 0}",
        title=f"{number}. {orbit.counted_under}" if number else orbit.counted_under,
        aside=count(orbit.size, "facet"),
        scene=draw(instance, row, member=first, sense=sense, bound=False),
        relation=TypesetRow(instance, row, sense),
        formula=formula_of(first.family) if first else None,
        lines=_family_lines(orbit),
        account=_account_lines(account) if account else (),
        statuses=statuses + (_ACCOUNTS[account.status][0] if account else []),
        facets=orbit.size,
        families=[member.name for member in members],
        measures={
            "orbit size": orbit.size,
            "number of terms": len(sizes),
            "largest coefficient": max(sizes),
        },
    )


def fair_sample(orbits: Sequence[Orbit], most: int) -> list[tuple[int, Orbit]]:
    """Return at most so many orbits with their numbers, taking from each family in turn."""
    taken: Counter[str] = Counter()
    turns = []
    for number, orbit in enumerate(orbits, 1):
        taken[orbit.counted_under] += 1
        turns.append((taken[orbit.counted_under], number))
    return [(number, orbits[number - 1]) for number in sorted(n for _, n in sorted(turns)[:most])]


def facet_counts(result: Result) -> list[tuple[str, int]]:
    """Return the facets counted under each family that has some, and those that have none."""
    counts = result.counts | {"undecided": result.undecided, "unexplained": result.unexplained}
    return [(name, size) for name, size in counts.items() if size or name == "unexplained"]


def overview(result: Result) -> Iterator[Block]:
    """Yield the graph, the chart, the summary, any warnings and the equations."""
    instance = result.instance
    undrawn = [part.name for part in instance.structure.relations if part not in (EDGES, ARCS)]
    # Nodes without their hyperedges would pass for an empty graph.
    is_drawn = has_graph(instance) and (instance.structure.graph_kind or not undrawn)
    scenes = {"graph": draw(instance)} if is_drawn else {}
    if result.orbits:
        scenes["families"] = bar_chart(facet_counts(result), "Facets by family")
    if result.stopped:
        lack = (
            "some facets are not classified" if result.complete else "these are not all the facets"
        )
        yield Paragraph(f"PARTIAL: {lack}. {result.stopped}", warning=True)
    if scenes:
        yield Figures(scenes)
    for name in undrawn:
        yield Paragraph(f"In “{name}”: {listed(tuple_texts(instance, name), most=_MOST_TUPLES)}.")
    numbers = {
        "Variables": len(result.variables),
        "Points": result.point_count,
        "Dimension": result.dimension,
        "Facets" if result.complete else "Facets found": result.facet_count,
        "Orbits": len(result.orbits),
        "Unexplained": result.unexplained,
        "Undecided": result.undecided,
    }
    yield Table([list(numbers), list(numbers.values())])
    yield from (Paragraph(warning, warning=True) for warning in result.warnings)
    if result.dimension < 0:
        yield Paragraph("The polytope is empty, and has no facets.")
        return
    yield Paragraph(_reading(result) if result.orbits else _no_facets(result))
    if result.equations:
        yield Heading("Equations")
        yield Relations([TypesetRow(instance, equation) for equation in result.equations])


def _no_facets(result: Result) -> str:
    if result.complete:
        return "The polytope is a single point, and has no facets."
    return "No facet was found before the limit."


def _reading(result: Result) -> str:
    model = result.instance.model
    text = f"Orbits are taken under {result.group}. A facet is counted under its first family."
    if result.unexplained:
        whose = "paper" if model.source else "model"
        text += f" An unexplained facet is in none of this {whose}'s families; it need not be new."
        if model.cited_families:
            text += f" Cited there but not defined, so not tried: {listed(model.cited_families)}."
    if result.undecided:
        text += " For an undecided facet a search was cut short; raise --budget."
    return text


def _family_tables(result: Result, gaps: Gaps | None) -> tuple[Table, Table]:
    """Return each family's numbers, and each one's formula and source."""
    model, closed = result.instance.model, gaps.closed if gaps else {}
    containing: Counter[str] = Counter()
    for orbit in result.orbits:
        for member in (*orbit.families, *orbit.added_families):
            containing[member.name] += orbit.size
    added = [family for family in model.added_families if containing[family.name]]

    def line(name: str, first: int, within: int) -> list[Cell]:
        label = FamilyNames([name]) if name in result.counts else name
        return [label, first, percent(first, result.facet_count), within, *gap(name)]

    def gap(name: str) -> list[str]:
        if not gaps or not closed:
            return []
        return ["in base" if name in gaps.base else percent(closed.get(name, 0))]

    named = sum(result.counts.values())
    flagged = {"undecided": result.undecided, "unexplained": result.unexplained}
    numbers: list[list[Cell]] = [
        ["Family", "Counted", "Share", "Contains", *["Gap closed"] * bool(closed)],
        *(line(name, size, containing[name]) for name, size in result.counts.items()),
        line(TOGETHER, named, named),
        *(line(name, size, size) for name, size in flagged.items() if size),
    ]
    formulas: list[list[Cell]] = [["Family", "Formula", "Source"]]
    for family in (*model.families, *added):
        name, remark = family.name, "(added)" * (family in added)
        if family in added:
            numbers.append([FamilyNames([name], remark), "", "", containing[name], *gap(name)])
        if (formula := formula_of(family)) or family.source:
            formulas.append(
                [FamilyNames([name], remark, defined=True), formula or "", family.source]
            )
    return Table(numbers), Table(formulas)


def _gap_method(result: Result, gaps: Gaps) -> str:
    parts = [*gaps.base, *["the equations"] * bool(result.equations)]
    parts += ["each variable's range"] * gaps.boxed
    text = f"The base relaxation is: {listed(parts)}. "
    if not gaps.objectives:
        return text + "It has every facet, and so no gap to the integer hull."
    text += (
        f"It has a gap to the integer hull on {'none' if gaps.aimed else len(gaps.trials)} of "
        f"{count(gaps.objectives, 'objective')} with integer costs from −{COST_RANGE} to "
        f"{COST_RANGE} (seed {gaps.seed})."
    )
    if result.polytope.points.rays:
        text += " An objective that is unbounded on the base is passed over."
    if not gaps.trials:
        return text
    if gaps.aimed:
        facets = count(len(gaps.trials), "facet")
        text += f" Instead, the left side of {facets} that it lacks was maximised, one an orbit."
    return f"{text} " + (
        "“Gap closed” is the mean share of that gap which goes when the facets that a family "
        "contains are added alone, from exact linear programs."
        + ("" if result.complete else " With only some facets known, it is a lower bound.")
    )


def _subtitle(instance: Instance) -> str:
    model = instance.model
    sizes = instance.structure.sizes() if has_graph(instance) else []
    facts = ", ".join(filter(None, [*sizes, parameters_text(instance, sets=not sizes)]))
    described = model.description[:1].upper() + model.description[1:]
    return " ".join(f"{part.rstrip('.')}." for part in (described, facts, model.source) if part)


def _families_section(result: Result, gaps: Gaps | str | None) -> list[Block]:
    measured = gaps if isinstance(gaps, Gaps) else None
    text = "“Contains” counts every facet that is in a family, first or not. "
    if any(orbit.added_families for orbit in result.orbits):
        text += "Added families are tried only on the facets that the others leave. "
    text += _gap_method(result, gaps) if isinstance(gaps, Gaps) else gaps or ""
    numbers, formulas = _family_tables(result, measured)
    blocks: list[Block] = [Heading("Which families matter"), numbers, Paragraph(text.strip())]
    return [*blocks, formulas] if formulas.rows[1:] else blocks


def _cards(
    chosen: Sequence[tuple[int, Orbit]], explanation: object
) -> tuple[list[Card], str | None]:
    """Return the cards that could be drawn within the limits, and the limit that stopped that."""
    found = explanation.accounts if isinstance(explanation, Explanation) else ()
    accounts = {account.orbit.inequality: account for account in found}
    drawn = (orbit_card(orbit, n, account=accounts.get(orbit.inequality)) for n, orbit in chosen)
    with limits.shielded():
        cards = list(islice(drawn, _ALWAYS_DRAWN))
    with limits.overtime(), limits.stoppable() as stop:
        for card in drawn:
            limits.poll()
            cards.append(card)
    return cards, stop.reason


def instance_document(
    analysis: Analysis, *, title: str | None = None, max_orbits: int = MAX_ORBITS
) -> Document:
    """Return the report on a result."""
    result, explanation = analysis.result, analysis.explanation
    blocks = list(overview(result))
    if result.orbits:
        if isinstance(analysis.gaps, Gaps) and analysis.gaps.own:
            blocks += gap_section(result, analysis.gaps.own)
        blocks += _families_section(result, analysis.gaps)
        if explanation is not None:
            blocks += [Heading("Derivations"), Paragraph(str(explanation))]
        blocks += [
            Heading("Facets, one of each orbit"),
            ColourKey(),
        ]
        cards, stopped = _cards(fair_sample(result.orbits, max_orbits), explanation)
        if len(cards) < len(result.orbits):
            text = f"Only {len(cards):,} of {len(result.orbits):,} orbits are drawn"
            text += f". {stopped}" if stopped else "; see --max-orbits, or the CSV report."
            blocks.append(Paragraph(text, warning=True))
        blocks.append(Gallery(cards, Symmetry(result.group.on_variables, result.equations)))
    title = title or f"Facets of the {result.instance.model.name} polytope"
    return Document(title, _subtitle(result.instance), blocks)
