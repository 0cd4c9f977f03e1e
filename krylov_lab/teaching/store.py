"""Refresh a chapter's .ipynb from its .md: format the code, run it, and store clean outputs.

Run it as ``python -m krylov_lab.teaching.store notebooks/03_arnoldi_gmres.md``.
"""

import subprocess
import sys
from pathlib import Path
from typing import Any

import jupytext
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from krylov_lab.teaching.drawing.live import WIDGET_FORMAT

METADATA = {
    "jupytext": {
        "formats": "ipynb,md:myst",
        "notebook_metadata_filter": "-jupytext.text_representation.jupytext_version",
    },
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
}


def execute(notebook: Any, folder: Path) -> None:
    """Run every cell of a notebook in ``folder``, keeping the outputs in the notebook."""
    NotebookClient(
        notebook,
        timeout=600,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(folder)}},
    ).execute()


def store(path: Path) -> None:
    """Rewrite both files of a pair from the .md."""
    text, stored = path.with_suffix(".md"), path.with_suffix(".ipynb")
    ruff = [sys.executable, "-m", "ruff", "format", "--quiet"]
    # In the .md ruff sees only the solutions' code, and in the notebook only the cells.
    subprocess.run([*ruff, text], check=True)
    notebook = jupytext.read(text)
    notebook.metadata = METADATA
    formatted = subprocess.run(
        [*ruff, "--stdin-filename", stored],
        input=jupytext.writes(notebook, "ipynb"),
        stdout=subprocess.PIPE,
        encoding="utf-8",
        check=True,
    )
    notebook = jupytext.reads(formatted.stdout, "ipynb")
    jupytext.write(notebook, text, fmt="md:myst")

    execute(notebook, path.parent)
    notebook.metadata = METADATA
    for number, cell in enumerate(notebook.cells):
        cell.id = f"cell-{number}"
        for output in cell.get("outputs", []):
            # A widget dies with its kernel. Without it, Jupyter shows the picture stored beside it.
            output.get("data", {}).pop(WIDGET_FORMAT, None)
    jupytext.write(notebook, stored)


if __name__ == "__main__":
    for name in sys.argv[1:]:
        try:
            store(Path(name))
        except CellExecutionError as error:
            sys.exit(f"{name}: {error}")
        print(f"Stored {Path(name).with_suffix('.ipynb')}")
