"""The answers of ``check`` and ``separate`` in words, and a facet's tight solutions in LaTeX."""

from collections.abc import Iterator, Sequence

from facetlab.classify.result import Orbit
from facetlab.core import notation
from facetlab.core.instance import Instance
from facetlab.core.listing import spelt_out
from facetlab.errors import InputError
from facetlab.evidence.dimension import AffineHull
from facetlab.evidence.inequality import InequalityCheck
from facetlab.evidence.separation import Separation
from facetlab.evidence.system import SystemCheck
from facetlab.geometry.rows import Equation, Number, Row, dot
from facetlab.reports.listing import titled_witness
from facetlab.reports.typeset import TypesetRow
from facetlab.wording import count


def point_text(instance: Instance, point: Sequence[Number]) -> str:
    """Return a solution as its nodes and edges, or by its coordinates where those would not do."""
    used = [(v, value) for v, value in zip(instance.variables, point, strict=True) if value]
    sizes = [size for size, _ in {(len(v.nodes), v.symbol) for v in instance.variables}]
    on_graph = not any(v.over for v in instance.variables) and sorted(sizes) in ([1], [2], [1, 2])
    if not on_graph or not used or any(value != 1 for _, value in used):
        return spelt_out(instance, point)
    chosen: dict[str, list[str]] = {}
    for variable, _ in used:
        noun = "nodes" if len(variable.nodes) == 1 else "arcs" if variable.ordered else "edges"
        ends = (instance.labels.names[node] for node in variable.nodes)
        chosen.setdefault(noun, []).append((">" if variable.ordered else "-").join(ends))
    return ", ".join(f"{noun} {{{', '.join(names)}}}" for noun, names in chosen.items())


def family_lines(facet: Orbit, *, details: bool = True) -> Iterator[str]:
    """Yield a facet's families, indented, with their witnesses; long ones only with `details`."""
    yield from ("  " + titled_witness(m, f"family {m.name}", details) for m in facet.families)
    if facet.status == "unexplained":
        yield "  unexplained: in none of the model's families"
    for member in facet.added_families:
        yield "  " + titled_witness(member, f"added family {member.name}", details)
    if facet.unfinished:
        yield f"  undecided, since the search was cut short: {', '.join(facet.unfinished)}"


def _check_lines(answer: InequalityCheck) -> Iterator[str]:
    instance, row = answer.instance, answer.inequality

    def written(shown: Row) -> str:
        return notation.written(shown, instance.variable_names)

    yield str(answer)
    if answer.violator is not None:
        left = dot(notation.oriented(row)[0], answer.violator)
        yield f"A solution with left side {left}: {point_text(instance, answer.violator)}"
    elif answer.dimension is None:
        return
    elif answer.dimension < 0:
        yield "The polytope is empty, so every inequality is valid."
    elif answer.verdict == "implied":
        sign = -1 if notation.oriented(row)[1] == ">=" else 1
        pairs = list(zip(answer.multipliers, answer.equations, strict=True))
        value = sign * sum(weight * equation.rhs for weight, equation in pairs)
        yield f"Its left side is always {value}" + (
            ", as the sum of" if any(answer.multipliers) else "."
        )
        yield from (f"  {sign * y} * ({written(equation)})" for y, equation in pairs if y)
    else:
        if answer.point_count is not None:
            solutions = count(answer.point_count, "solution")
            yield f"It is tight on {answer.tight_count:,} of {solutions}."
        if answer.face_equations:
            yield "These equations hold on the face too:"
            yield from (f"  {written(equation)}" for equation in answer.face_equations)
        if answer.facet is None:
            yield "No facet that contains the face was found within the solver's tolerances."
            return
        if not answer.is_facet:
            yield f"A facet that contains the face: {answer.facet}"
        yield from family_lines(answer.facet)
        if answer.is_facet:
            yield count(len(answer.tight), "affinely independent tight solution") + ":"
            yield from (f"  {point_text(instance, point)}" for point in answer.tight)
            yield from [f"and {count(len(answer.tight_rays), 'ray')}:"] * bool(answer.tight_rays)
            yield from (f"  {spelt_out(instance, ray)}" for ray in answer.tight_rays)


def check_text(answer: InequalityCheck) -> str:
    """Return the verdict on one inequality, with its evidence."""
    return "\n".join(_check_lines(answer))


def tight_table_latex(answer: InequalityCheck) -> str:
    """Return the affinely independent tight solutions as a LaTeX table, one row each."""
    if not answer.tight or answer.verdict == "implied":
        raise InputError(f"There is no table of tight solutions to print: {answer}")
    relation, width = TypesetRow(answer.instance, answer.inequality), len(answer.tight[0])
    # A variable's name is the left side of its equation with 0.
    units = (Equation([int(j == column) for j in range(width)], 0) for column in range(width))
    names = (TypesetRow(answer.instance, unit).latex().removesuffix(" = 0") for unit in units)
    header = " & ".join(f"${name}$" for name in names)
    rows = [
        f"$p^{{{number}}}$ & {' & '.join(f'${value}$' for value in point)} \\\\"
        for number, point in enumerate(answer.tight, start=1)
    ]
    rows += [
        f"$r^{{{number}}}$ & {' & '.join(f'${value}$' for value in ray)} \\\\"
        for number, ray in enumerate(answer.tight_rays, start=1)
    ]
    nouns = "solutions and rays" if answer.tight_rays else "solutions"
    doubt = "" if answer.certified else " (its validity is not certified)"
    title = f"Affinely independent {nouns} with equality in ${relation.latex()}${doubt}:"
    table = [rf"\begin{{tabular}}{{l|{'c' * width}}}", rf" & {header} \\ \hline", *rows]
    return "\n".join([title, r"\begin{center}", *table, r"\end{tabular}", r"\end{center}"])


def system_text(answer: SystemCheck) -> str:
    """Return the verdict on a system, with what is invalid, missing and redundant."""
    instance = answer.instance

    def named(position: int) -> str:
        row = notation.written(answer.rows[position], instance.variable_names)
        return f"  {answer.labels[position]}: {row}"

    lines = [str(answer)]
    if answer.invalid:
        lines.append("Invalid, and set aside for what follows:")
        lines += [f"{named(i)}   cuts off {point_text(instance, p)}" for i, p in answer.invalid]
    if answer.missing_equation is not None:
        equation = notation.written(answer.missing_equation, instance.variable_names)
        lines.append(f"A missing equation: {equation}")
    if answer.missing_facet is not None:
        lines += [f"A missing facet: {answer.missing_facet}", *family_lines(answer.missing_facet)]
    if answer.outside is not None:
        kind = "ray that leaves" if answer.outside_is_ray else "vertex outside"
        lines.append(f"The system has a {kind} the polytope: {spelt_out(instance, answer.outside)}")
    lines.append("Redundant, all at once:" if answer.redundant else "No row is redundant.")
    return "\n".join(lines + [named(entry.position) for entry in answer.redundant])


def separation_text(answer: Separation) -> str:
    """Return where a point lies, with the facet's families or the convex combination."""
    lines = [str(answer), *(family_lines(answer.facet) if answer.facet else ())]
    lines += [f"  {y} * ({point_text(answer.instance, point)})" for point, y in answer.combination]
    lines += [f"  {y} * the ray ({spelt_out(answer.instance, ray)})" for ray, y in answer.rays]
    return "\n".join(lines)


def dimension_text(answer: AffineHull) -> str:
    """Return the dimension, and the equations."""
    rows = answer.equations if answer.basis else ()
    lines = [f"  {notation.written(row, answer.instance.variable_names)}" for row in rows]
    return "\n".join([str(answer), *([f"Equations ({len(lines)})"] if lines else []), *lines])
