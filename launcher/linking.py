"""Makes the venv run the source in this folder, as an editable install would.

An editable install needs a build back end from the index, and writes this folder's name into a
`.pth` file in UTF-8. Python 3.11 reads that in the locale's encoding, and then cannot start.
"""

import os
import re
import shlex
import sys
import tomllib
import zipfile
from pathlib import Path
from typing import Any

from launcher import ROOT, tools

PTH = "megablock-checkout.pth"
_SITE_PACKAGES = "Lib/site-packages" if sys.platform == "win32" else "lib/python*/site-packages"


def project() -> dict[str, Any]:
    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def version() -> str:
    source = (ROOT / project()["tool"]["hatch"]["version"]["path"]).read_text(encoding="utf-8")
    return str(re.findall(r'^__version__ = "(.+)"', source, re.MULTILINE)[0])


def drop_editable_install(venv: Path) -> None:
    for file in venv.glob(f"{_SITE_PACKAGES}/_*megablock*.pth"):
        file.unlink()


def is_linked(venv: Path) -> bool:
    return any(venv.glob(f"{_SITE_PACKAGES}/{PTH}"))


def link(venv: Path) -> None:
    """By way of a wheel, so that pip makes megablock.exe and can uninstall it all."""
    python, wheel = tools.python_in(venv), _write_wheel(venv)
    install = python, "-m", "pip", "install", "--no-index", "--no-deps", "--force-reinstall"
    advice = f"Delete {tools.brief(venv)} and try again."
    try:
        tools.run_pip(*install, tools.brief(wheel), if_not_found=advice)
    finally:
        wheel.unlink()
    if sys.platform != "win32":  # pip's script names Python in UTF-8, whatever the folder is in
        setting = "PYTHONUTF8=1 " if tools.named_in_utf8(ROOT) else ""
        script = f'#!/bin/sh\n{setting}exec {shlex.quote(str(python))} -P -m megablock "$@"\n'
        python.with_name("megablock").write_bytes(os.fsencode(script))


def _way_to_the_source(venv: Path) -> str:
    """A line for the `.pth` file, in ASCII."""
    if venv.parent == ROOT:  # the way up stays true when the folder is moved
        return "/".join(".." for _ in Path(venv.name, _SITE_PACKAGES).parts)
    return f"import sys; sys.path.append({str(ROOT)!a})"


def _write_wheel(folder: Path) -> Path:
    name, scripts = f"megablock-{version()}", project()["project"]["scripts"]
    about = {
        "METADATA": ["Metadata-Version: 2.1", "Name: megablock", f"Version: {version()}"],
        "WHEEL": ["Wheel-Version: 1.0", "Root-Is-Purelib: true", "Tag: py3-none-any"],
        "entry_points.txt": ["[console_scripts]", *map(" = ".join, scripts.items())],
    }
    files = {f"{name}.dist-info/{file}": lines for file, lines in about.items()}
    files[PTH] = [_way_to_the_source(folder)]
    record = f"{name}.dist-info/RECORD"
    files[record] = [f"{file},," for file in (*files, record)]
    with zipfile.ZipFile(wheel := folder / f"{name}-py3-none-any.whl", "w") as archive:
        for file, lines in files.items():
            archive.writestr(file, "\n".join(lines) + "\n")
    return wheel
