"""Install the course into .venv, in the versions of constraints.txt: python tools/install.py [dev]

It does nothing when .venv is up to date. It must start under an old Python, to say so.
With --uv it is several times as quick, but ignores pip's settings and compiles no bytecode.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST = (3, 11)


def version_in_venv():
    """The version of .venv's Python, or None if it has none that can run pip."""
    ask = [str(PYTHON), "-c", "import pip, sys; print(*sys.version_info[:2])"]
    try:
        return tuple(map(int, subprocess.check_output(ask, stderr=subprocess.DEVNULL).split()))
    except (OSError, subprocess.CalledProcessError):
        return None


def make_venv(chosen):
    """Keep a usable .venv, and replace one that is broken or too old."""
    there, here = version_in_venv(), sys.version_info[:2]
    if there and there >= OLDEST and (there == here or not chosen):
        return
    if here < OLDEST:
        sys.exit(
            f"clusterteach needs Python {OLDEST[0]}.{OLDEST[1]} or later, and this is "
            f"{here[0]}.{here[1]}. Name a newer one, as in: make lab PYTHON=python3.13"
        )
    if there and there >= OLDEST:
        sys.exit(
            f".venv was made with Python {there[0]}.{there[1]}. To use {here[0]}.{here[1]} "
            "instead, delete the folder .venv; your notebooks are not in it."
        )
    venv.create(VENV, clear=True, with_pip=True, symlinks=os.name != "nt")


def add(installer, packages):
    command = [str(PYTHON), "-m", *installer, "install", "-c", "constraints.txt", *packages]
    if subprocess.run(command, cwd=ROOT).returncode:
        sys.exit("The installation failed. Mend what pip reports above, and try again.")


def install(dev, with_uv):
    wanted = b"".join((ROOT / name).read_bytes() for name in ("pyproject.toml", "constraints.txt"))
    mark = hashlib.sha256(wanted).hexdigest()
    stamps = [VENV / "installed", VENV / "installed-dev"] if dev else [VENV / "installed"]
    if stamps[-1].exists() and stamps[-1].read_text("utf-8") == mark:
        return
    # An isolated build would fetch the newest build tools, whatever the constraints say.
    build_tools = ["hatchling", "editables"]
    course = ["--no-build-isolation", "-e", ".[dev]" if dev else "."]
    if with_uv:
        add(["pip"], ["uv", *build_tools])
        add(["uv", "--quiet", "pip"], course)
    else:
        add(["pip"], build_tools)
        add(["pip"], course)
    for stamp in stamps:
        stamp.write_text(mark, "utf-8")


if __name__ == "__main__":
    make_venv(chosen="--this-python" in sys.argv)
    install(dev="dev" in sys.argv, with_uv="--uv" in sys.argv)
