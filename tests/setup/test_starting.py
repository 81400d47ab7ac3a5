"""`python run.py` for real, under code page 949."""

import shutil
import sys
import tarfile

import pytest

from tests.setup import korean

pytestmark = pytest.mark.slow

INSTALLING = "Installing what Megablock needs into .venv. This takes a few minutes, once."


@pytest.mark.parametrize("encoding", ["cp949", "utf-8"])
def test_it_starts_in_a_korean_folder_and_after_a_move(yard, encoding):
    root = yard.checkout(korean.name(encoding))
    assert yard.run(root, "--port", "9") == (0, [INSTALLING, "first hull app --port 9"])
    assert yard.run(root, "--no-browser") == (0, ["first hull app --no-browser"])
    assert yard.call(root / ".venv/bin/megablock", "solve", "a b") == (0, ["first hull solve a b"])

    shutil.rmtree(yard.wheels)
    root = root.rename(yard.folder / korean.name(encoding, "김철수's $새 폴더 (1) #2 100%"))
    assert yard.run(root) == (0, [INSTALLING, "first hull app"])
    source = root / "megablock" / "cli.py"
    source.write_text(source.read_text().replace("first", "second"))
    (yard.folder / "megablock.py").write_text("print('a file in the working folder')")
    assert yard.call(root / ".venv/bin/megablock") == (0, ["second hull"])


@pytest.mark.usefixtures("borrowed_pip")
def test_a_venv_broken_by_an_editable_install_heals_and_keeps_its_libraries(yard):
    root = yard.checkout(korean.name("utf-8"))
    python, pth = root / ".venv/bin/python", "_editable_impl_megablock.pth"
    assert yard.run(root)[0] == 0
    editable = yard.wheel("megablock", files={pth: bytes(root), "megablock/site/app.py": ""})
    assert yard.call(python, "-Xutf8", "-m", "pip", "install", "--no-compile", editable)[0] == 0
    if sys.version_info < (3, 12):  # later ones try UTF-8 first
        with pytest.raises(AssertionError, match="init_import_site"):
            yard.call(python, "-c", "pass")

    shutil.rmtree(yard.wheels)
    assert yard.run(root) == (0, [INSTALLING, "first hull app"])
    assert yard.call(root / ".venv/bin/megablock") == (0, ["first hull"])
    left = [path.name for path in root.glob(".venv/lib/*/site-packages/*megablock[-.]*")]
    assert sorted(left) == ["megablock-0.1.0.dist-info", "megablock-checkout.pth"]


@pytest.mark.usefixtures("borrowed_pip")
def test_a_venv_whose_python_is_gone_is_made_again(yard):
    root = yard.checkout()
    assert yard.run(root)[0] == 0
    del yard.settings["PYTHONPATH"]  # the second venv is made for real
    (root / ".venv/bin/python").unlink()
    (root / ".venv/bin/python").symlink_to(yard.folder / "uninstalled")
    assert yard.run(root) == (0, [INSTALLING, "first hull app"])


@pytest.mark.usefixtures("borrowed_pip")
def test_the_tests_get_their_tools_their_options_and_their_exit_code(yard):
    root = yard.checkout(korean.name("cp949"))
    yard.wheel("pytest", files={"pytest.py": "import sys; print(*sys.argv[1:]); sys.exit(5)"})
    assert yard.run(root, "test", "-k", "x") == (5, [INSTALLING, "-nauto -k x"])
    quick = "-nauto --ignore=tests/browser -m not slow -x"
    assert yard.run(root, "test", "-x", "--quick") == (5, [quick])
    assert yard.run(root) == (0, ["first hull app"])


@pytest.mark.usefixtures("borrowed_pip")
def test_a_new_library_with_no_wheel_is_named_and_not_compiled(yard):
    root = yard.checkout()
    assert yard.run(root)[0] == 0
    (setup := yard.folder / "setup.py").write_text("raise SystemExit('compiling')")
    with tarfile.open(yard.wheels / "keel-1.0.tar.gz", "w:gz") as source:
        source.add(setup, "keel-1.0/setup.py")
    (root / "requirements.txt").write_text("hull==1.0\nkeel==1.0\n")
    code, lines = yard.run(root)
    assert code == 1
    assert "ERROR: No matching distribution found for keel==1.0" in lines
    assert any("has no wheel of that library for this computer" in line for line in lines)

    yard.wheel("keel")
    assert yard.run(root) == (0, [INSTALLING, "first hull app"])


@pytest.mark.usefixtures("borrowed_pip")
def test_a_library_that_does_not_load_gives_its_cause(yard):
    yard.wheel("hull", files={"hull.py": "raise ImportError('DLL load failed')"})
    code, lines = yard.run(yard.checkout())
    assert (code, lines[1]) == (1, "Megablock fails its trial run: ImportError: DLL load failed")
