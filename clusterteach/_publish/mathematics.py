r"""The one rule for what is mathematics in a chapter's text.

A formula stands between `\(` and `\)`, `\[` and `\]`, `$$` and `$$`, or `$` and `$`. Since `$` is
also money and `\[` also a bracket, those two must pass `_is_formula`. `settle` rewrites a text so
that the book, the decks, the sheets and Moodle, which have different parsers, cannot disagree.
"""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from markdown_it import MarkdownIt

TEX_SIGN = re.compile(r"[\\_^=+<>]")
WITHIN = r"(?:\\.|(?!\n\s*\n)[^\\$`])+?"  # a formula in a sentence ends in its paragraph
PIECE = re.compile(
    r"(?P<ticks>`+)(?:(?!\n\s*\n).)*?(?P=ticks)|\]\([^\s)]*\)|<(?:https?:|\w+ \w+=)[^>]*>"
    r"|\$\$(?P<displayed>.+?)\$\$"
    rf"|\\\[(?P<brackets>{WITHIN})\\\]"
    rf"|\\\((?P<parentheses>{WITHIN})\\\)"
    rf"|\$(?P<dollars>{WITHIN})\$"
    r"|\\\W|\$",
    re.DOTALL,
)
_BLOCKS = MarkdownIt("commonmark").disable("inline")


class Piece(NamedTuple):
    kind: str  # "text", "dollar" (the sign itself), "inline" or "displayed"
    text: str  # of a formula, without its delimiters


def settle(markdown: str) -> str:
    """The text with each formula as `$x$` or `$$x$$`, and a backslash before every other `$`."""
    return "".join(map(_written, pieces_of(markdown)))


def for_jupyter(settled: str) -> str:
    """JupyterLab pairs even dollar signs that have a backslash, unless an element parts them."""
    parts = map(_written, pieces_of(settled))
    return "".join("<span>&#36;</span>" if part == r"\$" else part for part in parts)


def formulas_in(markdown: str) -> list[str]:
    return [text.strip() for kind, text in pieces_of(markdown) if kind in ("inline", "displayed")]


def unclosed_in(markdown: str) -> list[str]:
    """The beginning of each formula that lacks its closing sign, or a brace."""
    pieces = [piece for piece in pieces_of(markdown) if piece.text]
    found = []
    for (kind, sign), (_, after) in pairwise(pieces):
        if sign == r"\(" or (kind == "dollar" and re.match(r"\\|[A-Za-z](?![A-Za-z])", after)):
            found.append(sign + after.split("\n")[0][:20].rstrip())
    for tex in formulas_in(markdown):
        grouping = re.sub(r"\\.", "", tex)
        if grouping.count("{") != grouping.count("}"):
            found.append(tex.split("\n")[0][:20])
    return found


def pieces_of(markdown: str) -> Iterator[Piece]:
    """The text, cut before and after each formula and dollar sign. Code and HTML are text."""
    lines = re.split(r"(?<=\n)", markdown)
    done = 0
    for token in _BLOCKS.parse(markdown):
        if token.type in ("fence", "code_block", "html_block") and token.map:
            start, end = token.map
            yield from _in_prose("".join(lines[done:start]))
            yield Piece("text", "".join(lines[start:end]))
            done = end
    yield from _in_prose("".join(lines[done:]))


def _in_prose(prose: str) -> Iterator[Piece]:
    done = 0
    while found := PIECE.search(prose, done):
        yield Piece("text", prose[done : found.start()])
        done = found.end()
        if _is_formula(found):
            inline = found["dollars"] or found["parentheses"]
            displayed = found["displayed"] or found["brackets"]
            yield Piece("inline", inline) if inline else Piece("displayed", displayed)
        elif found[0].startswith("$"):
            yield Piece("dollar", "$")
            done = found.start() + 1  # the second sign may open a formula
        elif found["brackets"]:
            yield Piece("text", r"\[")
            done = found.start() + 2
        else:
            yield Piece("text", found[0])
    yield Piece("text", prose[done:])


def _is_formula(found: re.Match[str]) -> bool:
    before, after = found.string[: found.start()], found.string[found.end() :]
    if tex := found["brackets"]:  # but not "see \[1\]"
        return bool(TEX_SIGN.search(tex)) or before[-1:] in ("", "\n")
    if tex := found["dollars"]:
        return not _is_money(tex, after)
    return bool((found["displayed"] or found["parentheses"] or "").strip())


def _is_money(between: str, after: str) -> bool:
    """Whether two dollar signs, with these texts between and after them, enclose no formula."""
    is_amount = bool(re.match(r"\s*\d", between))
    if is_amount and after[:1].isdigit():  # $3 and $2
        return True
    if re.search(r"[\s(]$", between) and re.match(r"[\w\\]", after):  # $3 for $n$
        return True
    if between.isspace() or r"\(" in between:
        return True
    has_words = bool(re.search(r"(^|\s)[^\W\d]{2,}[,.]?\s", between))
    is_prose = has_words and (is_amount or not TEX_SIGN.search(between))
    return is_prose and between != between.strip()  # 3 $ or 2 $


def _written(piece: Piece) -> str:
    if piece.kind == "inline":
        return f"${_unbroken(piece.text).strip()}$"
    if piece.kind == "displayed":
        return f"$${_unbroken(piece.text)}$$"
    return r"\$" if piece.kind == "dollar" else piece.text


def _unbroken(tex: str) -> str:
    """Without the line breaks at which Markdown would see a new paragraph, list or heading."""
    tex = re.sub(r"\n\s*\n", "\n", tex)
    return re.sub(r"\n(?=\s*([-+*=#]|\d+[.)])\s)", " ", tex)
