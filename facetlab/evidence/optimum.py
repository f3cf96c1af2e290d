"""A best solution of an instance, and what vouches for it."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal

from facetlab import api, plugins
from facetlab.core.family import Family
from facetlab.core.formulation import FamilyRows, Formulation
from facetlab.core.instance import Instance
from facetlab.core.listing import defines, model_rays, spelt_out
from facetlab.core.model import GraphLike, Model
from facetlab.core.objective import Objective
from facetlab.core.polytope import Limits, limited_points
from facetlab.display import Displayable
from facetlab.errors import FacetlabError, InputError, LimitError
from facetlab.evidence import writing
from facetlab.evidence.certificate import Certificate, Statement
from facetlab.evidence.inequality import aliases
from facetlab.evidence.scanning import scanning
from facetlab.formats.instances import InstanceLike
from facetlab.formats.objectives import Given, read_objective
from facetlab.geometry.numbers import number_to_json
from facetlab.geometry.points import PointSet
from facetlab.geometry.rows import Inequality, Number, Vector, dot, exact, primitive
from facetlab.runtime import limits
from facetlab.solving.optimisers import ByMethod, has_method
from facetlab.solving.search import Status
from facetlab.solving.solver import Answer, Solver

if TYPE_CHECKING:
    from facetlab.solving.proof import Proof

SOLUTION_VERSION = 1

# Up to this many variables a proof is tried unasked, with so many linear programs.
_FEW_VARIABLES, _FEW_STEPS = 40, 300
_ANY_LIST = Limits(max_points=10**7, max_variables=10**4)
_SHORT_LIST = Limits(max_variables=24)

Method = Literal["solver", "proof", "list", "ray", "algorithm"]


@dataclass(frozen=True, repr=False)
class SolveResult(Displayable):
    """What `solve` found. The solution and its value are always exact.

    >>> import facetlab
    >>> facetlab.solve("connected-subgraph", "path:3", maximise=[2, -1, 2])
    <optimal, with value 3; certified>
    """

    instance: Instance
    objective: Objective
    status: Literal["optimal", "infeasible", "unbounded", "stopped"]
    #: The best point that was found, in the order of the variables, and its value.
    solution: Vector | None
    value: Number | None
    #: No solution is better than `bound`. `root_bound` is what was known before any branching.
    bound: Number | float | None
    root_bound: Number | float | None
    nodes: int = 0
    #: How many rows of each family were added.
    cuts: Mapping[str, int] = field(default_factory=dict)
    #: What the status rests on: SCIP's floating point, or something exact.
    method: Method = "solver"
    #: If it is unbounded, a direction in which the solution improves for ever.
    ray: tuple[int, ...] | None = None
    #: If it was stopped, a sentence that says why.
    stopped: str | None = None
    interrupted: bool = False
    _proof: "Proof | None" = None

    @property
    def certified(self) -> bool:
        """Whether the status is exact, and not only a floating-point solver's word."""
        return self.method != "solver" and self.status != "stopped"

    @property
    def values(self) -> dict[str, Number]:
        """The solution's non-zero coordinates, by the variables' names."""
        pairs = zip(self.instance.variable_names, self.solution or (), strict=False)
        return {name: value for name, value in pairs if value}

    def to_json(self) -> dict[str, Any]:
        """Return what ``facetlab solve --json`` prints."""

        def written(value: Number | float | None) -> object:
            return value if value is None or isinstance(value, float) else number_to_json(value)

        return {
            "version": SOLUTION_VERSION,
            "model": self.instance.model.name,
            "sense": self.objective.sense,
            "status": self.status,
            "value": written(self.value),
            "variables": list(self.instance.variable_names),
            "solution": None if self.solution is None else list(map(written, self.solution)),
            "ray": None if self.ray is None else list(self.ray),
            "bound": written(self.bound),
            "root_bound": written(self.root_bound),
            "nodes": self.nodes,
            "cuts": dict(self.cuts),
            "certified": self.certified,
            "method": self.method,
            "stopped": self.stopped,
        }

    def certificate(self) -> Certificate:
        """Return the optimum, or that there is no solution, in the form that `audit` checks."""
        if self.status in ("stopped", "unbounded"):
            why = "was not found" if self.status == "stopped" else "does not exist"
            raise FacetlabError(f"There is no certificate: an optimal solution {why}.")
        instance, gains, statements = self.instance, _gains(self.objective), list[Statement]()
        if self.solution is not None:
            row = writing.row_vector(Inequality(gains, dot(gains, self.solution)))
            statements += [{"kind": "optimum", "row": row, "point": writing.vector(self.solution)}]
        if self._proof is not None:
            basis = None if statements else PointSet([], ambient_dimension=len(gains))
            return writing.proven_certificate(instance, basis, statements, [self._proof])
        if self.method != "list":
            raise FacetlabError("There is no certificate: the answer has no branching tree.")
        with scanning(instance, limits=_ANY_LIST, oracle=False) as scan:
            return scan.grounds(()).certificate(instance, statements, None)

    def __repr__(self) -> str:
        value = "" if self.value is None else f", with value {self.value}"
        return f"<{self.status}{value}; {'' if self.certified else 'not '}certified>"


def _gains(objective: Objective) -> list[Number]:
    """Return the coefficients that are to be maximised."""
    return [a if objective.sense == "max" else -a for a in objective.coefficients]


def with_objective(instance: Instance, maximise: Given | None, minimise: Given | None) -> Instance:
    """Return the instance with the objective that one of the two gives, or as it is if neither."""
    if maximise is not None and minimise is not None:
        raise InputError("Give one objective, to maximise or to minimise, not both.")
    given = minimise if maximise is None else maximise
    if given is None:
        return instance
    sense: Literal["max", "min"] = "min" if maximise is None else "max"
    return instance.with_objective(
        read_objective(instance, sense, given, aliases=aliases(instance))
    )


def objective_of(instance: Instance) -> Objective:
    """Return the instance's objective, which it must have."""
    if instance.objective is None:
        raise InputError(
            "The instance has no objective; give one with --maximise or --minimise (in Python, "
            "maximise= or minimise=), or as 'objective' in its JSON."
        )
    return instance.objective


def chosen_families(instance: Instance, families: Iterable[Family | str] | str) -> list[Family]:
    """Return families by name, or from a Python file. ``all`` is those that the model counts."""
    model, found = instance.model, []
    names = {family.name for family in (*model.families, *model.added_families)}
    for entry in families.split(",") if isinstance(families, str) else families:
        if isinstance(entry, Family):
            found.append(entry)
        elif not isinstance(entry, str):
            raise InputError(f"Found {entry!r} where a family or its name was expected.")
        elif entry.strip().endswith(".py") and entry.strip() not in names:
            found += _families_in(entry.strip())
        elif entry.strip() in names or entry.strip() not in ("all", "none", ""):
            found.append(model.family(entry.strip()))
        elif entry.strip() == "all":
            found += model.families
    return list({family.name: family for family in found}.values())


def _families_in(path: str) -> list[Family]:
    found = getattr(plugins.run_source(path, plugins.read_source(path)), "FAMILIES", None)
    if not isinstance(found, list | tuple) or not all(isinstance(f, Family) for f in found):
        raise InputError(f"{path} has no list of families; end it with FAMILIES = [your_family].")
    return list(found)


def solve(
    model: Model | InstanceLike | Mapping[str, object],
    graph: GraphLike | str | None = None,
    /,
    *,
    maximise: Given | None = None,
    minimise: Given | None = None,
    families: Iterable[Family | str] | str | None = None,
    certify: bool | None = None,
    time_limit: float | None = None,
    node_limit: int | None = None,
    **parameters: object,
) -> SolveResult:
    """Return a best solution, by branch-and-cut, the model's own method, or from the list.

    The instance is given as to `instance`. The objective is its own, or else an expression, a list
    of coefficients, a mapping, a file or the name of an attribute of the graph. `families` are
    separated on the model's plain formulation, in place of its fastest one. `certify` asks for an
    exact proof of the optimum, which by default is tried briefly on small instances. At a limit or
    at Ctrl-C, the status is "stopped", and the best solution and the bound are kept. As in
    `facets`, a keyword that names the model's own data, such as ``time_limit``, is the model's.

    >>> best = solve("k-cardinality-tree", "cycle:5", k=2, minimise="3 x[0,1] + x[1,2] + 2 y[4]")
    >>> best.status, best.value, best.values
    ('optimal', 1, {'x[1,2]': 1, 'x[2,3]': 1, 'y[1]': 1, 'y[2]': 1, 'y[3]': 1})
    """
    own = api.own_keywords(model, families=families, time_limit=time_limit, node_limit=node_limit)
    families = None if "families" in own else families
    time_limit = None if "time_limit" in own else time_limit
    node_limit = None if "node_limit" in own else node_limit
    limits.check_positive("node_limit", node_limit)
    instance = with_objective(api.instance(model, graph, **parameters, **own), maximise, minimise)
    objective = objective_of(instance)
    chosen = None if families is None else chosen_families(instance, families)
    sign = 1 if objective.sense == "max" else -1
    gains = _gains(objective)
    formulation = instance.model.formulation(instance)
    method: Method = "list"
    proof = None
    with limits.limited(time_limit=time_limit):
        if formulation is None and has_method(instance.model):
            answer, method = _from_method(instance, gains)
        elif formulation is None:
            answer = _from_list(instance, gains, _ANY_LIST)
        else:
            answer = _solver(formulation, chosen).maximise(
                gains,
                node_limit=node_limit,
                partial=True,
                shown=lambda value: sign * value + float(objective.constant),
            )
            answer, method, proof = _certified(formulation, gains, answer, certify)
    return replace(_result(instance, objective, answer, method), _proof=proof)


def _solver(formulation: Formulation, families: Sequence[Family] | None) -> Solver:
    instance = formulation.instance
    if families is None and formulation.is_definition:
        families = instance.model.added_families
    if families is None:
        return Solver(formulation)
    plain = formulation.plain()
    needed = {rows.name for rows in plain.lazy}
    further = [f for f in families if f.name not in needed and not f.trivial]
    return Solver(plain, cuts=[FamilyRows(family, instance) for family in further])


def _from_method(instance: Instance, gains: Sequence[Number]) -> tuple[Answer, Method]:
    """Ask the model's own `best_solution`."""
    answer = ByMethod(instance)(primitive(gains), (), above=None, start=None)
    answer = replace(answer, solutions=answer.solutions[-1:])
    if answer.status == "unbounded":
        return answer, "ray"
    return answer, "algorithm" if instance.model.solves_exactly else "solver"


def _from_list(instance: Instance, gains: Sequence[Number], sizes: Limits) -> Answer:
    """Go through all the points. What was seen before a limit or Ctrl-C is kept."""
    best: list[tuple[Number, Vector]] = []
    try:
        with limits.stoppable() as stop:
            for point in limited_points(instance, sizes):
                value = dot(gains, point)
                if not best or value > best[-1][0]:
                    best.append((exact(value), tuple(map(exact, point))))
        answer = Answer("stopped", reason=stop.reason) if stop.reason else Answer("optimal")
    except KeyboardInterrupt:
        answer = Answer("stopped", reason="The search was interrupted.", interrupted=True)
    except LimitError:
        raise LimitError(
            f"The model {instance.model.name} has no formulation, and this instance has too many "
            "points to try each; define formulation(self, instance)."
        ) from None
    if not best:
        return Answer("infeasible") if answer.status == "optimal" else answer
    model, (value, point) = instance.model, best[-1]
    if defines(model, "is_feasible") and not model.is_feasible(instance, point):
        raise InputError(
            f"The best point that the model {model.name} lists is refused by its is_feasible: "
            f"{spelt_out(instance, point)}."
        )
    answer = replace(answer, value=value, solutions=(point,))
    for ray in model_rays(instance):
        if dot(gains, ray) > 0:
            return replace(answer, status="unbounded", ray=primitive(ray), reason="")
    return answer


def _certified(
    formulation: Formulation, gains: Sequence[Number], answer: Answer, wanted: bool | None
) -> tuple[Answer, Method, "Proof | None"]:
    """Return the answer with what vouches for it. A proof that fails may improve the solution."""
    if answer.status == "unbounded":
        return answer, "ray", None
    is_small = formulation.size <= _FEW_VARIABLES
    is_open = answer.status != "stopped" or not (answer.reliable or answer.interrupted)
    if not is_open or not (is_small if wanted is None else wanted):
        return answer, "solver", None
    from facetlab.solving.proof import DEFAULT_STEPS, Counterexample, Prover

    prover, steps = Prover(formulation), DEFAULT_STEPS if wanted else _FEW_STEPS
    try:
        with limits.stoppable():
            while True:
                nothing = Inequality([0] * len(gains), -1)
                row = nothing if answer.value is None else Inequality(gains, answer.value)
                found = prover.prove(row, steps=steps)
                if not isinstance(found, Counterexample):
                    break
                status = "optimal" if answer.status == "infeasible" else answer.status
                value = exact(dot(gains, found.point))
                answer = replace(answer, status=status, solutions=(found.point,), value=value)
            if found is not None:
                proven: Status = "infeasible" if answer.value is None else "optimal"
                return replace(answer, status=proven, reason=""), "proof", found
            if (wanted or not answer.reliable) and all(
                c.integer for c in formulation.columns[: formulation.size]
            ):
                with suppress(LimitError, InputError):
                    listed = _from_list(formulation.instance, gains, _SHORT_LIST)
                    if listed.status != "stopped":
                        return replace(listed, nodes=answer.nodes, cuts=answer.cuts), "list", None
    except KeyboardInterrupt:
        answer = replace(answer, interrupted=True)
    return answer, "solver", None


def _result(
    instance: Instance, objective: Objective, answer: Answer, method: Method
) -> SolveResult:
    sign = 1 if objective.sense == "max" else -1
    solution = answer.solutions[0] if answer.solutions else None
    value = None if solution is None else objective.value(solution)

    def converted(bound: float | None) -> Number | float | None:
        if answer.status in ("infeasible", "unbounded"):
            return None
        if bound is None:
            return value if answer.status == "optimal" else None
        if answer.value is not None and bound - answer.value <= 1e-9 * abs(bound):
            return value
        # The digits beyond these are the solver's rounding errors.
        short = float(f"{float(sign * Fraction(bound) + objective.constant):.12g}")
        return int(short) if short.is_integer() and abs(short) < 10**12 else short

    assert answer.status != "found"
    return SolveResult(
        instance,
        objective,
        answer.status,
        solution,
        value,
        value if answer.status == "optimal" else converted(answer.bound),
        converted(answer.root_bound),
        answer.nodes,
        answer.cuts,
        method,
        answer.ray,
        answer.reason or None,
        answer.interrupted,
    )
