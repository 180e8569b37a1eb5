"""Markdown with mathematics to PDF, through pandoc and Typst. No TeX is needed."""

import json
import re
import textwrap
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import typst

from .chapter import Chapter, relink
from .markup import ASSETS
from .own import Course
from .pandoc import located, to_typst
from .passages import Picture, blocks, take_pictures

BETWEEN = "// clusterteach: the next text"
DISPLAYED = re.compile(r"\$\$|!\[")
CODE_WIDTH = 100  # the letters that sheet.typ fits on a line


@dataclass(frozen=True)
class Body:
    code: str  # Typst
    pictures: dict[str, bytes]


@dataclass(frozen=True)
class Top:
    """What stands under the title of one copy of a sheet. All of it is plain text."""

    subtitle: str
    name: str | None = None  # "" is a line to write on
    instructions: str = ""


def convert(texts: Sequence[str], chapters: Sequence[Chapter] = ()) -> list[Body]:
    """Markdown as Typst. Pandoc is slow to start, so it gets all the texts at once.

    A mistake in a formula is looked for in the `chapters`, which the texts come from.
    """
    taken = [take_pictures(_for_paper(relink(text, (), "")), _picture) for text in texts]
    markdown = f"\n\n{raw(BETWEEN)}\n\n".join(text for text, _ in taken)
    code, faults = to_typst(markdown)
    if faults:
        found = located(faults, chapters) or faults.values()
        raise ValueError("\n".join(["A sheet could not be typeset.", *found]))
    return [Body(piece, pictures) for piece, (_, pictures) in zip(code.split(BETWEEN), taken)]


def typeset(
    copies: Sequence[tuple[Top, Body]], title: str, course: Course, *, solutions: bool
) -> bytes:
    """One PDF. If it holds several copies, each starts on a new leaf."""
    source = (ASSETS / "sheet.typ").read_text("utf-8")
    source += "".join(f"#sheet({i})[\n{body.code}\n]\n" for i, (_, body) in enumerate(copies))
    files = {name: picture for _, body in copies for name, picture in body.pictures.items()}
    files["sheet.typ"] = source.encode()
    logo = None
    if course.logo:
        logo = f"logo{course.logo.suffix.lower()}"
        files[logo] = course.logo.read_bytes()
    data = {
        "title": title,
        "course": "\n".join(filter(None, [course.title, course.byline])),
        "logo": logo,
        "solutions": solutions,
        "copies": [asdict(top) for top, _ in copies],
    }
    with TemporaryDirectory() as folder:
        for name, content in files.items():
            Path(folder, name).write_bytes(content)
        try:
            inputs = {"data": json.dumps(data)}
            sheet = Path(folder, "sheet.typ")
            return bytes(typst.compile(sheet, font_paths=_fonts(), sys_inputs=inputs))
        except typst.TypstError as error:
            raise ValueError(f"The sheet {title!r} could not be typeset: {error}") from None


@cache
def _fonts() -> typst.Fonts:
    return typst.Fonts()


def unprintable(names: Sequence[str]) -> list[str]:
    """The names with a letter that no font on this computer has."""

    def printable(text: str) -> bool:
        source = b"#set document(date: datetime.today())\n#sys.inputs.text"
        try:  # an ordinary PDF would show empty boxes; the standard for archives forbids them
            typst.compile(source, sys_inputs={"text": text}, pdf_standards=["a-2b"])
        except typst.TypstError:
            return False
        return True

    foreign = [name for name in names if not name.isascii()]
    if not foreign or printable(" ".join(foreign)):
        return []
    return [name for name in foreign if not printable(name)]


def raw(code: str) -> str:
    """Typst code of our own, inside the Markdown."""
    return f"```{{=typst}}\n{code}\n```"


def inline(code: str) -> str:
    return f"`{code}`{{=typst}}"


def _for_paper(markdown: str) -> str:
    """Wrap long code, and tie a table, a picture, a formula or code to the paragraph before it."""
    parts = []
    for (kind, text), (next_kind, next_text) in pairwise([*blocks(markdown), ("", "")]):
        shows = _is_code(next_kind, next_text) or next_kind == "table" or DISPLAYED.match(next_text)
        if kind == "paragraph" and shows:
            parts += [raw("#block(sticky: true, width: 100%)["), text, raw("]")]
        elif _is_code(kind, text):
            parts.append("\n".join(map(_wrapped, text.split("\n"))))
        else:
            parts.append(text)
    return "\n\n".join(parts)


def _is_code(kind: str, text: str) -> bool:
    return kind == "fence" and not text.startswith("```{=typst}")


def _wrapped(line: str) -> str:
    """In Python a line break has a meaning, so one that only the page needs gets a mark."""
    if len(line) <= CODE_WIDTH:
        return line
    return textwrap.fill(line, CODE_WIDTH, subsequent_indent="    ↪ ", break_on_hyphens=False)


def _picture(picture: Picture) -> str:
    alt = re.sub(r'[\s`"\\|]+', " ", picture.alt)
    return inline(f'#picture("{picture.name}", "{alt}", {picture.width or "auto"});')
