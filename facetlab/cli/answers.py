"""What the commands that answer with evidence share."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from typing import Protocol, TypeVar, runtime_checkable

import click

from facetlab.cli.console import STOPPED, show, show_json
from facetlab.cli.options import InstanceFlags
from facetlab.core.instance import Instance
from facetlab.errors import InputError
from facetlab.evidence.certificate import Certificate
from facetlab.evidence.writing import save_certificate
from facetlab.json_types import Json


class Printable(Protocol):
    """What a command prints, as text or as JSON."""

    def to_json(self) -> Mapping[str, Json]: ...


@runtime_checkable
class Certifiable(Protocol):
    """An answer that a certificate can back."""

    def certificate(self) -> Certificate: ...


A = TypeVar("A", bound=Printable)

oracle_option = click.option(
    "--oracle/--no-oracle",
    default=None,
    help="Optimise over the points, or list them; by default the faster.",
)


def instance_and_question(
    arguments: Sequence[str], flags: InstanceFlags, question: str
) -> tuple[Instance, str]:
    """Return the instance, from the first argument or from the flags, and the last argument."""
    *source, last = arguments or [""]
    unknown = next((word for word in arguments if word.startswith("--")), None)
    if unknown is not None:
        raise InputError(f"There is no option {unknown.partition('=')[0]}; see --help.")
    if not arguments or len(source) != (0 if flags.given else 1):
        raise InputError(
            f"Give an instance (a file, or --model and --graph) and then {question}, in quotes."
        )
    return flags.instance(source[0] if source else None), last


def is_instance_alone(arguments: Sequence[str]) -> bool:
    """Say whether the arguments name at most an instance, where an inequality may follow it."""
    if len(arguments) != 1:
        return not arguments
    word = arguments[0]
    is_row = re.search("[<>≤≥]", word) and not is_file(word) and not word.lstrip().startswith("{")
    return not is_row and not word.startswith("--")


def is_file(question: str) -> bool:
    """Say whether an argument is meant as a file's name, even if there is no such file."""
    return os.path.exists(question) or bool(
        re.fullmatch(r"[\w ./\\-]+\.(?![eE]\d*$)[A-Za-z]\w*", question)
    )


def deliver(
    answer: A,
    text: Callable[[A], str],
    certificate: str | None,
    as_json: bool,
    *,
    verbatim: bool = False,
) -> int:
    """Print an answer, and then save its certificate, so that a bad path does not lose it.

    The exit status that is returned says whether the answer is undecided.
    """
    if as_json:
        show_json(answer.to_json())
    else:
        show(text(answer), verbatim=verbatim)
    if certificate is not None:
        assert isinstance(answer, Certifiable)
        save_certificate(answer.certificate(), certificate)
    return STOPPED if isinstance(getattr(answer, "undecided", None), str) else 0
