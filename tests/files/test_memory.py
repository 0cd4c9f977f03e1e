"""Memory follows the numbers that a text holds, however its lines are broken."""

import tracemalloc
from contextlib import nullcontext

import pytest

N = 60_000
BANNER = "%%MatrixMarket matrix array real general\n"
TEXTS = {
    "one line": ("7," * (N - 1) + "7", (1, N)),
    "one line of blanks": ("17 " * N, (1, N)),
    "one quoted line": ('"7",' * (N - 1) + '"7"', (1, N)),
    "one column": ("7\n" * N, (N, 1)),
    "a long header": ("x1," * N + "y\n" + "17," * N + "7", (1, N + 1)),
    "empty lines": ("\n" * 4 * N + "7", (1, 1)),
    "a long ragged line": ("7,7\n7,7\n" + "17," * N + "7", None),
    "Matrix Market": (BANNER + f"{N} 1\n" + "17\n" * N, (N, 1)),
    "Matrix Market on one line": (BANNER + f"{N} 1\n" + "17 " * N, None),
    "Matrix Market with a long size": (BANNER + "17 " * N, None),
}


@pytest.mark.parametrize("case", TEXTS)
def test_a_number_costs_a_few_times_its_eight_bytes(read, case):
    text, shape = TEXTS[case]
    read("7")  # The first call compiles regular expressions.
    tracemalloc.start()
    try:
        with nullcontext() if shape else pytest.raises(ValueError, match="line"):
            assert read(text).shape == shape
        assert tracemalloc.get_traced_memory()[1] < 50 * N
    finally:
        tracemalloc.stop()
