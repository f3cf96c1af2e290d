"""A drafted proof as the papers write theirs: in plain text, and in LaTeX with small figures."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from facetlab.core import notation
from facetlab.core.family import Member
from facetlab.core.kinds import Element, Subset
from facetlab.core.structure import Relation
from facetlab.core.variables import elements
from facetlab.core.witness import elements_in
from facetlab.evidence.drafting import Draft, ProofStep
from facetlab.geometry.points import Point
from facetlab.geometry.rows import Number
from facetlab.reports.pictures.drawing import draw
from facetlab.reports.pictures.scene import framed
from facetlab.reports.pictures.tikz import to_tikz
from facetlab.reports.solution_files import point_marks
from facetlab.reports.terminal import witness_text
from facetlab.reports.typeset import TypesetRow, latex_text
from facetlab.reports.writers.latex import standalone
from facetlab.wording import count

_LETTERS = "uvwstpqrmnghjk"
_MOST_SPELT_OUT = 12


@dataclass(frozen=True)
class _Style:
    """How mathematics and users' text are set."""

    math: Callable[[str], str]
    word: Callable[[str], str]
    variable: Callable[[str, Sequence[str]], str]
    signs: Mapping[str, str]


def _latex_word(text: str) -> str:
    return text if re.fullmatch(r"[A-Za-z]|[0-9]+", text) else rf"\text{{{latex_text(text)}}}"


_TEXT = _Style(
    str,
    str,
    lambda symbol, below: f"{symbol}[{','.join(below)}]" if below else symbol,
    {"alpha": "α({})", "in": "∈", "sum": "α·x = β", "lambda": "λ", "mu": "μ{}"},
)
_LATEX = _Style(
    "${}$".format,
    _latex_word,
    lambda symbol, below: symbol + (f"_{{{','.join(below)}}}" if below else ""),
    {
        "alpha": r"\alpha({})",
        "in": r"\in",
        "sum": r"\alpha \cdot x = \beta",
        "lambda": r"\lambda",
        "mu": r"\mu_{{{}}}",
    },
)


def _roles(member: Member) -> dict[tuple[str, int], list[str]]:
    """Return, for each element in a witness, the keys that it stands under."""
    structure = member.instance.structure
    found: dict[tuple[str, int], list[str]] = {}
    for key, shape in member.family.shape.items():
        for name, index in elements_in(shape, member.numbered_witness[key]):
            own = [(name, index)]
            if isinstance(part := structure.part(name), Relation):
                entry = structure.tuples[name][index]
                own = list(zip(part.sets_of(entry), entry, strict=True))
            for element in own:
                keys = found.setdefault(element, [])
                keys += [key] * (key not in keys)
    return found


class _DraftWriter:
    """The sentences of one draft in one style."""

    def __init__(self, draft: Draft, style: _Style) -> None:
        self._draft, self._style, self._instance = draft, style, draft.check.instance
        facet = draft.check.facet
        members = (*facet.families, *facet.added_families) if facet else ()
        self.member: Member | None = next((m for m in members if not m.family.trivial), None)
        self._roles = _roles(self.member) if self.member else {}

    def _variable(self, column: int, names: Mapping[tuple[str, int], str]) -> str:
        instance, word = self._instance, self._style.word
        variable = instance.variables[column]
        if not variable.symbol:
            return word(instance.variable_names[column])
        labels = instance.structure.sets
        below = [
            names.get(e) or labels[e[0]].names[e[1]] for e in elements(variable, instance.structure)
        ]
        return self._style.variable(word(variable.symbol), list(map(word, below)))

    def _named(self, columns: Sequence[int]) -> tuple[dict[tuple[str, int], str], str]:
        """Return a name by its role for each element of some variables, and a sentence on them."""
        instance, style = self._instance, self._style
        found = (e for j in columns for e in elements(instance.variables[j], instance.structure))
        sizes = [key for keys in self._roles.values() for key in keys]
        taken = {*sizes, *instance.parameters, *(v.symbol for v in instance.variables)}
        letters, own = [c for c in _LETTERS if c not in taken], list(dict.fromkeys(found))
        if not self._roles or len(own) > len(letters):
            return {}, ""
        names: dict[tuple[str, int], str] = {}
        alike: dict[tuple[str, ...], list[tuple[str, int]]] = {}
        for element in own:
            keys = self._roles.get(element, [])
            alone = (k for k in keys if len(k) == 1 and k.islower() and sizes.count(k) == 1)
            if (name := next(alone, None)) is None:
                alike.setdefault(tuple(dict.fromkeys(keys)), []).append(element)
            names[element] = name or letters.pop(0)
        phrases = []
        for roles, members in alike.items():
            who = ", ".join(names[element] for element in members)
            labels = (instance.structure.sets[name].names[index] for name, index in members)
            where = " and ".join(self._standing(who, key) for key in roles)
            where = where or f"{style.math(who)} outside the witness"
            phrases.append(f"{where} (here {style.math(', '.join(map(style.word, labels)))})")
        return names, f"Take {' and '.join(phrases)}. " if phrases else ""

    def _standing(self, who: str, key: str) -> str:
        """Return the words that some elements stand under a key of the witness."""
        style, shape = self._style, self.member.family.shape[key] if self.member else None
        if isinstance(shape, Element | Subset) and shape.over in self._instance.structure.sets:
            shape = "node" if isinstance(shape, Element) else "nodes"
        if shape == "nodes":
            return style.math(f"{who} {style.signs['in']} {style.word(key)}")
        word = "as" if shape == "node" else "in"
        return f"{style.math(who)} {word} {style.math(style.word(key))}"

    def _sum(self, terms: Sequence[tuple[Number, str]]) -> str:
        parts = (
            f"{'+' if a > 0 else '-'} {'' if abs(a) == 1 else f'{abs(a)} '}{name}"
            for a, name in terms
        )
        return " ".join(parts).removeprefix("+ ") or "0"

    def step(self, step: ProofStep) -> str:
        """Return what two solutions show."""
        style, columns = self._style, [j for j, a in enumerate(step.relation) if a]
        names, take = self._named(columns)
        shown = {j: self._variable(j, names) for j in columns}
        sides = [
            self._sum(
                [
                    (sign * step.relation[j], style.signs["alpha"].format(shown[j]))
                    for j in columns
                    if sign * step.relation[j] > 0
                ]
            )
            for sign in (1, -1)
        ]
        relation = style.math(" = ".join(sides[::-1] if sides[0] == "0" else sides))
        *first, last = (style.math(name) for name in shown.values())
        differing = f"{', '.join(first)} and {last}" if first else last
        reason = (
            "A tight solution stays one along a ray in"
            if step.is_ray
            else "Two tight solutions differ only in"
        )
        alike = f" By symmetry this gives {step.gain} independent relations." * (step.gain > 1)
        return f"{take}{reason} {differing}, so {relation}.{alike}"

    def pair(self, step: ProofStep) -> list[str]:
        """Return a step's two solutions, or its solution and its ray."""
        return [self.solution(step.first), "along " * step.is_ray + self.solution(step.second)]

    def solution(self, point: Point) -> str:
        """Return a solution's non-zero variables."""
        own = [(a, self._variable(j, {})) for j, a in enumerate(point) if a]
        return (
            ", ".join(self._style.math(name if a == 1 else f"{name} = {a}") for a, name in own)
            or "zero"
        )

    def opening(self, row: str) -> str:
        """Return the claim, and the start of its proof."""
        answer, style = self._draft.check, self._style
        text = f"The inequality {style.math(row)} defines a facet."
        if self.member is not None:
            words = f"It is the {self.member.name} inequality with {witness_text(self.member)}."
            text += " " + (latex_text(words) if style is _LATEX else words)
        checked = "exactly" if answer.certified else "by a floating-point solver, not certified"
        return (
            f"{text}\n\nProof. It is valid (checked {checked}), and some solution is not tight. "
            f"Suppose that every tight solution satisfies {style.math(style.signs['sum'])}."
        )

    def closing(self, equations: Sequence[str]) -> str:
        """Return the conclusion."""
        draft, style = self._draft, self._style
        multiples = [f"{style.math(style.signs['lambda'])} times the inequality"]
        if len(equations) > _MOST_SPELT_OUT // 3:
            multiples.append(f"a combination of the {len(equations)} equations")
        else:
            multiples += [
                f"{style.math(style.signs['mu'].format(i))} times {style.math(equation)}"
                for i, equation in enumerate(equations, start=1)
            ]
        relations = count(sum(step.gain for step in draft.steps), "independent relation")
        used = f", with the symmetries that keep the face (a group of order {draft.order:,})," * (
            draft.order > 1
        )
        width = len(self._instance.variables)
        return (
            f"These steps{used} give {relations} among {width} coefficients. "
            f"So {style.math(style.signs['sum'])} is {', plus '.join(multiples)}, "
            "and the face is a facet."
        )

    def triangle(self) -> Iterator[str]:
        """Yield the other proof, if there is one."""
        rows = self._draft.triangle
        if rows:
            yield (
                f"Alternatively, these {len(rows)} tight solutions are affinely independent, since "
                "each changes a variable that is constant before it."
            )
        for point, j in rows:
            changes = "" if j is None else f" (changes {self._style.math(self._variable(j, {}))})"
            yield self.solution(point) + changes


def draft_text(draft: Draft) -> str:
    """Return a draft for the terminal."""
    writer, answer = _DraftWriter(draft, _TEXT), draft.check
    names = answer.instance.variable_names
    lines = [writer.opening(notation.written(answer.inequality, names)), ""]
    for number, step in enumerate(draft.steps, start=1):
        lines.append(f"{number}. {writer.step(step)}")
        lines += [f"     {line}" for line in writer.pair(step)]
    lines += ["", writer.closing([notation.written(row, names) for row in answer.equations])]
    lines += [f"     {line}" if at else f"\n{line}" for at, line in enumerate(writer.triangle())]
    return "\n".join(lines)


def _fitted(width: str, figure: str) -> str:
    return rf"\begin{{flfit}}{{{width}}}{figure}\end{{flfit}}"


def _small(tikz: str, height: str) -> str:
    return _fitted(r"0.17\linewidth", f"\\resizebox{{!}}{{{height}}}{{%\n{tikz}}}")


def _is_drawn(draft: Draft) -> bool:
    """Say whether a picture of the graph shows all that there is to each step's solutions."""
    instance = draft.check.instance
    kinds = {(variable.sets, variable.symbol) for variable in instance.variables}
    places = [sets for sets, _ in kinds]
    return (
        bool(instance.structure.graph_kind)
        and all(
            own in (("nodes",), ("nodes", "nodes")) and places.count(own) == 1 for own in places
        )
        and all(not step.is_ray and {*step.first, *step.second} <= {0, 1} for step in draft.steps)
    )


def draft_latex(draft: Draft) -> str:
    """Return a draft as a LaTeX article, with each step's solutions drawn, or else listed."""
    writer, answer = _DraftWriter(draft, _LATEX), draft.check
    instance = answer.instance
    height = f"{min(2.2, 15 / max(1, len(draft.steps))):.1f}cm"
    picture = _fitted(
        r"\linewidth", to_tikz(draw(instance, answer.inequality, member=writer.member))
    )
    blocks = [
        r"\begin{minipage}[c]{0.72\linewidth}\raggedright\setlength{\parskip}{6pt}"
        + writer.opening(TypesetRow(instance, answer.inequality).latex())
        + rf"\end{{minipage}}\hfill\parbox[c]{{0.25\linewidth}}{{{picture}}}"
    ]
    for number, step in enumerate(draft.steps, start=1):
        if not _is_drawn(draft):
            pair = r"\\ ".join(writer.pair(step))
            blocks.append(
                rf"{number}. {writer.step(step)}\\ \hspace*{{2em}}\parbox[t]{{0.9\linewidth}}"
                rf"{{\footnotesize\raggedright {pair}}}"
            )
            continue
        scenes = (framed(point_marks(instance, point), "") for point in (step.first, step.second))
        figures = r"\quad".join(_small(to_tikz(scene), height) for scene in scenes)
        blocks.append(
            rf"\parbox[c]{{0.6\linewidth}}{{\raggedright {number}. {writer.step(step)}}}\hfill"
            rf"$\vcenter{{\hbox{{{figures}}}}}$"
        )
    blocks.append(
        writer.closing([TypesetRow(instance, row).latex() for row in answer.equations])
        + r"\hfill$\square$"
    )
    first, *rows = list(writer.triangle()) or [""]
    if rows:
        numbered = "; ".join(f"({number})~{row}" for number, row in enumerate(rows, start=1))
        blocks.append(rf"{first} {{\footnotesize {numbered}.\par}}")
    return standalone("\n\n".join(blocks))
