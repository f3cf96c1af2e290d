"""A document as Markdown, with its pictures as SVG files in a folder beside it."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote

from facetlab.errors import InputError
from facetlab.files import write_atomically
from facetlab.reports import document as parts
from facetlab.reports.pictures.scene import Scene
from facetlab.reports.pictures.svg import to_svg
from facetlab.reports.typeset import TypesetRow, one_line

_ENTITIES = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}


def escaped(text: object) -> str:
    """Return text as one line that Markdown shows as it is, also inside a table."""
    line = re.sub(r"[\\`*_\[\]|$~]", r"\\\g<0>", " ".join(one_line(text).split()))
    return re.sub(r"[<>&]", lambda found: _ENTITIES[found[0]], line)


def _math(latex: str) -> str:
    # Bars would end a table's cell, and angle brackets might be taken for HTML.
    for sign, name in (("\\|", "Vert"), ("|", "vert"), ("<", "lt"), (">", "gt"), ("`", "prime")):
        latex = latex.replace(sign, f"\\{name} ")
    return f"$`{' '.join(latex.split())}`$"


def _relation(relation: TypesetRow) -> str:
    """Return a row typeset, or as text if a label needs escapes that only real LaTeX knows."""
    latex = relation.latex()
    plain = not re.search(r"\\(?!le |ge |text(it)?\{\w+\})", latex)
    return _math(latex) if plain else escaped(relation.text())


def _cell(cell: parts.Cell) -> str:
    if isinstance(cell, parts.Formula) and cell.latex:
        return _math(cell.latex)
    text = escaped(parts.cell_text(cell))
    return f"[{text}]({quote(cell.target)})" if isinstance(cell, parts.Link) else text


def markdown_table(
    header: Sequence[str], rows: Iterable[Sequence[object]], numeric: Sequence[bool] = ()
) -> str:
    """Return a table of cells that are already escaped, with the `numeric` columns flush right."""
    rule = ["---:" if right else "---" for right in numeric or [False] * len(header)]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in (header, rule, *rows))


class _MarkdownWriter:
    def __init__(self, folder: str) -> None:
        self._folder = folder
        self.pictures: dict[str, Scene] = {}

    def _image(self, name: str, scene: Scene, text: str) -> str:
        self.pictures[f"{name}.svg"] = scene
        return f"![{escaped(text)}]({quote(f'{self._folder}/{name}.svg')})"

    def _card(self, card: parts.Card) -> list[str]:
        lines = [f"**{escaped(card.title)}**" + (f" ({escaped(card.aside)})" if card.aside else "")]
        lines += [_relation(card.relation)] if card.relation else []
        lines += [f"Family: {_cell(card.formula)}"] if card.formula else []
        lines += [escaped(f"{label}: {text}") for label, text in card.plain_lines]
        lines += [f"*{escaped(line)}*" for line in card.account[:1]]
        lines += ["&emsp;" * line.startswith(" ") + escaped(line) for line in card.account[1:]]
        return [self._image(card.name, card.scene, card.title), " <br> ".join(lines)]

    def paragraphs(self, block: parts.Block) -> Iterator[str]:
        match block:
            case parts.Heading(text):
                yield f"## {escaped(text)}"
            case parts.Paragraph(text, warning):
                yield "> " * warning + escaped(text)
            case parts.Table(rows):
                header, *body = ([_cell(cell) for cell in row] for row in rows)
                yield markdown_table(header, body, block.numeric)
            case parts.Figures(scenes):
                yield " ".join(self._image(name, s, s.title) for name, s in scenes.items())
            case parts.Relations(relations):
                yield from map(_relation, relations)
            case parts.Gallery():
                yield markdown_table(["Picture", "Description"], map(self._card, block.flat()))


def write(document: parts.Document, path: Path) -> list[Path]:
    """Write ``NAME.md``, and its pictures into ``NAME-pictures``. Return the files."""
    folder = path.with_name(f"{path.stem}-pictures")
    writer = _MarkdownWriter(folder.name)
    paragraphs = [
        f"# {escaped(document.title)}",
        escaped(document.subtitle),
        *(text for block in document.blocks for text in writer.paragraphs(block)),
        f"<!-- facetlab report, version {parts.REPORT_VERSION} -->",
    ]
    if writer.pictures:
        try:
            folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    for name, scene in writer.pictures.items():
        write_atomically(folder / name, to_svg(scene) + "\n")
    write_atomically(path, "\n\n".join(paragraphs) + "\n")
    for stale in folder.glob("orbit-*.svg"):
        if stale.name not in writer.pictures and re.fullmatch(r"orbit-\d+", stale.stem):
            with suppress(OSError):
                stale.unlink()
    return [path, *(folder / name for name in writer.pictures)]
