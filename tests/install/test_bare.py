import subprocess
import sys

# None in sys.modules makes the import fail, as it does in Pyodide.
CODE = """
import sys
sys.modules.update(dict.fromkeys(["numba", "pooch", "platformdirs", "tqdm", "threadpoolctl"]))
import krylov_lab as kl
print(kl.lstsq([[1, 1], [0, 0]], [1, 1], min_norm=True).x.round(6))
"""


def test_numpy_and_scipy_are_enough_to_import_and_solve():
    assert subprocess.check_output([sys.executable, "-c", CODE], text=True) == "[0.5 0.5]\n"
