"""Move a finished build into the user's folder, whole or not at all, replacing only our files."""

import json
import os
import shutil
from collections.abc import Collection
from hashlib import sha256
from pathlib import Path
from typing import Any

from .._core.arguments import listed
from .._files.writing import write_whole

# {"format": 2, "files": {path: SHA-256}, "solutions": [source, ...] or "all", "book": edition}.
# While a delivery runs, its files are under "coming". Format 1 has no "solutions" and no "book".
FORMAT = 2
RECORD = ".clusterteach-build.json"
WORKSHOP = ".clusterteach-delivery"  # holds the new files and the old while they change places


def read_record(out: Path) -> dict[str, Any]:
    if out.exists() and not out.is_dir():
        raise ValueError(f"{out} is a file. Give a folder to write into.")
    if not (out / RECORD).exists():
        return {"files": {}}
    try:
        record: dict[str, Any] = json.loads((out / RECORD).read_bytes())
        is_newer = record["format"] > FORMAT
        is_whole = isinstance(record["files"] | record.get("coming", {}), dict)
    except (ValueError, KeyError, TypeError):
        is_newer = is_whole = False
    if is_newer:
        raise ValueError(f"A newer clusterteach built {out}. Upgrade, or choose another folder.")
    if not is_whole:
        raise ValueError(f"{out / RECORD} is damaged. Build into a new folder.")
    return record


def built_before(out: Path) -> dict[str, str]:
    """The files of earlier builds that are still in `out`, as they were written."""
    record, present = read_record(out), files_in(out)
    ours = [*record["files"].items(), *record.get("coming", {}).items()]
    return {name: mark for name, mark in ours if name in present and _hash(out / name) == mark}


def files_in(folder: Path) -> set[str]:
    names = {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
    return {name for name in names if not name.startswith(WORKSHOP)}


def deliver(staged: Path, out: Path, keep: Collection[str] = (), **facts: Any) -> None:
    """Copy `staged` into `out`, and remove the files of earlier builds that are not in `keep`.

    The record gains the `facts`, and keeps its others.
    """
    before = built_before(out)
    new = {name: _hash(staged / name) for name in files_in(staged)}
    changed = [name for name in sorted(new) if _hash(out / name) != new[name]]
    if foreign := [name for name in changed if name not in before and (out / name).exists()]:
        raise ValueError(
            f"{out} holds files that clusterteach did not write, or that were edited since: "
            f"{listed(foreign)}. Nothing was changed. Move them away, or choose another folder."
        )
    out.mkdir(parents=True, exist_ok=True)
    record = read_record(out)
    _write(out, record | {"files": before, "coming": new})  # so a power cut loses none of ours
    exchange(staged, out, changed, sorted(before.keys() - new.keys() - set(keep)))
    files = {name: before[name] for name in keep if name in before} | new
    _write(out, record | facts | {"files": files, "coming": {}})


def exchange(staged: Path, out: Path, new: Collection[str], gone: Collection[str] = ()) -> None:
    """Bring the `new` files into `out` and remove those that are `gone`; on failure, undo it."""
    workshop = out / WORKSHOP
    shutil.rmtree(workshop, ignore_errors=True)
    moves = [(out / n, workshop / "old" / n) for n in [*gone, *new] if (out / n).exists()]
    moves += [(workshop / "new" / name, out / name) for name in new]
    done = []
    try:
        for name in new:  # onto the same disk first, where a rename cannot be half done
            (workshop / "new" / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(staged / name, workshop / "new" / name)
        for source, target in moves:
            target.parent.mkdir(parents=True, exist_ok=True)
            os.replace(source, target)
            done.append((source, target))
    except BaseException as error:
        for source, target in reversed(done):
            os.replace(target, source)
        if isinstance(error, OSError):
            raise ValueError(
                f"{out} could not be written, and is as it was: {error}. If another program has "
                "that file open, close it and try again."
            ) from None
        raise
    finally:
        shutil.rmtree(workshop, ignore_errors=True)


def _write(out: Path, record: dict[str, Any]) -> None:
    write_whole(out / RECORD, json.dumps(record | {"format": FORMAT}, sort_keys=True).encode())


def _hash(path: Path) -> str:
    return sha256(path.read_bytes()).hexdigest() if path.is_file() else ""
