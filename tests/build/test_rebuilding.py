"""A rebuild does only what a change needs, and gives what a cold build gives."""

import re
import shutil
import sys

import pytest

from porewater_tools import resources
from porewater_tools.build import cache, checking
from porewater_tools.verify import chapter as verification

SIDE = """
    side = chapter.solve(f"By {PAPER}, {x} is", area, x)
    chapter.differs(side, PAPER.eq(2), printed=a / (2 * y), reason=f"It halves {x}.")
    f = chapter.export("side", f"Side {x}.", side, [a, y], example={a: 2, y: 3})
"""
TWICE = """
    from .shapes import f
    step = chapter.define("", Eq(x, 2 * f(a, y)))
    chapter.export("twice", "Twice.", step, [a, y], example={a: 2, y: 3})
"""
APART = 'chapter.export("area", "Area.", area, [x, y], example={x: 2, y: 3})'


@pytest.fixture(autouse=True)
def cache_folder(_cache_of_this_run, tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache/porewater"


@pytest.fixture
def built(book):
    status, book.said = book.write(SIDE).write(TWICE, "twice").write(APART, "apart").run("build")
    assert status == 0, book.said
    return book


def rebuilt(book):
    """The chapters that were derived and checked; the output must be that of a cold build."""
    status, said = book.run("build")
    assert status == 0, said
    status, stale = book.run("build", "--check")
    assert status == 0, stale
    return re.findall(r"derived (\w+)", said), re.findall(r"checked (\w+):", said), said


def warnings(said):
    return [line for line in said.splitlines() if ": warning: " in line]


def test_with_nothing_changed_nothing_is_derived_and_warnings_are_repeated(built):
    shutil.rmtree(built.out)
    derived, checked, said = rebuilt(built)
    assert derived == checked == []
    assert warnings(said) == warnings(built.said) != []
    assert built.run("build", "--strict")[0] == 1


def test_an_edit_redoes_its_chapter_alone(built):
    derived, checked, said = rebuilt(built.write(APART.replace("Area.", "Its area."), "apart"))
    assert derived == checked == ["apart"]
    assert "no function's value has moved" in said


def test_an_edit_reaches_what_imports_it_and_says_what_moved(built):
    _, checked, said = rebuilt(built.write(SIDE.replace("area, x)", "area, x, {a: 3 * a})")))
    assert checked == ["shapes", "twice"]
    assert re.findall(r"moved: (\S+) by up to (\S+),", said) == [
        ("shapes.side", "200%"),
        ("twice.twice", "200%"),
    ]


def test_a_new_chapter_renumbers_the_others(built):
    rebuilt(built.write(APART, "ahead"))
    (built.folder / "ahead.py").unlink()
    rebuilt(built)
    (built.folder / "contents.toml").write_text('chapters = ["twice", "shapes"]')
    rebuilt(built)


def test_a_file_that_a_chapter_reads_is_part_of_it(book, tmp_path):
    (constant := tmp_path / "constant.txt").write_text("2")
    book.write(f"""
        from pathlib import Path
        step = chapter.define("", Eq(s, int(Path({str(constant)!r}).read_text()) * r))
        chapter.export("f", "F.", step, [r], example={{r: 1}})
    """).write(APART, "apart")
    assert book.run("build")[0] == 0
    constant.write_text("3")
    assert "moved: shapes.f by up to 50%" in rebuilt(book)[2]


def test_a_false_edit_is_refused_with_a_warm_cache(built):
    assert (
        built.write(SIDE + "    chapter.agrees(side, PAPER, printed=2 * a / y)").run("build")[0]
        == 1
    )


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-9], lambda data: data.replace(b"Side", b"Lies")]
)
def test_a_damaged_cache_only_costs_time(built, cache_folder, damage):
    for file in cache_folder.iterdir():
        file.write_bytes(damage(file.read_bytes()))
    assert rebuilt(built)[0] == ["apart", "shapes", "twice"]


def test_an_unwritable_cache_only_costs_time(book, cache_folder):
    cache_folder.parent.write_text("a file in the way")
    assert book.write(SIDE).run("build")[0] == 0


@pytest.mark.parametrize("command", [["build", "--check"], ["build", "--no-cache"], ["verify"]])
def test_some_commands_never_use_it(built, command):
    assert built.run(*command)[1].count("] checked") == 3


@pytest.fixture
def ran(monkeypatch):
    """The kinds of check that are run, and not taken from the cache."""
    found = []
    monkeypatch.setattr(resources, "CORES", 1)
    for module, name in (
        (verification, "tried"),
        (verification, "check_domain"),
        (checking, "check_code"),
    ):
        original = getattr(module, name)
        monkeypatch.setattr(
            module, name, lambda *a, name=name, run=original: found.append(name) or run(*a)
        )
    return found


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: text.replace("By {PAPER}", "After {PAPER}").replace(
            "Side {x}", "The side {x}"
        ),
        lambda text: text + "    # A comment.",
        lambda text: text + '    spare = symbol("spare", "w", "not used")',
    ],
)
def test_prose_comments_and_unused_symbols_cost_no_check(built, ran, edit):
    status, said = built.write(edit(SIDE)).run("build")
    assert (status, ran) == (0, [])
    assert built.run("build", "--check")[0] == 0, said


def test_prose_does_not_make_other_chapters_load(book):
    checked = "    chapter.reduces(area, to=x**2, when={y: x})\n"
    twice = TWICE + "    chapter.reduces(step, to=2, when={a: y})"
    assert book.write(SIDE + checked).write(twice, "twice").run("build")[0] == 0
    derived, _, _ = rebuilt(book.write(SIDE.replace("By {PAPER}", "After {PAPER}") + checked))
    assert derived == ["shapes"]


def test_a_new_check_is_the_only_one_that_runs(built, ran):
    assert built.write(SIDE + "    chapter.reduces(side, to=1, when={a: y})").run("build")[0] == 0
    assert ran == ["tried"]


def test_a_mistake_is_reported_before_other_chapters_are_read(built):
    status, said = built.write(SIDE + "    chapter.reduces(side, to=2, when={a: y})").run("build")
    assert status == 1
    assert "derived" not in said


def test_new_and_removed_functions_are_named(built):
    said = rebuilt(built.write(APART.replace('"area"', '"surface"'), "apart"))[2]
    assert "new function: apart.surface\nremoved function: apart.area\n" in said
    (built.folder / "twice.py").unlink()
    assert "removed function: twice.twice" in rebuilt(built)[2]


def test_a_terminal_shows_the_running_check(book, ran, monkeypatch):
    assert "\r" not in book.write(SIDE).run("verify")[1]
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert re.search(r"\r\[\d+/\d+\] shapes: the domain of side +\r", book.run("verify")[1])


def test_a_symbol_that_two_files_declare_is_printed_in_the_order_of_each(book):
    pair = ['v = symbol("v", "v", "one")', 'w = symbol("w", "w", "other")']
    product = '\nchapter.define("So", Eq(s, v * w))'
    book.write("\n".join(pair) + product).write("\n".join(pair[::-1]) + product, "turned")
    assert book.run("build")[0] == 0
    assert rb"s = v\,w" in book.files()["handbook/shapes.md"]
    assert rb"s = w\,v" in book.files()["handbook/turned.md"]


@pytest.mark.parametrize(
    "reading",
    [
        'int(file.read_text()) if (file := HERE / "new.txt").exists() else 2',
        'max([2, *(int(file.read_text()) for file in HERE.parent.glob("data/*.txt"))])',
    ],
)
def test_a_file_that_a_chapter_looks_for_is_part_of_it(book, tmp_path, reading):
    (tmp_path / "data").mkdir()
    book.write(f"""
        from pathlib import Path
        HERE = Path(__file__).parent
        step = chapter.define("", Eq(s, ({reading}) * r))
        chapter.export("f", "F.", step, [r], example={{r: 1}})
    """)
    assert book.run("build")[0] == 0
    (book.folder / "new.txt" if "new" in reading else tmp_path / "data/new.txt").write_text("3")
    assert "moved: shapes.f by up to 50%" in rebuilt(book)[2]


def test_a_flag_behind_a_quoted_formula_stays_in_a_rebuild(book):
    quoting = """
        from .shapes import guess
        step = chapter.define("So", Eq(s, 2 * guess.rhs.diff(r)))
        chapter.export("f", "F.", step, [r], example={r: 1})
    """
    book.write('guess = chapter.compute("", Eq(s, r**3), area)').write(quoting, "twice")
    assert book.run("build")[0] == 0
    rebuilt(book.write(quoting.replace("So", "Then"), "twice"))
    assert b"Flagged, (1.2)" in book.files()["book/twice.py"]


def test_a_check_that_another_file_adds_is_not_skipped(built):
    adding = "from . import shapes\nshapes.chapter.reduces(shapes.side, to=%d, when={a: y})"
    rebuilt(built.write(adding % 1, "apart"))
    assert built.write(adding % 2, "apart").run("build")[0] == 1


@pytest.mark.parametrize(
    ("file", "keeps_verdicts"),
    [
        ("errors.py", False),
        ("derive/numeric/balls.py", False),
        ("verify/proving.py", False),
        ("build/checking.py", False),
        ("emit/numpy/printer.py", True),
    ],
)
def test_an_edit_of_the_generator_outdates_what_it_made(
    tmp_path, monkeypatch, file, keeps_verdicts
):
    def caches_of(name, text):
        (tmp_path / name / file).parent.mkdir(parents=True)
        (tmp_path / name / file).write_text(text)
        monkeypatch.setattr(resources, "TOOLS", tmp_path / name)
        return cache.verdict_cache(is_used=True), cache.output_cache(is_used=True)

    verdicts, output = caches_of("first", "a = 1")
    verdicts.keep("verdict", b"kept")
    output.keep("output", b"kept")
    verdicts, output = caches_of("same", "a = 1")
    assert verdicts.get("verdict") == output.get("output") == b"kept"
    verdicts, output = caches_of("edited", "a = 2")
    assert verdicts.get("verdict") == (b"kept" if keeps_verdicts else None)
    assert output.get("output") is None
