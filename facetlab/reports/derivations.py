"""Derivations in words."""

from collections.abc import Iterable, Iterator, Sequence

from facetlab.core import notation
from facetlab.core.family import Member
from facetlab.core.instance import Instance
from facetlab.core.labels import Labels
from facetlab.core.structure import singular
from facetlab.discovery.derivations.explanation import Account, Derivation, Explanation, Inheritance
from facetlab.discovery.derivations.inheritance import Step
from facetlab.discovery.derivations.lifting import Lifting
from facetlab.discovery.derivations.rounding import Combination, Rounding
from facetlab.discovery.derivations.splits import Split, sides_of
from facetlab.evidence.reduction import embedded
from facetlab.reports.terminal import parameters_text, witness_text


def instance_text(instance: Instance) -> str:
    """Return an instance's structure and parameters on one line."""
    structure = instance.structure
    sizes = zip(structure.parts, structure.sizes(ignored=True), strict=True)
    parts = [size for part, size in sizes if part.name in structure.sets]
    parts += [
        f"{name} {' '.join(tuple_texts(instance, name))}"
        for name, own in structure.tuples.items()
        if own
    ]
    return ", ".join(filter(None, [*parts, parameters_text(instance, sets=False)]))


def tuple_texts(instance: Instance, relation: str) -> list[str]:
    """Return a relation's tuples, in the user's labels."""
    return [_tuple_text(relation, entry) for entry in instance.structure.labels(relation)]


def _tuple_text(relation: str, labels: object) -> str:
    assert isinstance(labels, Iterable)
    return (">" if relation == "arcs" else "-").join(Labels([label]).names[0] for label in labels)


def _name(member: Member) -> str:
    return (
        f"[{member.name}]" if member.family.trivial else f"[{member.name}: {witness_text(member)}]"
    )


def _step_text(step: Step) -> str:
    made = step.reduction
    names = [str(label) for label in made.at_labels]
    if made.operation == "switching":
        return "switching on {" + ",".join(names) + "}"
    if made.operation == "equivalence":
        return "a smaller parameter with the same points"
    if made.operation == "subdivision":
        return f"subdivision at node {names[0]}"
    return f"{made.operation} of {singular(made.part)} {_tuple_text(made.part, names)}"


def _lifting_lines(lifting: Lifting) -> Iterator[str]:
    seed, names = lifting.seed, lifting.instance.variable_names
    row = embedded(seed, lifting.instance)
    kept = [0 if column in lifting.order else a for column, a in enumerate(row.coefficients)]
    where = "face" if seed.instance == lifting.instance else "subgraph with"
    yield f"lifting from the {where} {' = '.join(names[j] for j in sorted(lifting.order))} = 0"
    yield f"  seed there: {notation.terms(kept, names)} <= {seed.inequality.rhs}   {_name(seed)}"
    steps = zip(lifting.order, lifting.coefficients, strict=True)
    yield "  in order: " + ", ".join(f"{names[column]} gets {value}" for column, value in steps)


def _sum_lines(terms: Combination, names: Sequence[str], relation: str) -> Iterator[str]:
    """Yield every row on the side of the sum, so that the lines add up as they stand."""
    sign = -1 if relation == ">=" else 1
    for member, weight in terms.members:
        left = notation.terms([sign * a for a in member.inequality.coefficients], names)
        yield f"  {weight} * ({left} {relation} {sign * member.inequality.rhs})   {_name(member)}"
    for equation, weight in terms.equations:
        yield f"  {sign * weight} * ({notation.written(equation, names)})"


def _split_lines(split: Split) -> Iterator[str]:
    names = next(m for terms, _ in split.sides for m, _ in terms.members).instance.variable_names
    left, level = notation.terms(split.split.coefficients, names), split.split.rhs
    _, relation, _ = notation.oriented(split.row)
    sign = -1 if relation == ">=" else 1
    yield f"split cut: {left} is an integer, so it is <= {level} or >= {level + 1}"
    cases = zip(("<=", ">="), (level, level + 1), sides_of(split.split), split.sides, strict=True)
    for way, bound, own, (terms, weight) in cases:
        yield f"  where {left} {way} {bound}, the row follows from"
        shown = notation.terms([sign * a for a in own.coefficients], names)
        yield f"    {weight} * ({shown} {relation} {sign * own.rhs})"
        yield from (f"  {line}" for line in _sum_lines(terms, names, relation))


def _rounding_lines(rounding: Rounding) -> Iterator[str]:
    names = rounding.members[0][0].instance.variable_names
    coefficients, relation, rhs = notation.oriented(rounding.row)
    sign = -1 if relation == ">=" else 1
    yield f"{rounding.method} rounding of"
    yield from _sum_lines(rounding, names, relation)
    parity = f"always {'odd' if rhs % 2 else 'even'}" if rounding.modulus == 2 else "an integer"
    yield f"  sum: {notation.terms(coefficients, names)} {relation} {sign * rounding.bound}"
    yield f"  the left side is {parity}, so it is {relation} {rhs}"


def derivation_lines(derivation: Derivation | Member) -> Iterator[str]:
    """Yield a derivation: a heading, and its indented parts."""
    if isinstance(derivation, Member):
        yield f"the family {derivation.name}: {witness_text(derivation)}"
    elif isinstance(derivation, Lifting):
        yield from _lifting_lines(derivation)
    elif isinstance(derivation, Rounding):
        yield from _rounding_lines(derivation)
    elif isinstance(derivation, Split):
        yield from _split_lines(derivation)
    elif isinstance(derivation, Inheritance):
        yield "inherited from the core, which is"
        yield from (f"  {line}" for line in derivation_lines(derivation.account))


def account_lines(account: Account) -> Iterator[str]:
    """Yield all that is known of one unexplained orbit."""
    for member in account.orbit.added_families:
        yield f"added family {member.name}: {witness_text(member)}"
    core = account.core
    if core.steps:
        yield f"core: {core.facet}   on {instance_text(core.facet.instance)}"
        yield "  by " + ", then ".join(map(_step_text, core.steps)) + " (renumbering each time)"
    else:
        yield "core: itself"
    if not core.exhaustive:
        yield "  (the search was cut short, so a smaller core may exist)"
    for derivation in account.derivations:
        yield from derivation_lines(derivation)
    if account.status == "underived":
        yield "UNDERIVED: no lifting, rounding or small split of named inequalities gives it"
    elif account.status == "undecided":
        yield "UNDECIDED: no derivation found, but the search was cut short"


def explanation_text(explanation: Explanation) -> str:
    """Return the result's summary, and then an account of each unexplained orbit."""
    lines = [str(explanation.result), str(explanation)]
    for account in explanation.accounts:
        lines += ["", f"  {account.orbit.size:>5,} x  {account.orbit}"]
        lines += [" " * 13 + line for line in account_lines(account)]
    return "\n".join(lines)
