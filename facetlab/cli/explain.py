"""``facetlab explain``: where the unexplained facets come from, or one inequality."""

import re

import click

from facetlab.api import facets
from facetlab.cli import options as shared
from facetlab.cli.answers import deliver, instance_and_question, is_instance_alone, oracle_option
from facetlab.cli.console import STOPPED
from facetlab.core.polytope import Limits
from facetlab.discovery.derivations.explanation import explain
from facetlab.discovery.derivations.given import RowExplanation, explain_row
from facetlab.discovery.derivations.sequential import lift
from facetlab.errors import InputError
from facetlab.evidence.scanning import SCAN_LIMITS
from facetlab.geometry.hull import HullOptions
from facetlab.geometry.numbers import number_from_json
from facetlab.geometry.rows import Number
from facetlab.reports.derivations import explanation_text
from facetlab.reports.lifting import row_explanation_text

# A comma inside brackets is part of a variable's name.
_ENTRY = re.compile(r"(?:\[[^]]*\]|\((?:[^()]|\([^()]*\))*\)|\s*=\s*|[^\s,;])+")


def _order(text: str) -> dict[str, Number]:
    """Read variables, each perhaps with the value from which it is lifted."""
    order: dict[str, Number] = {}
    for entry in _ENTRY.findall(text):
        found = re.fullmatch(r"(.+?)(?:\s*=\s*(-?\d{1,99})(/[1-9]\d{0,99})?)?", entry, re.DOTALL)
        assert found is not None
        if found[1] in order:
            raise InputError(f"--lift names {found[1]} twice.")
        value = found[2] + found[3] if found[3] else int(found[2] or 0)
        order[found[1]] = number_from_json(value)
    if not order:
        raise InputError("--lift needs variables, as in 'y[0], y[3]=1'.")
    return order


# An inequality may begin with a minus sign.
@click.command("explain", context_settings={"ignore_unknown_options": True})
@click.argument("arguments", metavar="[INSTANCE] [INEQUALITY]", nargs=-1)
@shared.instance_options
@click.option("--brief", is_flag=True, help="Stop at each orbit's first account.")
@click.option("--lift", "order", metavar="VARIABLES", help="Lift these in turn, as 'y[0], y[3]=1'.")
@shared.summary_option
@oracle_option
@shared.budget_option
@shared.limit_options
@shared.hull_options
@shared.certificate_option
@shared.json_option
def command(
    arguments: tuple[str, ...],
    flags: shared.InstanceFlags,
    brief: bool,
    order: str | None,
    summary: bool,
    oracle: bool | None,
    budget: int,
    limits: Limits,
    options: HullOptions,
    certificate: str | None,
    as_json: bool,
) -> int:
    """Derive each unexplained orbit from known inequalities, or lift one inequality.

    $ facetlab explain --model connected-subgraph --graph bull
    $ facetlab explain --model connected-subgraph --graph path:3 "y[0] + y[2] <= 1" --lift "y[1]"
    """
    if is_instance_alone(arguments):
        if order is not None or oracle:
            raise InputError(f"--{'oracle' if oracle else 'lift'} needs an inequality, in quotes.")
        instance = flags.instance(arguments[0] if arguments else None)
        result = facets(instance, budget=budget, limits=limits, options=options)
        found = explain(result, budget=budget, brief=brief)
        deliver(found, str if summary else explanation_text, certificate, as_json)
        return 0 if result.complete else STOPPED
    if summary:
        raise InputError("--summary counts the facets of an instance, so it takes no inequality.")
    instance, row = instance_and_question(arguments, flags, "an inequality")
    # One row needs no hull, so the default limits are those of `check`.
    limits = shared.redefaulted(limits, Limits(), SCAN_LIMITS)
    if order is None:
        answer = explain_row(
            instance, row, budget=budget, brief=brief, limits=limits, oracle=oracle
        )
    else:
        lifted = lift(instance, row, _order(order), budget=budget, limits=limits, oracle=oracle)
        answer = RowExplanation(lifted.check, lifted)
    return deliver(answer, row_explanation_text, certificate, as_json)
