"""Install the project as a user would, in new environments outside the checkout."""

import os
import subprocess
import sys

import pytest
import yaml

from benchmarks.browser import CHROMIUM, chromium
from benchmarks.exercises import run, serve, solutions
from tests.book.conftest import unavailable
from tests.notebooks.chapters import NAMES, ROOT

pytestmark = pytest.mark.install

SOLVE = """
import importlib.util, sys
import numpy as np
import krylov_lab as kl

assert kl.__file__.startswith(sys.prefix)
assert not any(map(importlib.util.find_spec, ["matplotlib", "IPython", "sphinx"]))
A, b = np.array([[1.0, 1.0], [0.0, 0.0]]), np.array([1.0, 1.0])
assert np.allclose(A @ kl.ab_rrgmres(A, b).x, [1, 0])
assert np.allclose(kl.lstsq(A, b, min_norm=True).x, [0.5, 0.5])
"""


class Environment:
    """A new virtual environment with one requirement installed, and a folder to work in."""

    def __init__(self, folder, requirement):
        self.folder = folder
        subprocess.run([sys.executable, "-m", "venv", folder / "venv"], check=True)
        self.install(requirement)

    def install(self, requirement):
        self.run("pip", "install", "--quiet", "--no-compile", requirement)

    def run(self, program, *arguments):
        scripts = self.folder / "venv" / "bin"
        variables = os.environ | {"PATH": f"{scripts}{os.pathsep}{os.environ['PATH']}"}
        variables.pop("PYTHONPATH", None)
        subprocess.run([scripts / program, *arguments], cwd=self.folder, env=variables, check=True)

    def files(self, name):
        folder = self.folder / name
        paths = [p for p in folder.rglob("*") if p.is_file() and "__pycache__" not in p.parts]
        return {path.relative_to(folder): path.read_bytes() for path in paths}


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    """The last commit: a git URL installs nothing else, so the wheel is built from it too."""
    folder = tmp_path_factory.mktemp("clone")
    subprocess.run(["git", "clone", "--quiet", ROOT, folder], check=True)
    return folder


@pytest.fixture(scope="module")
def wheel(clone):
    # With no flag, build makes the wheel from the source archive, and so tests both.
    subprocess.run([sys.executable, "-m", "build", clone], check=True)
    return next(clone.glob("dist/*.whl"))


@pytest.fixture(scope="module")
def installs(tmp_path_factory, clone, wheel):
    return {
        "wheel": Environment(tmp_path_factory.mktemp("wheel"), wheel),
        "git": Environment(tmp_path_factory.mktemp("git"), f"git+{clone.as_uri()}"),
    }


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_library_solves_and_copies_without_the_toolchain(installs, source):
    environment = installs[source]
    environment.run("python", "-c", SOLVE)
    environment.run("krylov-lab", "copy", "course")
    copied = environment.files("course")
    assert {path.stem for path in copied if path.suffix == ".ipynb"} == set(NAMES)
    assert any(b"<b>Solution 3.3</b>" in content for content in copied.values())


def test_the_wheel_and_the_git_url_install_the_same_files(installs):
    # So the one build below speaks for both.
    package = f"venv/lib/python3.{sys.version_info.minor}/site-packages/krylov_lab"
    assert installs["wheel"].files(package)
    assert installs["wheel"].files(package) == installs["git"].files(package)


def test_with_the_book_extra_the_student_copy_runs_and_builds(installs, wheel):
    environment = installs["wheel"]
    environment.install(f"{wheel}[book]")
    environment.run("krylov-lab", "copy", "class", "--student")
    # `make book` has run the same cells. Run three chapters; 10 reads the wheel's stored results.
    config = yaml.safe_load((environment.folder / "class" / "_config.yml").read_bytes())
    skipped = [f"{n}.*" for n in NAMES if n[:2] not in ("03", "10", "11")]
    config["execute"]["exclude_patterns"] = skipped
    (environment.folder / "class" / "_config.yml").write_text(yaml.safe_dump(config), "utf-8")
    environment.run("jupyter-book", "build", "--warningiserror", "--keep-going", "class")
    pages = environment.folder / "class" / "_build" / "html" / "notebooks"
    for name in NAMES[1:]:
        html = (pages / f"{name}.html").read_text(encoding="utf-8")
        assert 'class="exercise' in html
        assert 'class="solution' not in html

    if not (CHROMIUM and os.environ.get("KRYLOV_LAB_PYODIDE")):
        unavailable("Running an exercise needs Chromium, and KRYLOV_LAB_PYODIDE=DIR.")
    with serve(pages.parent) as (site, _), chromium() as browser:
        page = browser.new_page()
        page.goto(f"{site}/notebooks/03_arnoldi_gmres.html")
        outcome, output = run(page, "3.3", solutions("03_arnoldi_gmres")["3.3"])
    assert outcome == "passed", output
