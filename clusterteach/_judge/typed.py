"""Text as people type it, whatever the kind of answer. browser/typed.js reads it alike."""

import re
import unicodedata
from collections.abc import Sequence
from typing import Any, TypeVar

import numpy as np

Item = TypeVar("Item")
LETTER = "[a-zß-öø-ɏα-ορ-ω_]"  # Latin or Greek, but not π
HEDGES = "not non never neither nor isnt or either maybe perhaps probably possibly ?"
LABEL = r"(?:\([^()=]*\)|[^,;()\n=])*="  # "S =", "u(Q, R) =", or working such as "16/28 ="


def tidy(text: str) -> str:
    """In lower case, with plain characters, round brackets, and no quotation marks."""
    text = unicodedata.normalize("NFKC", text).lower()
    text = re.sub("[−–—‐‑]", "-", text)
    text = re.sub(r"[\[{]", "(", text)
    text = re.sub(r"[\]}]", ")", text)
    return re.sub("['\"‘’“”`$]", "", text).strip()


def name_of(value: Any) -> str:
    """An object's name as text, in which 3.0 is 3."""
    if isinstance(value, float | np.floating):
        return f"{value:.12g}"
    return str(value)


def split_labels(text: str) -> tuple[str, str]:
    """The values in tidy text such as "a = 2 b: 3", with semicolons between; and its labels."""
    text = re.sub(r"[:≈]|\b(?:is|are)\b(?! the | my )", "=", text)
    # A label begins after a number or an "and", even without a comma.
    start = rf"\band\b|(?<=[0-9%)])\s+(?!log|exp)(?={LETTER})"
    text = re.sub(rf"(?:{start})(?=[^,;\n]*=)", ";", text)
    return re.sub(LABEL, ";", text), " ".join(re.findall(LABEL, text))


def in_named_order(items: list[Item], text: str, names: Sequence[str] | None) -> list[Item]:
    """The items in the order of the names, if the text names each once: "c = 1, a = 2, b = 2"."""
    if not names or len(items) != len(names):
        return items
    words = f" {' '.join(_words(text))} "
    places = []
    for name in names:
        phrase = f" {' '.join(_words(name))} "
        if not re.match(f" {LETTER}", phrase) or words.find(phrase) != words.rfind(phrase):
            return items
        places.append(words.find(phrase))
    if min(places) < 0 or len(set(places)) < len(places):
        return items
    return [items[sorted(places).index(place)] for place in places]


def _words(text: str) -> list[str]:
    return [word for word in re.findall(f"(?:{LETTER}|[0-9])+", tidy(text)) if word != "the"]
