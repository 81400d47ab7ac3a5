"""`python run.py bundle` for real, with the package index switched off."""

import shutil

import pytest

from launcher import machines
from tests.setup import korean

pytestmark = pytest.mark.slow


def wheels_in(bundle):
    return {path.name.removesuffix(".whl") for path in bundle.glob("wheels/*.whl")}


def test_a_bundle_installs_with_nothing_but_itself(yard):
    yard.wheel("hull", "keel")
    yard.wheel("keel")
    root, out = yard.checkout(), yard.folder / korean.name("cp949")
    (root / "private.xlsx").touch()
    code, lines = yard.run(root, "bundle", "--platform", machines.this_platform(), "--out", out)
    assert (code, lines[1]) == (0, f"Made {yard.folder}/홍길동의 계획")
    assert not (out / "private.xlsx").exists()
    shutil.rmtree(yard.wheels)
    shutil.rmtree(root)

    keel = next(out.glob("wheels/keel*"))
    aside = keel.rename(yard.folder / keel.name)
    code, lines = yard.run(out)
    assert code == 1
    assert "Make the bundle again with `python run.py bundle`, and copy all of it." in lines

    aside.rename(keel)
    code, lines = yard.run(out, "--no-browser")
    assert (code, lines[-1]) == (0, "first hull app --no-browser")
    assert yard.call(out / ".venv/bin/megablock", "solve") == (0, ["first hull solve"])


@pytest.mark.usefixtures("borrowed_pip")
def test_a_windows_bundle_holds_what_windows_needs_and_says_so_elsewhere(yard):
    yard.wheel(
        "hull",
        'zones[all]; sys_platform == "win32"',
        'signals; platform_system == "Linux"',
        'backport; python_version < "3.13"',
        'novelty; python_version >= "3.13"',
    )
    yard.wheel("zones", 'colours; os_name == "nt" and extra == "all"', 'unasked; extra == "more"')
    yard.wheel("novelty")
    for tag in ("cp313-cp313-win_amd64", "cp311-cp311-win_amd64", "cp313-cp313-win_arm64"):
        yard.wheel("colours", tag=tag)
    root = yard.checkout(korean.name("utf-8"))
    assert yard.run(root, "bundle", "--platform", "windows", "--python", "3.13")[0] == 0
    out = root / "dist" / "megablock-windows-python3.13"
    assert wheels_in(out) == {
        "colours-1.0-cp313-cp313-win_amd64",
        *(f"{name}-1.0-py3-none-any" for name in ("hull", "novelty", "zones")),
    }
    assert (out / "Megablock.cmd").exists()

    code, lines = yard.run(out)
    assert (code, (out / ".venv").exists()) == (1, False)
    assert lines[0].startswith("This bundle is for windows and Python 3.13; this is linux")
    assert f"--python {machines.python_version()}" in lines[2]


@pytest.mark.parametrize(
    ("platform", "tag"),
    [("linux-arm", "manylinux_2_24_aarch64"), ("macos", "macosx_11_0_arm64")],
)
@pytest.mark.usefixtures("borrowed_pip")
def test_wheels_for_older_systems_are_taken(yard, platform, tag):
    yard.wheel("hull").unlink()
    yard.wheel("hull", tag=f"cp39-abi3-{tag}")
    assert yard.run(yard.checkout(), "bundle", "--platform", platform, "--out", "new")[0] == 0
    assert wheels_in(yard.folder / "new") == {f"hull-1.0-cp39-abi3-{tag}"}


@pytest.mark.usefixtures("borrowed_pip")
def test_no_folder_is_made_if_a_wheel_is_lacking(yard):
    yard.wheel("hull", 'zones; sys_platform == "win32"')
    code, lines = yard.run(yard.checkout(), "bundle", "--platform", "windows", "--out", "new")
    assert (code, (yard.folder / "new").exists()) == (1, False)
    assert "no wheel of that library for Windows" in lines[-1]


def test_an_existing_folder_is_left_alone_and_named_on_any_console(yard):
    (out := yard.folder / korean.name("cp949")).mkdir()
    yard.settings["PYTHONIOENCODING"] = "cp1252"
    code, [line] = yard.run(yard.checkout(), "bundle", "--platform", "linux", "--out", out)
    assert (code, list(out.iterdir())) == (1, [])
    assert "exists already" in line
