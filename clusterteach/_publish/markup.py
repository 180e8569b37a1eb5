"""Pieces of Markdown and HTML that notebooks, the book and the slides have in common."""

import re
from base64 import b64decode
from hashlib import sha256
from html import escape, unescape
from pathlib import Path
from typing import Any, NamedTuple

from .._core.result import NO_MATHS
from .mathematics import Piece, pieces_of

ASSETS = Path(__file__).with_name("assets")
KERNEL = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
# Its words, page and anchor. One in backticks is an example, and no link.
PAGE_LINK = re.compile(r"(?<!`)\[([^\[\]]+)\]\(([\w-]+)\.md(#[\w-]+)?\)")
ASIDE = "*An aside, which a first reading can skip.*"
# JupyterLab drops a notebook's style sheets, but keeps such styles as these.
TINTS = {
    "right": "border-left: 4px solid #009e73; background-color: rgba(0, 158, 115, 0.13)",
    "wrong": "border-left: 4px solid #d55e00; background-color: rgba(213, 94, 0, 0.13)",
}


def folded(summary: str, body: str, kind: str) -> str:
    """Markdown hidden behind a line to click. It needs no script, so it works everywhere."""
    if "$" in summary or "`" in summary:
        summary = f"\n\n{summary}\n\n"  # blank lines make it Markdown again
    return f'<details class="ct-{kind}"><summary>{summary}</summary>\n\n{body}\n\n</details>'


class Option(NamedTuple):
    label: str
    is_right: bool
    reason: str


def read_quiz(source: str) -> tuple[str, list[Option]]:
    """A question and its options, `- [x] right` or `- [ ] wrong`, each with a reason below it."""
    question, *rest = re.split(r"^- \[([ x])\] ", source, flags=re.MULTILINE)
    options = []
    for tick, text in zip(rest[::2], rest[1::2]):
        label, _, reason = text.partition("\n")
        options.append(Option(label, tick == "x", " ".join(reason.split())))
    return question.strip(), options


def quiz(source: str, *, tinted: bool = False) -> str:
    """The question, and options that each hide their reason."""
    question, options = read_quiz(source)
    if sum(each.is_right for each in options) != 1 or not all(each.reason for each in options):
        raise ValueError(
            f"The self-test {question[:40]!r} needs exactly one option marked [x], and a reason "
            "on the line under each option."
        )
    parts = [question]
    for option in options:
        kind = "right" if option.is_right else "wrong"
        verdict = "Right." if option.is_right else "No."
        reason = f"**{verdict}** {option.reason}"
        if tinted:
            reason = f'<div style="{TINTS[kind]}; padding: 4px 12px">\n\n{reason}\n\n</div>'
        parts.append(folded(option.label, reason, f"option ct-{kind}"))
    return "\n\n".join(parts)


def fenced(text: str, language: str = "text") -> str:
    fence = "```"
    while fence in text:
        fence += "`"
    return f"{fence}{language}\n{text}\n{fence}"


def output_text(output: Any) -> str:
    return (output.get("text") or output.get("data", {}).get("text/plain", "")).rstrip()


def output_markdown(output: Any) -> str:
    """Its Markdown, if it has nothing better to show, as with a practice problem."""
    data = output.get("data", {})
    return "" if "text/html" in data or "image/png" in data else data.get("text/markdown", "")


def save_image(output: Any, folder: Path, name: str) -> tuple[int, int] | None:
    """Write an output's picture, if it has one, and return its size on the page."""
    if "image/png" not in output.get("data", {}):
        return None
    png = b64decode(output.data["image/png"])
    (folder / name).parent.mkdir(parents=True, exist_ok=True)
    (folder / name).write_bytes(png)
    return int.from_bytes(png[16:20]) // 2, int.from_bytes(png[20:24]) // 2  # drawn at double size


def outputs_html(cell: Any, folder: Path, stem: str, alt: str) -> list[str]:
    """A code cell's outputs as HTML, its pictures saved as folder/figures/stem-i.png.

    `alt` describes them, unless the cell has an `:alt:` of its own.
    """
    alt = plain(str(cell.metadata.get("alt") or alt))
    pieces = []
    for i, output in enumerate(cell.outputs):
        name = f"figures/{stem}-{i}.png"
        if size := save_image(output, folder, name):
            shape = "ct-wide" if size[0] > 1.8 * size[1] else "ct-narrow"
            html = f'<img class="{shape}" src="{name}" width="{size[0]}" alt="{escape(alt)}">'
        else:
            html = (
                output.get("data", {}).get("text/html")
                or f"<pre>{escape(output_text(output))}</pre>"
            )
        pieces.append(f'<div class="ct-output {NO_MATHS}">{without_empty_headers(html)}</div>')
    return pieces


def without_empty_headers(html: str) -> str:
    """For screen readers: empty headers become plain cells, and a bare formula gets its letters."""

    def spelt(header: re.Match[str]) -> str:
        letters = " ".join(re.findall(r"[^\W_]+", unescape(header[2])))
        return f'{header[1]}<span class="visually-hidden">{letters}</span></th>'

    html = re.sub(r'(<th\b[^>]*><span class="math[^>]*>([^<]*)</span>)</th>', spelt, html)
    return re.sub(r"<th\b([^>]*)>(?:\s|&nbsp;|</?p>)*</th>", r"<td\1></td>", html)


def last_sentence(text: str) -> str:
    paragraph = " ".join(text.strip().split("\n\n")[-1].split())
    return plain(re.split(r"(?<=[.?!]) (?=[A-Z])", paragraph)[-1])


def plain(markdown: str) -> str:
    """Markdown and TeX as words, for where neither is rendered."""

    def spoken(piece: Piece) -> str:
        if piece.kind not in ("inline", "displayed"):
            return piece.text.replace(r"\$", "$")
        tex = re.sub(r"\\[dt]?frac\{([^{}]*)\}\{([^{}]*)\}", r"(\1)/(\2)", piece.text)
        tex = re.sub(r"\\(text|math\w+|operatorname|left|right|var(?=[a-z]))|[{}]", "", tex)
        return re.sub(r"\\[,;!]?|_", " ", tex).strip()

    text = re.sub(r"!?\[([^\]]*)\]\([^)]*\)", r"\1", markdown)
    text = "".join(map(spoken, pieces_of(text)))
    return " ".join(re.sub(r"[*`]|^#+ ", "", text).split())


def as_text(text: str, kind: str) -> str:
    """A paragraph in which neither Markdown nor MathJax finds anything to read."""
    safe = re.sub(r"[$\\]", lambda sign: f"<span>&#{ord(sign[0])};</span>", escape(text))
    return f'<p class="ct-{kind}">{" ".join(safe.split())}</p>'


def mark(text: str) -> str:
    """A short name for a text, the same however its lines are broken."""
    return sha256(" ".join(text.split()).encode()).hexdigest()[:10]
