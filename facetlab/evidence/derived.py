"""The audit of derivations. Each check's docstring says what the derivation asserts.

All of them speak of a row that has been shown to be a facet of the subject's polyhedron.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction

from facetlab.core.instance import Instance
from facetlab.core.kinds import Record
from facetlab.core.minors import Minor
from facetlab.evidence.certificate import Statement
from facetlab.evidence.checker import (
    Ints,
    Rejected,
    follows,
    integers,
    rank,
    require,
    slack,
    spanned_by,
)
from facetlab.evidence.reduction import (
    Reduction,
    Spanning,
    embedded,
    integer_columns,
    model_minors,
    sets_at,
    subinstance,
)
from facetlab.evidence.subject import Subject, generators, ints
from facetlab.evidence.writing import vector
from facetlab.geometry.numbers import number_from_json
from facetlab.geometry.rows import Inequality, exact

Derivation = Statement


def _instance(subject: Subject) -> Instance:
    if subject.instance is None:
        raise Rejected("a derivation is given, but there is no instance")
    return subject.instance


def _subject_on(instance: Instance) -> Subject:
    listed = sorted(set(generators(instance)))
    return Subject(spanned_by(listed), len(instance.variables) + 1, instance)


def _of_same_model(instance: Instance, data: Mapping[str, object]) -> Instance:
    """Return another instance of an instance's own model. A program or a file has no other."""
    alike = type(instance) is Instance and data["model"] == instance.model.name
    require(alike, "it uses an instance of another model")
    return Instance.from_json(instance.model, data)


def _generators(subject: Subject) -> Spanning:
    listed = list(subject.polyhedron.listing())
    points = {
        v[:-1] if v[-1] == 1 else tuple(exact(Fraction(a, v[-1])) for a in v[:-1])
        for v in listed
        if v[-1]
    }
    return Spanning(points, {v[:-1] for v in listed if not v[-1]})


def _member(subject: Subject, row: Ints, derivation: Derivation) -> None:
    """The facet is that of a member of a family other than the bounds."""
    member = subject.member({"name": derivation["name"], "witness": derivation["witness"]})
    require(not member.family.trivial, "a bound derives nothing")
    subject.require_same_facet(row, ints(member.inequality), "the core is not the member named")


def _lifting(subject: Subject, row: Ints, derivation: Derivation) -> None:
    """Lifting the seed from the face on which the variables in `order` are 0 gives the facet.

    Those variables are never negative, and each gets the largest valid coefficient in its turn. The
    seed is a member on the instance, or on the subgraph whose polyhedron is that face. It is tight
    on a proper part of the face, and not where some variable is 0 or is 1.
    """
    instance, listed = _instance(subject), list(subject.polyhedron.listing())
    order = [instance.variable_names.index(name) for name in derivation["order"]]
    require(len(set(order)) == len(order) > 0, "the order is empty or repeats a variable")
    require(all(v[j] >= 0 for v in listed for j in order), "a lifted variable can be negative")
    face = [v for v in listed if not any(v[column] for column in order)]
    home = subject
    if derivation["subgraph"] is not None:
        smaller = _of_same_model(instance, derivation["subgraph"])
        require(smaller == subinstance(instance, order), "the seed's instance is no subgraph")
        home = _subject_on(smaller)
        kept = {tuple(a for j, a in enumerate(v) if j not in order) for v in face}
        require(kept == set(home.polyhedron.listing()), "the subgraph's points are not the face's")
    seed = home.member(derivation["seed"])
    *coefficients, scale = vector(map(number_from_json, derivation["coefficients"]))
    lifted = [0 if j in order else scale * a for j, a in enumerate(ints(embedded(seed, instance)))]
    tight = [slack(lifted, v) == 0 for v in face]
    columns = range(subject.width - 1)
    bounds = [[v[j] == value * v[-1] for v in face] for j in columns for value in (0, 1)]
    require(not seed.family.trivial and tight not in bounds, "the seed is a bound on its face")
    touches = any(v[-1] for v, is_tight in zip(face, tight, strict=True) if is_tight)
    require(touches and not all(tight), "the seed cuts no proper face out of its face")
    for step, (column, coefficient) in enumerate(zip(order, coefficients, strict=True)):
        lifted[column] = coefficient
        freed = (v for v in listed if v[column] and not any(v[j] for j in order[step + 1 :]))
        least = min((slack(lifted, v) for v in freed), default=None)
        require(least == 0, "a coefficient is not the largest valid one")
    subject.require_same_facet(row, tuple(lifted), "the lifted row is another inequality")


def _sum(subject: Subject, data: Derivation, *more: object) -> tuple[list[Ints], Ints, bool]:
    """Return the rows of a sum, their multipliers with `more`, and whether any is no bound."""
    members = [subject.member(entry) for entry in data["members"]]
    equations = [subject.row(entry) for entry in data["equations"]]
    given = [entry["multiplier"] for entry in (*data["members"], *data["equations"])]
    multipliers = tuple(vector(map(number_from_json, (*given, *more))))
    require(all(y > 0 for y in multipliers[: len(members)]), "a multiplier is not positive")
    require(not any(any(subject.polyhedron.signature(e)) for e in equations), "an equation fails")
    rows = [*(ints(member.inequality) for member in members), *equations]
    return rows, multipliers, not all(member.family.trivial for member in members)


def _require_whole(subject: Subject, row: Ints) -> list[bool]:
    """Require that a row has only integer variables, and say which those are."""
    whole = integer_columns(_instance(subject), _generators(subject).points)
    terms = zip(whole, row[:-1], strict=True)
    require(all(is_whole or not a for is_whole, a in terms), "a continuous variable is rounded")
    return whole


def _rounding(subject: Subject, row: Ints, derivation: Derivation) -> None:
    """Members, not all bounds, and equations add up to ``a·x ≤ c`` with ``c < b + modulus``.

    ``a·x ≤ b`` is the facet, and has only integer variables. With modulus 2, all variables are
    integer, there is no ray, and ``a·x`` has the parity of ``b`` on every point.
    """
    rounded, (modulus,) = subject.row(derivation["row"]), integers([derivation["modulus"]], 1)
    subject.require_same_facet(row, rounded, "the rounded row is another inequality")
    rows, multipliers, is_named = _sum(subject, derivation)
    require(is_named, "only bounds are combined")
    require(modulus == (2 if derivation["method"] == "parity" else 1), "the modulus is wrong")
    halves = multipliers[-1] == 2 and set(multipliers[: len(derivation["members"])]) == {1}
    methods = ["parity", "Chvatal-Gomory", *["{0,1/2}"] * halves]
    require(derivation["method"] in methods, "the method is wrong")
    whole = _require_whole(subject, rounded)
    if modulus == 2:
        even = all(v[-1] and slack(rounded, v) % 2 == 0 for v in subject.polyhedron.listing())
        require(all(whole) and even, "the parity fails")
    require(follows(rounded, rows, multipliers, loss=modulus), "the sum does not round to the row")


def _split(subject: Subject, row: Ints, derivation: Derivation) -> None:
    """The facet follows from members, not all bounds, given ``π·x ≤ k``, and given ``π·x > k``.

    ``π`` has only integer variables, so the second is ``π·x ≥ k + 1``.
    """
    cut, split = subject.row(derivation["row"]), subject.row(derivation["split"])
    subject.require_same_facet(row, cut, "the split cut is another inequality")
    _require_whole(subject, split)
    opposite, named = (*(-a for a in split[:-1]), -split[-1] - 1), False
    require(len(derivation["sides"]) == 2, "a split has two sides")
    for own, side in zip((split, opposite), derivation["sides"], strict=True):
        rows, multipliers, is_named = _sum(subject, side, side["multiplier"])
        require(multipliers[-2] > 0, "a multiplier is not positive")
        require(follows(cut, [*rows, own], multipliers), "the row does not follow on one side")
        named |= is_named
    require(named, "only bounds are combined")


def _read_step(larger: Instance, step: Derivation) -> Reduction:
    structure, labels = larger.structure, step["at"]
    smaller = _of_same_model(larger, step["instance"])
    implied = "" if step["operation"] in ("switching", "equivalence") else "nodes"
    part = step.get("part", "edges" if implied and len(labels) == 2 else implied)
    pairs = zip(sets_at(structure, part, labels), labels, strict=True)
    at = tuple(structure.sets[name].number(label, "A step") for name, label in pairs)
    given = {**step.get("other_numbers", {}), structure.main: step["numbers"]}
    numbers = Record({name: tuple(given[name]) for name in structure.sets})
    whole = all(n is None or type(n) is int for own in numbers.values() for n in own)
    require(whole, "a step does not number every element")
    return Reduction(step["operation"], part, at, larger, smaller, numbers, step["rule"])


def _with_merged_values(made: Reduction, known: Reduction) -> Instance:
    """Return a contraction's instance, with the known value in place of any that is as good.

    A merged node may have any whole value from the larger of its two to their sum.
    """
    values = list(made.smaller.values)
    merged = made.numbers["nodes"][made.at[0]]
    for position, parameter in enumerate(made.larger.model.parameters):
        if parameter.kind == "node-values" and merged is not None:
            ends = [made.larger[parameter.name][node] for node in made.at]
            own = list(made.smaller[parameter.name])
            if max(ends) <= own[merged] <= sum(ends):
                own[merged] = known.smaller[parameter.name][merged]
            values[position] = tuple(own)
    return replace(made.smaller, values=tuple(values))


def _candidates(made: Reduction) -> Iterator[Reduction]:
    """Yield the model's own steps with the same operation, place and rule."""
    if made.operation == "switching":
        if not made.part and made.rule == "or" and made.larger.structure.graph_kind == "graph":
            yield Reduction.onto(Minor.unchanged(made.larger))
        return
    for minor in model_minors(made.larger):
        if minor.part == made.part and minor.at == made.at:
            readings = Reduction.readings(minor)
            yield from (r for r in readings if (r.operation, r.rule) == (made.operation, made.rule))


def _is_renumbering(made: Reduction, known: Reduction) -> bool:
    """Say whether a step is a known one, but for the numbers in the smaller instance."""
    numbers = {}
    for name, labels in known.smaller.structure.sets.items():
        images = dict(zip(known.numbers[name], made.numbers[name], strict=True))
        found = tuple(-1 if (image := images.get(i)) is None else image for i in range(len(labels)))
        is_ordered = getattr(known.smaller.structure.part(name), "ordered", False)
        if (found if is_ordered else tuple(sorted(found))) != tuple(range(len(labels))):
            return False
        numbers[name] = found
    known = known.renumbered(numbers, known.smaller.renumbered(numbers))
    if known.numbers != made.numbers or known.smaller.structure != made.smaller.structure:
        return False
    merges = made.operation in ("contraction", "subdivision")
    return known.smaller == (_with_merged_values(made, known) if merges else made.smaller)


def _inheritance(subject: Subject, row: Ints, derivation: Derivation) -> None:
    """Each step takes the facet to a facet of one of the model's own minors, renumbered.

    The points are related as `Reduction.fits` says, and the last facet has the `account`.
    """
    require(derivation["steps"], "there is no step")
    for step in derivation["steps"]:
        made = _read_step(_instance(subject), step)
        is_known = any(_is_renumbering(made, known) for known in _candidates(made))
        require(is_known, f"a step is no {made.operation} that the model makes")
        before = subject.row(step["before"])
        subject.require_same_facet(row, before, "a step starts from another inequality")
        after = made.row(Inequality(before[:-1], before[-1]))
        if after is None:
            raise Rejected("a variable that a step removes has a coefficient")
        larger = _generators(subject)
        subject, row = _subject_on(made.smaller), ints(after)
        fits = made.fits(larger, _generators(subject))
        require(fits, f"the points do not behave as a {made.operation} needs")
        core = subject.polyhedron
        tight = [v for v in core.listing() if slack(row, v) == 0]
        is_facet = any(v[-1] for v in tight) and rank(tight) == core.dimension > 0
        require(core.is_valid(row) and is_facet, "a step gives no facet")
    require(derivation["account"]["kind"] != "inheritance", "the core is not the last instance")
    _CHECKS[derivation["account"]["kind"]](subject, row, derivation["account"])


_CHECKS = {
    "member": _member,
    "lifting": _lifting,
    "rounding": _rounding,
    "split": _split,
    "inheritance": _inheritance,
}


def audit_derivation(subject: Subject, row: Ints, derivation: Derivation) -> None:
    """Require that a derivation gives the facet of a row."""
    _CHECKS[derivation["kind"]](subject, row, derivation)
