"""A bundle is a copy of Megablock with the wheels of all it needs, for one platform and Python."""

import json
import shutil
import tempfile
from pathlib import Path

from launcher import ROOT, SetupError, WrongPythonError, linking, machines, tools

WHEELS = "wheels"
_LABEL = f"{WHEELS}/made-for.txt"
# Besides what pyproject.toml puts into the package.
_CARRIED = ("run.py", "launcher", "Megablock.cmd", "pyproject.toml", "requirements.txt")
_PAPERS = ("README.md", "docs")


def make(platform: str, python: str, out: Path) -> None:
    """The folder appears only when it is complete."""
    if out.exists():
        raise SetupError(f"{out} exists already. Delete it, or name a new folder with --out.")
    print(f"Fetching the libraries for {platform} and Python {python}. This takes a few minutes.")
    out.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as temporary:
        bundle, venv = Path(temporary, "bundle"), Path(temporary, "venv")
        tools.make_venv(venv)  # this Python may have no pip of its own
        _download(tools.python_in(venv), machines.PLATFORMS[platform], python, bundle / WHEELS)
        (bundle / _LABEL).write_text(f"{platform} {python}\n", "ascii")
        _copy_source(bundle)
        try:
            shutil.move(bundle, out)
        except BaseException:
            shutil.rmtree(out, ignore_errors=True)
            raise


def is_bundle() -> bool:
    return (ROOT / _LABEL).exists()


def check_python() -> None:
    """Raises if there are no wheels for this computer and Python: in the bundle, or at all."""
    if not is_bundle():
        machines.this_platform()
        return
    made_for, _, python = (ROOT / _LABEL).read_text("ascii", "replace").strip().partition(" ")
    platform, ours = machines.this_platform(advised=python), machines.python_version()
    if (made_for, python) != (platform, ours):
        other = f"Run it with Python {python}, or make" if made_for == platform else "Make"
        raise (WrongPythonError if made_for == platform else SetupError)(
            f"This bundle is for {made_for} and Python {python}; this is {platform} and {ours}.\n"
            f"{other} another on a connected computer:\n"
            f"    python run.py bundle --platform {platform} --python {ours}\n"
            f"To install from the internet instead, delete the folder `{WHEELS}`."
        )


def _download(runner: Path, target: machines.Platform, python: str, wheels: Path) -> None:
    tools.run_pip(
        *(runner, "-P", Path(__file__).with_name("pip_elsewhere.py")),
        json.dumps(target.markers(python)),
        *("download", "--only-binary=:all:", "--dest", wheels, "--python-version", python),
        *("--implementation", "cp", "--abi", f"cp{python.replace('.', '')}"),
        *(f"--platform={tag}" for tag in target.tags),
        *tools.requirements(ROOT / "requirements.txt"),
        if_not_found=f"The package index has no wheel of that library for {target.system} on "
        f"{target.machine} and Python {python}. Try another version with --python.",
    )


def _copy_source(bundle: Path) -> None:
    package = linking.project()["tool"]["hatch"]["build"]["targets"]["wheel"]
    for name in (*package["packages"], *package["force-include"], *_CARRIED, *_PAPERS):
        if (ROOT / name).is_dir():
            shutil.copytree(
                ROOT / name, bundle / name, ignore=shutil.ignore_patterns("__pycache__")
            )
        else:
            shutil.copy(ROOT / name, bundle / name)
