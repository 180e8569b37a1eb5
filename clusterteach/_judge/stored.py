"""Keys as JSON data, and those that come with the package: a file a chapter, in compiled/.

A file holds its `version`, a digest of its `source`, the chapter's `keys`, and the `retired` keys
of exercises that are gone, which old notebooks still ask for.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np

from .function import record, replay
from .key import NamedKey
from .kinds import Function, Key, Letters, Numbers, Partition, Words
from .words import as_words

VERSION = 1
FOLDER = Path(__file__).with_name("compiled")
KeyData = dict[str, Any]


def browser_script() -> str:
    """JavaScript that judges the same data. It gives the page `ctJudge`, and no other name."""
    folder = Path(__file__).with_name("browser")
    names = ["common", "typed", "arithmetic", "numbers", "partition", "words", "key"]
    code = "".join((folder / f"{name}.js").read_text("utf-8") for name in names)
    return f"(() => {{\n{code}}})();\n"


def to_data(key: Key) -> KeyData:
    """The key in plain lists, numbers and strings. ValueError if it would mislead a student."""
    data = as_data(key)
    stored = from_data(data)
    if not (feedback := stored.judge(stored.answer)):
        raise ValueError(f"it refuses its own answer: {feedback}")
    targets = {"the answer": stored.answer}
    targets |= {f"the slip {slip!r}": value for slip, value in stored.slips.items()}
    for slip, value in stored.slips.items():
        for rival, target in targets.items():
            if rival != f"the slip {slip!r}" and stored._confuses(value, target):
                remedy = "inputs" if isinstance(key, Function) else "numbers in the question"
                raise ValueError(
                    f"the slip {slip!r} gives the same as {rival}, so nobody could tell them "
                    f"apart. Choose other {remedy}, or drop the slip."
                )
    return data


def as_data(key: Key) -> KeyData:
    """As `to_data`, but slips may coincide, as they do now and then in a generated problem."""
    if type(key) not in (Numbers, Partition, Words, Letters, Function):
        raise ValueError("it must be a ct.keys.Numbers, Partition, Words or Function.")
    if not hasattr(key.slips, "items") or not all(isinstance(s, str) and s for s in key.slips):
        raise ValueError('its slips must be a dict, as in {"What went wrong.": wrong_answer}.')
    if isinstance(key, Function):
        return {"kind": "Function"} | record(key)
    data = {"kind": type(key).__name__, "answer": _plain(key, key.answer)}
    if isinstance(key, Numbers):
        data["whole"] = np.asarray(key.answer).dtype.kind in "iu"  # JavaScript reads 2.0 as 2
        data["within"] = None if key.within is None else float(key.within)
        data |= {"any_order": bool(key.any_order), "any_sign": bool(key.any_sign)}
        if key.within is not None and not 0 < key.within < np.inf:
            raise ValueError("within must be a positive number.")
        if key.units:
            data["units"] = [key.units] if isinstance(key.units, str) else list(key.units)
    if isinstance(key, Words):
        data["any_order"] = isinstance(key.answer, set)
        if key.synonyms:
            data["synonyms"] = {word: as_words(others) for word, others in key.synonyms.items()}
            if not {*as_words(list(key.synonyms))} <= {*as_words(key.answer)}:
                raise ValueError("its synonyms must be listed under words of the answer.")
    if isinstance(key, NamedKey) and key.names is not None:
        data["names"] = key.names
        entries = len(np.atleast_1d(data["answer"]))
        if not len({name.lower() for name in key.names}) == len(key.names) == entries:
            raise ValueError(f"it needs {entries} different names, one for each entry or row.")
    data["slips"] = {slip: _plain(key, wrong) for slip, wrong in key.slips.items()}
    return data


def from_data(data: KeyData) -> Key:
    answer, slips, names = data["answer"], data["slips"], data.get("names")
    if data["kind"] == "Function":
        return replay(data)
    if data["kind"] == "Numbers":
        answer = np.asarray(answer, dtype=int if data["whole"] else float)
        options = (data[name] for name in ("within", "any_order", "any_sign"))
        return Numbers(answer, slips, *options, names=names, units=data.get("units", ()))
    if data["kind"] == "Words":
        answer = set(answer) if data["any_order"] else answer
        return Words(answer, slips, names=names, synonyms=data.get("synonyms", {}))
    if data["kind"] == "Letters":
        return Letters(answer, slips)
    return Partition(answer, slips, names=names)


def read_json(text: str | bytes) -> dict[str, Any]:
    content: dict[str, Any] = json.loads(text)
    if content["version"] > VERSION:
        raise ValueError("These keys were written by a newer clusterteach. Update yours.")
    return content


@cache
def packaged() -> dict[str, KeyData]:
    """Every key of the course, by name. A chapter's current key wins over a retired one."""
    files = [read_json(path.read_bytes()) for path in sorted(FOLDER.glob("*.json"))]
    keys: dict[str, KeyData] = {}
    for part in ("retired", "keys"):
        for file in files:
            keys |= file[part]
    return keys


def _plain(key: Key, value: Any) -> Any:
    if isinstance(key, Words):
        if isinstance(value, str) or not np.iterable(value):
            return str(value)
        words = [str(word) for word in value]
        return sorted(words) if isinstance(value, set) else words
    array = np.asarray(value)
    if isinstance(key, Numbers) and (array.dtype.kind not in "iuf" or not np.isfinite(array).all()):
        raise ValueError(f"its answer and slips must be finite numbers, not {value!r}.")
    if isinstance(key, Partition) and array.ndim != 1:
        raise ValueError("its answer and slips must be lists of labels, such as fit.labels.")
    return array.tolist()
