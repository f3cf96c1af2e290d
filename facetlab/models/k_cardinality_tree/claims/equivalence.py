"""The end of Section 4: equivalent inequalities and the canonical form."""

from itertools import combinations_with_replacement
from math import gcd

from facetlab.claims import Trials, holds, iff, implies, points_of, seeded
from facetlab.core import Instance, at_least, at_most
from facetlab.geometry import Inequality

from ..algorithms import canonical_form
from ..model import MODEL
from .facets import THEOREMS, rows_where
from .settings import SECTION_4


def _facet_rows(instance: Instance) -> list[Inequality]:
    return [row for name, rule in THEOREMS.items() for row in rows_where(instance, name, rule)]


def _disguised(instance: Instance, rows: list[Inequality]) -> list[Inequality]:
    """Return the rows, and each once more with seeded multipliers as in (4.14) to (4.16)."""
    random, m, k = seeded(instance), len(instance.edges), instance["k"]
    found = list(rows)
    for row in rows:
        scale, on_x, on_y = random.randint(1, 3), random.randint(-3, 3), random.randint(-3, 3)
        moved = [scale * a + (on_x if c < m else on_y) for c, a in enumerate(row.coefficients)]
        found.append(Inequality(moved, scale * row.rhs + on_x * k + on_y * (k + 1)))
    return found


@SECTION_4.claim(
    "Two facet-inducing inequalities give one facet exactly when they are equivalent.",
    note="(4.14)-(4.16) allow the first multiplier to be 0, but then the relation is not "
    "symmetric.",
    holds_as="for the facets of Theorems 4.2 to 4.5 and seeded equivalents, with a positive "
    "first multiplier",
)
def remark_equivalent_facets(instance: Instance) -> Trials:
    points, rows = points_of(instance), _disguised(instance, _facet_rows(instance))
    known = [(row, canonical_form(instance, row), points.tight(row).tobytes()) for row in rows]
    for (a, form, face), (b, other_form, other_face) in combinations_with_replacement(known, 2):
        yield iff(form == other_form, face == other_face, first=a, second=b)


@SECTION_4.claim("(4.9) is equivalent to x(gamma(V - S)) + x(delta(V - S)) >= y(V - S).")
def example_before_definition_4_6(instance: Instance) -> Trials:
    points = points_of(instance)
    for member in MODEL.family("large-subtour").generate(instance):
        rest = set(instance.nodes) - member.numbered_witness["S"]
        other = at_least(instance, 0, (1, instance.inside(rest) + instance.cut(rest)), (-1, rest))
        yield holds(points.normal_form(other) == points.normal_form(member.inequality), S=member)


def _drawn_rows(instance: Instance) -> list[Inequality]:
    """Return the equations as inequalities, and 30 seeded rows, valid or not, each twice."""
    random = seeded(instance)
    rows = [half for equation in MODEL.equations(instance) for half in equation.halves()]
    for _ in range(15):
        coefficients = [random.randint(-2, 2) for _ in instance.variables]
        rows += [Inequality(coefficients, rhs) for rhs in random.sample(range(-3, 4), 2)]
    return _disguised(instance, rows)


def _is_canonical(instance: Instance, row: Inequality) -> bool:
    m = len(instance.edges)
    alpha, beta = row.coefficients[:m], row.coefficients[m:]
    return min(alpha) == 0 and max(beta) == 0 and gcd(*alpha, *beta, row.rhs) == 1


@SECTION_4.erratum(
    "Every rational inequality can be put in canonical form.",
    kind="reading",
    fails="The equations of P are tacitly excluded: x(E) <= k reduces to 0 <= 0, whose "
    "numbers are not relatively prime. No facet is affected.",
    repair="Every rational inequality that is not an equation of P can be put in canonical form.",
    holds_as="for seeded rows",
)
def remark_after_definition_4_6(instance: Instance, *, repaired: bool) -> Trials:
    points = points_of(instance)
    for row in _drawn_rows(instance):
        form, meant = canonical_form(instance, row), not (repaired and points.tight(row).all())
        same = points.normal_form(form) == points.normal_form(row)
        yield implies(meant, same and _is_canonical(instance, form), inequality=row)


@SECTION_4.claim(
    "Two inequalities in canonical form are equivalent exactly when they are equal.",
    holds_as="for seeded rows",
)
def theorem_4_7(instance: Instance) -> Trials:
    points = points_of(instance)
    forms = [canonical_form(instance, row) for row in _drawn_rows(instance)]
    # By Theorem 4.1, rows are equivalent exactly when they have one normal form on the points.
    known = [(form, points.normal_form(form)) for form in forms if _is_canonical(instance, form)]
    for (a, normal), (b, other_normal) in combinations_with_replacement(known, 2):
        yield iff(a == b, normal == other_normal, first=a, second=b)


@SECTION_4.claim("The inequalities of Theorems 4.2 to 4.5 give distinct facets.")
def theorem_4_8(instance: Instance) -> Trials:
    points, rows = points_of(instance), _facet_rows(instance)
    yield holds(len({points.tight(row).tobytes() for row in rows}) == len(rows))


@SECTION_4.claim(
    "The bounds have the canonical forms (4.3') and (4.4'); the others are canonical already."
)
def theorem_4_8_canonical_forms(instance: Instance) -> Trials:
    k, edges, nodes = instance["k"], set(instance.edges), set(instance.nodes)
    printed = [at_most(instance, k, (1, edges - {f})) for f in instance.edges]
    printed += [at_most(instance, -k, (-1, nodes - {h})) for h in instance.nodes]
    rows = _facet_rows(instance)
    for row, form in zip(rows, printed + rows[len(printed) :], strict=True):
        yield holds(canonical_form(instance, row) == form, inequality=row)
