"""Options that several commands share. Each decorator hands the command one ready object."""

import os
import re
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from typing import TYPE_CHECKING

import click

from facetlab.cli.limits import LIMIT_OPTIONS
from facetlab.core.family import DEFAULT_BUDGET
from facetlab.core.instance import Instance
from facetlab.core.model import Model
from facetlab.core.polytope import Limits
from facetlab.core.structure import IGNORED_EDGES, Relation
from facetlab.errors import InputError
from facetlab.files import decode, read_text, suffix_of
from facetlab.formats.graphs import is_graph_file
from facetlab.formats.graphs.graph import label
from facetlab.formats.instances import ONLY_PROGRAMS, instance_on, parse_instance
from facetlab.formats.json_files import parse_json
from facetlab.formats.recognition import FORMATS, format_name, is_graph_format
from facetlab.geometry.hull import ENGINES, HullOptions
from facetlab.models import get_model, plugin_families
from facetlab.runtime import notes

if TYPE_CHECKING:
    from facetlab.claims import Outcome

Command = Callable[..., object]
Decorator = Callable[[Command], Command]


class _Count(click.IntRange):
    """A whole number that help shows as N."""

    def get_metavar(self, param: click.Parameter, ctx: click.Context) -> str:
        return "N"


POSITIVE = _Count(min=1)

PARAMETER_FLAGS = {
    "terminals": "The terminals, as 0,2,4.",
    "k": "The number of edges in the tree.",
    "root": "The root node.",
    "capacity": "One number; by node, also 1,2,2 or a=1,b=2.",
    "weight": "One number, or by node: 1,2,2 or a=1,b=2.",
}

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
summary_option = click.option("--summary", is_flag=True, help="Print only the counts.")
certificate_option = click.option(
    "--certificate", metavar="FILE", help="Save the result with its evidence, for `facetlab audit`."
)
budget_option = click.option(
    "--budget",
    type=POSITIVE,
    default=DEFAULT_BUDGET,
    show_default=True,
    help="Steps for each family's search on each facet.",
)
# Whether the work runs in threads or in processes, both names give the number of cores.
workers_option = click.option(
    "--workers", "--threads", type=POSITIVE, help="Processes; by default all cores."
)
scheduler_option = click.option(
    "--scheduler", metavar="ADDRESS", help="Run on the Dask cluster at this address."
)


def top_option(default: int, noun: str) -> Decorator:
    """Return ``--top``, for a command that ranks its answers."""
    return click.option(
        "--top",
        "--limit",
        type=POSITIVE,
        default=default,
        show_default=True,
        help=f"Show so many {noun}.",
    )


def bundled(name: str, build: Callable[..., object], options: dict[str, Decorator]) -> Decorator:
    """Return a decorator that adds options, and passes ``build(**their values)`` as `name`."""

    def decorate(command: Command) -> Command:
        @wraps(command)
        def wrapped(**values: object) -> object:
            built = build(**{key: values.pop(key) for key in options})
            return command(**values, **{name: built})

        decorated: Command = wrapped
        for option in reversed(options.values()):
            decorated = option(decorated)
        return decorated

    return decorate


def _number(text: str) -> object:
    return int(text) if re.fullmatch(r"[+-]?\d{1,4000}", text) else text


def _relation(text: str) -> list[list[object]]:
    """Read tuples that are typed as ``a-b-c,b-d`` or ``(a,b,c),(b,d)``."""
    entries = re.findall(r"[(\[{]([^][(){}]*)[)\]}]", text) or re.findall(r"[^\s,;]+", text)
    return [[label(word) for word in re.split(r"->|[-,\s]+", e.strip())] for e in entries if e]


def parameter_value(model: Model, name: str, text: str) -> object:
    """Return what a flag's text means for one of a model's parameters, index sets or relations."""
    words = re.findall(r"[^\s,;]+", re.sub(r"\s*([=:])\s*", r"\1", text.strip().strip("[]{}")))
    form = next((p.form for p in model.parameters if p.name == name), None)
    part = next((part for part in model.parts if part.name == name), None)
    if form is None and isinstance(part, Relation):
        return _relation(text)
    if form is None and part is not None:
        is_size = len(words) == 1 and re.fullmatch(r"[-+\d.]+", words[0])
        return _number(words[0]) if is_size else [label(word) for word in words]
    if form == "subset":
        return words
    if form != "values":
        return _number(text.strip()) if form == "number" else text.strip()
    pairs = [re.fullmatch(r"(.+)[=:](.*)", word) for word in words]
    if words and all(pairs):
        values = {pair[1]: _number(pair[2]) for pair in pairs if pair}
        if len(values) < len(pairs):
            raise InputError(f"'{name}' gives one node two values in '{text}'.")
        return values
    return _number(words[0]) if len(words) == 1 else [_number(word) for word in words]


def parameter_texts(param: Sequence[str], flags: dict[str, str | None]) -> dict[str, str]:
    """Return the text given for each parameter, by its own flag or by ``--param``."""
    texts = {name: text for name, text in flags.items() if text is not None}
    for entry in param:
        name, equals, text = entry.partition("=")
        if not equals or name.strip() in texts:
            raise InputError(f"--param takes NAME=VALUE, once for each name; found '{entry}'.")
        texts[name.strip()] = text
    return texts


@dataclass(frozen=True)
class InstanceFlags:
    """The flags that describe an instance."""

    model: str | None
    graph: str | None
    parameters: dict[str, str]
    project: str | None = None
    #: What ``--from`` says, once for each file.
    formats: tuple[str, ...] = ()
    literal: bool = False

    @property
    def given(self) -> bool:
        """Whether any of them was used."""
        return bool(self.model or self.graph is not None or self.parameters)

    def formats_for(self, source: str | None) -> tuple[str | None, str | None]:
        """Return the formats of the instance's file and of a second one.

        A single format is the second file's if the instance is JSON, or is in no file.
        """
        if self.formats[2:]:
            raise InputError("--from may be given once for each file, and so at most twice.")
        first, second, *_ = [*self.formats, None, None]
        if source is None:
            in_file = self.graph is not None and os.path.exists(self.graph)
            is_own = in_file and (first is None or is_graph_format(first))
        else:
            is_own = first == "json" or not (
                source.lstrip().startswith("{") or suffix_of(source) == ".json"
            )
        return (first, second) if is_own or second else (None, first)

    def text(self, source: str) -> tuple[str, str]:
        """Return the text of a file, a JSON argument or standard input (-), and its name."""
        if self.given:
            raise InputError(
                f"Give either an instance ('{source}') or --model and --graph, not both."
            )
        if source == "-":
            return decode(sys.stdin.buffer.read(), "Standard input"), "Standard input"
        if source.lstrip().startswith(("{", "[[", "[(")) and not os.path.exists(source):
            return source, "The instance"
        return read_text(source), source

    def instance(self, source: str | None) -> Instance:
        """Return the instance or the integer program that `source` holds, or that of the flags."""
        format, _ = self.formats_for(source)
        if (
            source is not None
            and self.model
            and self.graph is None
            and (is_graph_file(source) or (format and is_graph_format(format)))
        ):
            return replace(self, graph=source).instance(None)
        if source is not None:
            return parse_instance(
                *self.text(source), project=self.project, format=format, literal=self.literal
            )
        if self.project is not None:
            raise InputError(ONLY_PROGRAMS)
        model = None if self.model is None else get_model(self.model)
        on_graph = model is not None and (model.graph_kind or IGNORED_EDGES in model.parts)
        has_graph = self.graph is not None or {"nodes", "edges", "arcs"} & self.parameters.keys()
        if model is None or (on_graph and not has_graph):
            raise InputError("Give an instance file, or both --model and --graph; see --help.")
        if plugin_families():
            notes.tell(
                "A plugin's FAMILIES are attached to files only; to add them to this model, set "
                f'MODELS = [facetlab.get_model("{model.name}").with_families(*FAMILIES)].'
            )
        values = {name: parameter_value(model, name, t) for name, t in self.parameters.items()}
        if self.graph is None:
            return model.instance(**values)
        return instance_on(model, self.graph, values, format=format)


def _flags(
    model: str | None,
    graph: str | None,
    param: Sequence[str],
    project: str | None,
    formats: Sequence[str],
    literal: bool,
    **rest: str | None,
) -> InstanceFlags:
    named = tuple(format_name(name, FORMATS, "files") or "" for name in formats)
    return InstanceFlags(model, graph, parameter_texts(param, rest), project, named, literal)


#: Passes `flags`. The command declares its own optional INSTANCE argument.
instance_options = bundled(
    "flags",
    _flags,
    {
        "model": click.option("--model", help="The model; `facetlab list` shows them."),
        "graph": click.option(
            "--graph", help="A named graph (grid:3x4), edges (1-2,2-3), graph6 or a file."
        ),
        **{name: click.option(f"--{name}", help=text) for name, text in PARAMETER_FLAGS.items()},
        "param": click.option(
            "--param", multiple=True, metavar="NAME=VALUE", help="Any other parameter or index set."
        ),
        "project": click.option(
            "--project", metavar="NAMES", help="A program's variables to keep, as x,y or 'x*'."
        ),
        "formats": click.option(
            "--from",
            "formats",
            multiple=True,
            metavar="FORMAT",
            help=f"The file's format, if its content leaves a doubt: {', '.join(FORMATS)}.",
        ),
        "literal": click.option(
            "--literal", is_flag=True, help="Take a solver's long decimals as they are written."
        ),
    },
)

_RANGE_FLAGS = {
    "terminals": "The sizes of the terminal sets, as 2..n.",
    "k": "The tree's edges, as 2..4 or n-2.",
    "root": "`all`, for every node, as by default.",
    "capacity": "As 1..3; same:1..3 gives all nodes one value.",
    "weight": "The same, for the weights.",
}

#: Passes `ranges`: the text for each parameter of a sweep.
range_options = bundled(
    "ranges",
    lambda param, **flags: parameter_texts(param, flags),
    {
        **{
            name: click.option(f"--{name}", metavar="RANGE", help=text)
            for name, text in _RANGE_FLAGS.items()
        },
        "param": click.option(
            "--param",
            multiple=True,
            metavar="NAME=RANGE",
            help="Any other parameter, or the sizes of an index set or relation, as periods=4..8.",
        ),
    },
)


def limit_options_for(defaults: Limits) -> Decorator:
    """Return the decorator that passes `limits`, with these defaults."""
    return bundled(
        "limits",
        Limits,
        {
            f"max_{noun}": click.option(
                f"--max-{noun}",
                type=POSITIVE,
                default=getattr(defaults, f"max_{noun}"),
                show_default=True,
                help=f"Refuse an instance with more {noun}.",
            )
            for noun in ("points", "variables")
        },
    )


limit_options = limit_options_for(Limits())


def redefaulted(limits: Limits, old: Limits, new: Limits) -> Limits:
    """Return the limits with each that is still at its old default moved to its new one."""
    unset = (name for name, value in vars(old).items() if getattr(limits, name) == value)
    return replace(limits, **{name: getattr(new, name) for name in unset})


#: Passes `options`.
hull_options = bundled(
    "options",
    HullOptions,
    {
        "engine": click.option(
            "--engine", type=click.Choice(ENGINES), default="auto", help="The hull's method."
        ),
        "threads": click.option(
            "--threads", "--workers", type=POSITIVE, help="Threads; by default all cores."
        ),
        "symmetry": click.option(
            "--symmetry/--no-symmetry", default=True, help="Whether the hull may use symmetry."
        ),
        "walk": click.option(
            "--walk", is_flag=True, help="Find facets without the proof that there are no more."
        ),
        **LIMIT_OPTIONS,
        "checkpoint": click.option(
            "--checkpoint",
            metavar="FILE",
            help="Save the hull's progress here, and resume from it.",
        ),
        "scheduler": scheduler_option,
    },
)


@dataclass(frozen=True)
class SweepFlags:
    """How claims are swept: how far, on how many cores, or on one case alone."""

    deep: bool
    workers: int | None
    case: object

    def agrees(self, outcome: "Outcome") -> bool:
        """Say whether an outcome fits the record. One case can contradict it only by failing."""
        return outcome.verdict == outcome.expected or (
            self.case is not None and outcome.verdict != "fails"
        )


def _sweep(deep: bool, workers: int | None, case: str | None) -> SweepFlags:
    if case is None:
        return SweepFlags(deep, workers, None)
    typed = case.lstrip().startswith("{")
    data = parse_json(case, "--case") if typed else parse_json(read_text(case), case)
    return SweepFlags(deep, workers, data)


#: Passes `sweep`.
sweep_options = bundled(
    "sweep",
    _sweep,
    {
        "deep": click.option("--deep", is_flag=True, help="Use the larger ranges."),
        "workers": workers_option,
        "case": click.option("--case", help="Check only this case: JSON, or a file of it."),
    },
)
