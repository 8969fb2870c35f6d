import os
import shutil
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from porewater_tools import resources
from porewater_tools.cli.main import main

ROOT = Path(__file__).parents[2]
SIDE = """
    side = chapter.solve("", area, x)
    chapter.export("side", "Side.", side, [a, y], example={a: 2, y: 3})
"""
WIDER = SIDE.replace("area, x)", "area, x, {a: 2 * a})")
RUN = "import sys; from porewater_tools.cli.main import main; sys.exit(main(sys.argv[1:]))"


@pytest.fixture
def built(book):
    assert book.write(SIDE).run("build")[0] == 0
    return book


def test_edit_changes_module_and_handbook_together(built):
    before = built.files()
    assert built.write(WIDER).run("build")[0] == 0
    changed = {path for path, text in built.files().items() if text != before[path]}
    assert {"book/shapes.py", "handbook/shapes.md", "handbook/chapters/shapes.tex"} <= changed


def test_deleted_output_is_restored_exactly(built):
    before = built.files()
    shutil.rmtree(built.out)
    built.run("build")
    assert built.files() == before


def test_check_names_stale_missing_and_orphaned_files(built):
    assert built.write(SIDE, "spare").run("build")[0] == 0
    assert built.run("build", "--check")[0] == 0
    (built.folder / "spare.py").unlink()
    (built.out / "handbook/shapes.md").unlink()
    with (built.out / "book/shapes.py").open("a") as module:
        module.write("# by hand\n")
    before = built.files()
    status, said = built.run("build", "--check")
    assert status == 1
    for line in ("stale: book/shapes.py", "missing: handbook/shapes.md", "orphaned: book/spare.py"):
        assert line in said
    assert built.files() == before
    assert built.run("build")[0] == 0
    assert "book/spare.py" not in built.files()


def test_other_files_are_never_deleted(built):
    shutil.copy(built.out / "book/shapes.py", built.out / "book/my_copy.py")
    (built.out / "handbook/notes.md").write_text("mine")
    assert built.write(WIDER).run("build")[0] == 0
    assert {"book/my_copy.py", "handbook/notes.md"} <= built.files().keys()


def test_other_files_are_never_overwritten(built):
    (built.out / "handbook/shapes.md").write_text("mine")
    before = built.files()
    status, said = built.write(WIDER).run("build")
    assert status == 2
    assert "shapes.md" in said
    assert built.files() == before


def test_failed_check_leaves_the_old_output(built):
    before = built.files()
    built.write(WIDER + "    chapter.agrees(side, PAPER, printed=a / y)")
    assert built.run("build")[0] == 1
    assert built.files() == before


@pytest.mark.parametrize("failure", [OSError(28, "No space left on device"), KeyboardInterrupt()])
def test_failure_halfway_through_writing_is_undone(built, monkeypatch, failure):
    before, replace, calls = built.files(), Path.replace, []

    def failing(source, target):
        calls.append(target)
        if len(calls) == 3:
            raise failure
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", failing)
    assert built.write(WIDER).run("build")[0] != 0
    assert built.files() == before


def test_ctrl_c_while_writing_waits_until_the_output_is_whole(built, monkeypatch):
    replace = Path.replace

    def interrupted(source, target):
        signal.raise_signal(signal.SIGINT)
        return replace(source, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", interrupted)
        built.write(WIDER).run("build")
    assert built.run("build", "--check")[0] == 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [(["--only", "shape"], "Did you mean shapes?"), (["--package", "my book"], "cannot name")],
)
def test_bad_option_is_named(book, options, cause):
    status, said = book.write(SIDE).run("build", *options)
    assert status == 2
    assert cause in said


def test_folder_without_chapters_or_destination_is_refused(book, capsys):
    assert book.run("build") == (
        2,
        f"porewater: {book.folder} holds no chapter: no file in it makes a Chapter(...)\n",
    )
    assert main(["build", str(book.folder)]) == 2
    assert "--out" in capsys.readouterr().err


def test_editing_a_built_in_premise_stops_at_the_check_it_broke(book):
    shutil.copytree(resources.DERIVATIONS / "symbols", book.folder / "symbols")
    shutil.copy(resources.DERIVATIONS / "sources.py", book.folder)
    text = (resources.DERIVATIONS / "stress_path.py").read_text("utf-8")
    edited = text.replace("Eq(du / q, m_bar + n_bar * du", "Eq(du / q, m_bar - n_bar * du")
    (book.folder / "stress_path.py").write_text(edited, "utf-8")
    status, said = book.run("build")
    assert status == 1
    assert "agrees with Wang et al., eq. (2)" in said


@pytest.mark.parametrize("seed", ["1", "2"])
def test_wheel_builds_the_committed_files_under_any_hash_seed(tmp_path, seed):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site"), "PYTHONHASHSEED": seed}
    code = "import porewater_tools.resources as r; assert r.GENERATED is None; " + RUN
    command = [sys.executable, "-c", code, "build", "--only", "critical_pressure", "--out", "out"]
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    files = [file for file in (tmp_path / "out").rglob("*") if file.is_file()]
    assert len(files) > 10
    for file in files:
        assert (
            file.read_bytes()
            == (ROOT / "generated" / file.relative_to(tmp_path / "out")).read_bytes()
        )
