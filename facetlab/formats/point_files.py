"""One point in a file: typed, as a solver writes a solution, or as a spreadsheet saves a table."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import dropwhile

from facetlab.errors import InputError
from facetlab.files import read_text
from facetlab.formats.expressions import Variables, parse_point
from facetlab.formats.polyhedra.helpers import is_helper_name
from facetlab.formats.text import TABLE_COMMENT, Line, check_decimal_marks, lines_of, quoted
from facetlab.geometry.decimals import Decimals
from facetlab.geometry.rows import Number, Vector
from facetlab.runtime import notes
from facetlab.wording import count

# SCIP heads a solution with its status and its value, and ends each line with a cost.
_COMMENT = rf"{TABLE_COMMENT}|^(?:solution status|objective value):.*|\s\(obj:[^()]*\)$|\s#.*"
_MARKS = ' \t,;"'


def _is_title(line: Line, variables: Variables) -> bool:
    """Say whether a line is prose: it names no variable, and gives no value to a misspelt one."""
    text = line.text.strip(_MARKS)
    prose = re.match(r"[^\W\d]", text) and not re.search(r"[=\[{]|\d$", text)
    return bool(prose) and not any(
        word in variables for word in re.findall(variables.pattern, text)
    )


def _by_name(entries: Iterable[tuple[Line, str, Number]], variables: Variables) -> Vector:
    values: dict[int, Number] = {}
    for line, name, value in entries:
        with line.blamed():
            column = variables.column(name)
        if column in values:
            raise line.error(f"{name} has a value already.")
        values[column] = value
    return tuple(values.get(column, 0) for column in range(len(variables.names)))


def _values_alone(text: str) -> str:
    """Return a solution of HiGHS or CBC as names and values, each still on its line."""
    if columns := re.search(
        r"(?ms)^# Primal solution values.*?^# Columns[^\n]*(.*?)(?:^#|\Z)", text
    ):
        return "\n" * text.count("\n", 0, columns.start(1)) + columns[1]
    if status := re.match(r".* - objective value \S+", text):
        entry = r"(?m)^(?:\*\*)? *\d+ +(\S+) +(\S+) +\S+ *$"
        return re.sub(entry, r"\1 \2", text[status.end() :])
    return text


def read_point(
    path: str | os.PathLike[str],
    names: Sequence[str],
    *,
    aliases: Mapping[str, str] | None = None,
    literal: bool = False,
) -> Vector:
    """Return the point in a file. A variable that a file of names leaves out is 0.

    The file has a name and a value on each line, or a row of names above a row of values, or
    anything that `parse_point` reads. With `literal`, no decimal is read as another number.
    """
    place, text, decimals = str(path), _values_alone(read_text(path)), Decimals(literal=literal)
    point = tuple(map(decimals.of_decimal, _point(text, place, names, aliases)))
    notes.tell(*decimals.note(place))
    return point


def _point(
    text: str, place: str, names: Sequence[str], aliases: Mapping[str, str] | None
) -> Vector:
    variables = Variables(names, aliases=aliases)
    every = lines_of(text, place, comment=_COMMENT)
    lines = [
        line
        for line in dropwhile(lambda line: _is_title(line, variables), every)
        if (name := line.text.split()[0]) in variables or not is_helper_name(name)
    ]
    if not lines:
        raise InputError(f"{place} holds no point.")
    number = r'[-+.\d][^\s;"]*?'
    name_first = rf'"?(?P<name>{variables.pattern})"?[\s,;=:]+"?(?P<value>{number})[\s,;"]*'
    value_first = rf'"?(?P<value>{number})"?[,;\t] *"?(?P<name>{variables.pattern})[\s,;"]*'
    for entry in (name_first, value_first):
        pairs = [(line, found) for line in lines if (found := re.fullmatch(entry, line.text))]
        if len(pairs) == len(lines):
            check_decimal_marks([(m["value"], line) for line, m in pairs])
            return _by_name(((x, m["name"], x.number(m["value"])) for x, m in pairs), variables)
    if len(lines) == 2 and not re.sub(variables.pattern, "", lines[0].text).strip(_MARKS):
        header, values = re.findall(variables.pattern, lines[0].text), lines[1].numbers()
        check_decimal_marks([(word, lines[1]) for word in lines[1].words])
        if len(header) != len(values):
            raise lines[1].error(f"found {count(len(values), 'value')} for {len(header)} names.")
        return _by_name(zip([lines[0]] * len(header), header, values, strict=True), variables)
    if all(re.fullmatch(r'[-+./\deE\s,;"]+', line.text) for line in lines):
        check_decimal_marks([(word, line) for line in lines for word in line.words])
        numbers = tuple(number for line in lines for number in line.numbers())
        if len(numbers) != len(names):
            given = count(len(numbers), "number")
            raise InputError(f"{place} has {given} for {count(len(names), 'variable')}.")
        return numbers
    try:
        return parse_point("\n".join(line.text for line in lines), names, aliases=aliases)
    except InputError as error:
        if lines[1:] and not re.search("[=:]", "".join(line.text for line in lines)):
            line = next(line for line in lines if not re.fullmatch(name_first, line.text))
            raise line.error(f"found {quoted(line.text)}; expected a name and a number.") from None
        raise InputError(f"{place}: {error}") from None
