"""Readers get ranges, and the exact versions stand in one place."""

import tomllib

import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.notebooks.chapters import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
REQUIRED = [
    Requirement(text) for group in (PROJECT["dependencies"], *EXTRAS.values()) for text in group
]


def test_the_conda_environment_takes_its_packages_from_pyproject():
    python, *_, pip = yaml.safe_load((ROOT / "environment.yml").read_bytes())["dependencies"]
    assert python == PROJECT["requires-python"].replace(">", "python")
    assert Requirement("x" + pip["pip"][-1].removeprefix("--editable .")).extras <= set(EXTRAS)


def test_exact_versions_stand_in_the_constraints_alone_and_lie_in_the_ranges():
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").splitlines()
    pinned = [Requirement(line) for line in lines if line and not line.startswith("#")]
    pins = {canonicalize_name(pin.name): str(pin.specifier).removeprefix("==") for pin in pinned}
    linux = {"sys_platform": "linux", "platform_machine": "x86_64", "python_version": "3.11"}
    for wanted in REQUIRED:
        assert "==" not in str(wanted.specifier)
        if wanted.name != "krylov-lab" and (not wanted.marker or wanted.marker.evaluate(linux)):
            assert pins[canonicalize_name(wanted.name)] in wanted.specifier, wanted
