"""Markdown with mathematics to PDF, through pandoc and Typst. No TeX is needed."""

import json
import re
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from threading import Lock

import pypandoc
import typst

from .chapter import relink
from .markup import ASSETS
from .own import Course
from .passages import Picture, blocks, take_pictures

BETWEEN = "// clusterteach: the next text"
DISPLAYED = re.compile(r"\$\$|!\[")
THOUSANDS = re.compile(r"\d+(\{,\}\d+)+(\.\d+)?")

_finding_pandoc = Lock()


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


def convert(texts: Sequence[str]) -> list[Body]:
    """Markdown as Typst. Pandoc is slow to start, so it gets all the texts at once."""
    taken = [take_pictures(_with_lead_ins(relink(text, (), "")), _picture) for text in texts]
    markdown = f"\n\n{raw(BETWEEN)}\n\n".join(text for text, _ in taken)
    with _finding_pandoc:  # while one thread looks for the newest, another would take an old one
        pypandoc.get_pandoc_path()
    try:
        code = pypandoc.convert_text(
            _for_pandoc(markdown),
            "typst",
            format="commonmark+tex_math_dollars+pipe_tables+raw_attribute+smart",
            extra_args=["--fail-if-warnings", "--wrap=none"],
            verify_format=False,
        )
    except RuntimeError as error:
        raise ValueError(f"A sheet could not be typeset: {error}") from None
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
            return bytes(typst.compile(Path(folder, "sheet.typ"), sys_inputs=inputs))
        except typst.TypstError as error:
            raise ValueError(f"The sheet {title!r} could not be typeset: {error}") from None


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


def _for_pandoc(markdown: str) -> str:
    """Rewrite the TeX that pandoc would space wrongly: absolute values, and 2{,}500."""
    markdown = markdown.replace(r"\lvert", r"\left\vert").replace(r"\rvert", r"\right\vert")
    return THOUSANDS.sub(lambda number: rf"\text{{{number[0].replace('{,}', ',')}}}", markdown)


def _with_lead_ins(markdown: str) -> str:
    """Tie a table, a picture, a formula or code to the paragraph before it."""
    parts = []
    for (kind, text), (next_kind, next_text) in pairwise([*blocks(markdown), ("", "")]):
        code = next_kind == "fence" and not next_text.startswith("```{=typst}")
        if kind == "paragraph" and (code or next_kind == "table" or DISPLAYED.match(next_text)):
            parts += [raw("#block(sticky: true, width: 100%)["), text, raw("]")]
        else:
            parts.append(text)
    return "\n\n".join(parts)


def _picture(picture: Picture) -> str:
    alt = re.sub(r'[\s`"\\|]+', " ", picture.alt)
    return inline(f'#picture("{picture.name}", "{alt}", {picture.width or "auto"});')
