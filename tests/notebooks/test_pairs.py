import sys

import jupytext
import nbformat
import pytest
import yaml

from tests.notebooks.chapters import NAMES, NOTEBOOKS, ROOT, every_chapter

STALE = "run `make notebooks` to refresh the .ipynb from the .md"


def stored(name):
    return nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)


def inputs(notebook):
    return [(cell.cell_type, cell.source, cell.metadata.get("tags")) for cell in notebook.cells]


@every_chapter
def test_the_pair_is_in_step(name):
    assert inputs(stored(name)) == inputs(jupytext.read(NOTEBOOKS / f"{name}.md")), STALE
    assert (
        jupytext.read(NOTEBOOKS / f"{name}.md").metadata["jupytext"]["formats"] == "ipynb,md:myst"
    )


@every_chapter
def test_outputs_of_one_clean_run_are_stored(name):
    # nbval passes an unexecuted notebook, having compared nothing.
    cells = [cell for cell in stored(name).cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1)), STALE
    outputs = [output for cell in cells for output in cell.outputs]
    assert outputs
    # It is the plain text that nbval compares, so it must be more than an object's name.
    plain = [output.data["text/plain"] for output in outputs if "data" in output]
    assert not [text for text in plain if text.endswith(" object>") or " at 0x" in text]
    assert not [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"]


@every_chapter
def test_no_cell_is_hidden_from_nbval(name):
    assert "nbval" not in (NOTEBOOKS / f"{name}.md").read_text(encoding="utf-8").lower()


@every_chapter
def test_the_stored_notebook_is_small_and_holds_no_dead_widget(name):
    text = (NOTEBOOKS / f"{name}.ipynb").read_text(encoding="utf-8")
    assert "vnd.jupyter.widget" not in text, STALE
    assert len(text) < 1_000_000


def test_the_contents_list_every_page_and_number_the_chapters_as_their_files_do():
    toc = yaml.safe_load((ROOT / "_toc.yml").read_text(encoding="utf-8"))
    listed = {True: [toc["root"]], False: []}
    for part in toc["parts"]:
        listed["numbered" in part] += [chapter["file"] for chapter in part["chapters"]]
    assert listed[True] == [f"notebooks/{name}" for name in NAMES]
    assert [int(name[:2]) for name in NAMES] == list(range(len(NAMES)))
    assert set(listed[False]) == {f"book/{page.stem}" for page in ROOT.glob("book/*.md")}


@every_chapter
def test_without_the_package_the_first_cell_says_how_to_install_it(name, monkeypatch):
    monkeypatch.setitem(sys.modules, "krylov_lab", None)
    first = next(cell for cell in stored(name).cells if cell.cell_type == "code")
    with pytest.raises(ImportError, match="%pip install"):
        exec(first.source, {})
