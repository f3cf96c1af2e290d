"""Numbered lines and exact numbers: what every text format is made of."""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction

from facetlab.errors import InputError
from facetlab.geometry.rows import Number, exact

#: Python prints no integer of more than 4,300 digits, so none may come in.
MAX_DIGITS = 4000

DECIMAL = r"(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][+-]?[0-9]++)?"
#: A table's comment lines. A spreadsheet's error, such as #N/A, is a damaged cell and no comment.
TABLE_COMMENT = r"^(?:#(?![A-Z/0]+[!?]|N/A)|%|//|sep=.$).*"
_NUMBER = re.compile(rf"([+-]?{DECIMAL})(?:/([+-]?{DECIMAL}))?")
_WORD = re.compile(r'[^\s,;"]+')

# What word processors and spreadsheets put in place of plain signs, spaces and quotes.
_PLAIN = str.maketrans(
    dict.fromkeys("−‐‑‒–", "-")
    | dict.fromkeys("\t\v\f\xa0\u2002\u2003\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\ufeff\u200b\u2060\x1a", "")
    | dict.fromkeys("“”„", '"')
    | {"\t": "\t", "⁄": "/"}
)


def plain(text: str) -> str:
    """Return a text with typographic minus signs, spaces and quotes made plain."""
    if text.isascii():
        return text.replace("\x1a", "")
    return unicodedata.normalize("NFC", text).translate(_PLAIN)


def quoted(text: str) -> str:
    """Return a piece of input for a message: in quotes, printable and short."""
    shown = "".join(c if c.isprintable() else " " for c in text[:40])
    return f"'{shown}{'…' * (len(text) > 40)}'"


def is_number(word: str) -> bool:
    """Say whether a word is written as an integer, a decimal or a fraction."""
    return _NUMBER.fullmatch(word) is not None


def is_numeric(cell: str) -> bool:
    """Say whether a table's cell is a number, which may have a decimal comma."""
    return is_number(cell.replace(",", "."))


def _decimal(word: str) -> Fraction:
    digits, _, exponent = word.lower().partition("e")
    if len(exponent) > 9 or len(digits) + abs(int(exponent or 0)) > MAX_DIGITS:
        raise InputError(f"the number {quoted(word)} has more than {MAX_DIGITS:,} digits.")
    return Fraction(word)


def parse_number(word: str) -> Number:
    """Return the exact value of an integer, a decimal or a fraction.

    >>> parse_number("-0.25"), parse_number("6/3"), parse_number("1e3")
    (Fraction(-1, 4), 2, 1000)
    """
    if len(word) < 19 and word.isascii() and word.removeprefix("-").isdigit():
        return int(word)
    found = _NUMBER.fullmatch(word)
    if not found:
        raise InputError(f"found {quoted(word)} where a number was expected.")
    denominator = _decimal(found[2] or "1")
    if not denominator:
        raise InputError(f"the fraction {quoted(word)} divides by zero.")
    return exact(_decimal(found[1]) / denominator)


@dataclass(frozen=True, slots=True)
class Line:
    """One line of a file, stripped, which knows where it stands."""

    place: str
    position: int
    text: str

    def error(self, cause: str) -> InputError:
        """Return the error that names this line and a cause."""
        return InputError(f"{self.place}, line {self.position}: {cause}")

    def with_text(self, text: str) -> "Line":
        """Return a part of this line, at the same position."""
        return Line(self.place, self.position, text.strip())

    @property
    def words(self) -> list[str]:
        """The words between spaces and semicolons, or between commas if nothing else parts them."""
        text = self.text.replace('"', " ").lstrip(" \t;").rstrip(" \t;,")
        if "," in text and not re.search(r"[^\s,](?:\s+|\s*;\s*)[^\s,]", text):
            text = text.replace(",", " ")
        return text.replace(";", " ").split()

    @property
    def keyword(self) -> str:
        """The first word, in lower case."""
        found = _WORD.search(self.text)
        return found[0].lower() if found else ""

    def number(self, word: str) -> Number:
        """Return the value of a word of this line, which may have a decimal comma."""
        if "," in word and re.fullmatch(r"[+-]?\d+,\d+(?:[eE][+-]?\d+)?", word):
            if re.fullmatch(r"[+-]?[1-9]\d{0,2},\d{3}", word):
                raise self.error(
                    f"the comma in {quoted(word)} may mark decimals or thousands; "
                    f"write {word.replace(',', '.')} or {word.replace(',', '')}."
                )
            word = word.replace(",", ".")
        try:
            return parse_number(word)
        except InputError as error:
            raise self.error(str(error)) from None

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Name this line in any input error of the enclosed work that names none."""
        try:
            yield
        except InputError as error:
            if str(error).startswith(f"{self.place}, line "):
                raise
            raise self.error(str(error)) from None

    def numbers(self) -> list[Number]:
        """Return the line as a row of numbers."""
        return [self.number(word) for word in self.words]

    def integer(self, word: str, what: str, *, least: int = 0, most: int | None = None) -> int:
        """Return the value of a word that must be an integer in a range."""
        value = self.number(word) if is_number(word) else None
        if not isinstance(value, int) or value < least or (most is not None and value > most):
            span = f"of at least {least}" if most is None else f"from {least} to {most:,}"
            raise self.error(f"{what} is {quoted(word)}; expected an integer {span}.")
        return value


def check_decimal_marks(cells: Sequence[tuple[str, Line]]) -> None:
    """Refuse a point beside decimal commas: it may part thousands, as in 1.200."""
    # A comma that may itself part thousands is refused by `number`, which names the right cell.
    if [line.number(cell) for cell, line in cells if "," in cell and is_numeric(cell)]:
        for cell, line in cells:
            if "." in cell:
                raise line.error(
                    f"{quoted(cell)} has a point where others have a decimal comma; use one mark."
                )


def lines_of(text: str, place: str, *, comment: str | None = None) -> Iterator[Line]:
    """Yield the lines that hold something, without what the pattern `comment` matches."""
    remark = re.compile(comment) if comment else None
    for position, raw in enumerate(re.split(r"\r\n?|\n", plain(text)), start=1):
        kept = remark.sub("", raw.strip()) if remark else raw
        if kept.strip(' \t,;"').strip() and not kept.startswith("```"):
            yield Line(place, position, kept.strip())


def _cells(line: Line, delimiter: str) -> list[str]:
    if delimiter in " \t" and all(map(is_number, line.text.split())):
        return line.text.split()
    if re.search(r"[\x00-\x08\x0e-\x1f\x7f]", line.text):
        raise line.error("there is a control character in this row.")
    if line.text.count('"') % 2:
        raise line.error("a quotation mark is never closed; a cell must stay on one line.")
    text = line.text.replace("\t", " ") if delimiter == " " else line.text
    try:
        cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error as error:
        raise line.error(f"{error}.") from None
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def table_of(lines: Sequence[Line]) -> list[tuple[list[str], Line]]:
    """Return a table's rows, split at the mark that most of them have, or else at spaces."""
    bare = [re.sub(r'"[^"]*"', "", line.text) for line in lines]
    marks = Counter(mark for mark in "\t;," for text in bare if mark in text)
    delimiter = max(marks, key=marks.__getitem__, default=" ")
    spaced = sum(
        bool(re.search(r"[^\s,;] +[^\s,;]", text)) and delimiter not in text for text in bare
    )
    if spaced > marks[delimiter] + 1 or (
        spaced > marks[delimiter] and is_number(bare[-1].split(" ")[0])
    ):
        delimiter = " "
    return [(cells, line) for line in lines if (cells := _cells(line, delimiter))]
