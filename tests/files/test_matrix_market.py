import gzip
import io

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from numpy.testing import assert_array_equal

import krylov_lab as kl

BANNER = "%%MatrixMarket matrix coordinate real general\n"
CLEAN = BANNER + "% a comment\n2 3 3\n1 1 1.5\n2 1 -2\n2 3 150\n"
A = [[1.5, 0, 0], [-2, 0, 150]]


def dense(matrix):
    return matrix.toarray() if sp.issparse(matrix) else matrix


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("dtype", [float, int])
@pytest.mark.parametrize("layout", [np.asarray, sp.coo_array])
def test_every_real_variant_that_scipy_writes(read, symmetry, dtype, layout):
    X = (np.random.default_rng(0).standard_normal((5, 5)) * 3).astype(dtype)
    X = {"general": X[:, :4], "symmetric": X + X.T, "skew-symmetric": X - X.T}[symmetry]
    scipy.io.mmwrite(stream := io.BytesIO(), layout(X), symmetry=symmetry)
    matrix = read(stream.getvalue(), "A.mtx")
    assert sp.issparse(matrix) == (layout is sp.coo_array)
    assert matrix.dtype == np.float64
    assert_array_equal(dense(matrix), X)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("matrix coordinate pattern general\n2 2 2\n1 2\n2 2\n", [[0, 1], [0, 1]]),
        ("matrix coordinate pattern symmetric\n2 2 1\n2 1\n", [[0, 1], [1, 0]]),
        ("matrix coordinate double symmetric\n2 2 1\n1 2 3\n", [[0, 3], [3, 0]]),
        ("matrix coordinate real hermitian\n2 2 1\n2 1 3\n", [[0, 3], [3, 0]]),
        ("matrix coordinate real general\n1 2 2\n1 2 3\n1 2 4\n", [[0, 7]]),
        ("matrix coordinate real general\n1 2 0\n", [[0, 0]]),
        ("matrix array real skew-symmetric\n1 1\n", [[0]]),
        ("vector array real general\n2\n5\n6\n", [[5], [6]]),
        ("vector coordinate real general\n3 1\n2 6\n", [[0], [6], [0]]),
    ],
)
def test_rarer_variants(read, text, expected):
    assert_array_equal(dense(read("%%MatrixMarket " + text, "A.mtx")), expected)


def test_a_file_of_several_megabytes(read):
    X = np.random.default_rng(0).standard_normal((400, 400))
    scipy.io.mmwrite(stream := io.BytesIO(), X)
    assert_array_equal(read(stream.getvalue().rstrip(), "A.mtx"), X)


SAVED = {
    "gzip": gzip.compress(CLEAN.encode()),
    "UTF-16": CLEAN.encode("utf-16"),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "code page": CLEAN.replace("comment", "Größe").encode("cp1252"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "upper case": CLEAN.upper(),
    "tabs": CLEAN.replace(" ", "\t"),
    "no-break spaces": CLEAN.replace(" ", "\xa0"),
    "empty lines": "\n" + CLEAN.replace("\n", "\n\n  "),
    "title": "My matrix\n" + CLEAN,
    "comment among entries": CLEAN.replace("-2\n", "-2 % odd, this\n% 1 2 3\n"),
    "Fortran exponent": CLEAN.replace("150", "1.5D+02"),
    "decimal comma": CLEAN.replace("1.5", "1,5"),
    "Unicode minus": CLEAN.replace("-", "−"),
}


@pytest.mark.parametrize("name", ["A.MTX", "A.txt"])
@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it(read, form, name):
    assert_array_equal(read(SAVED[form], name).toarray(), A)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (BANNER, "", "line 1: a Matrix Market file begins"),
        (" general", "", "line 1: the banner needs four words"),
        ("real", "rael", "line 1: the field 'rael'"),
        ("real", "complex", "line 1: the matrix is complex"),
        ("real", "integer", "line 4 .* banner says integer"),
        ("real", "pattern", r"line 4: expected one entry \(row, column\)"),
        ("general", "symmetric", "line 3: .* not square"),
        ("2 3 3", "2 3", "line 3: expected the size"),
        ("2 3 3", "2 -3 3", "line 3: expected the size"),
        ("2 3 3", "0 3 3", "line 3: the matrix is empty"),
        ("2 3 3", "2 3 4", "line 6: the file ends after 3 of the 4 entries"),
        ("2 3 3", "2 3 2", "line 6 .* declares only 2"),
        ("2 3 3", "2 3000000000 3", "line 3: .* exceeds the limit"),
        ("2 3 3", "2 3 3000000000", "line 3: .* exceed the limit"),
        ("2 1 -2", "2 1", "line 5: expected one entry"),
        ("2 1 -2", "2 1 -2 7", "line 5: expected one entry"),
        ("2 1 -2", "2 0 -2", "line 5 .* start at 1"),
        ("2 1 -2", "3 1 -2", "line 5 .* outside the 2 × 3"),
        ("2 1 -2", "2 1.5 -2", "line 5 .* not a whole number"),
        ("-2", "-2x", "line 5: '-2x' is not a number"),
        ("-2", "1.0-100", "line 5: '1.0-100' is not a number"),
        ("-2", "nan", "line 5: 'nan' is a missing"),
        ("-2", "1e400", "line 5: .* too large"),
        ("-2", "2,5", "line 5: the comma"),
        ("1.5", "1,500", "line 4: the comma"),
    ],
)
def test_a_fault_is_given_with_its_line(read, old, new, message):
    with pytest.raises(ValueError, match=f"A.mtx: {message}"):
        read(CLEAN.replace(old, new), "A.mtx")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("coordinate real symmetric\n2 2 2\n2 1 3\n1 2 3\n", "line 4 .* mirror image"),
        ("coordinate real skew-symmetric\n2 2 1\n1 1 3\n", "line 3 .* zero diagonal"),
        ("array real general\n2 2\n1 2\n3 4\n", "line 3: expected one entry"),
        ("array real symmetric\n2 2\n1\n2\n2\n4\n", "line 6 .* declares only 3"),
        ("array real general\n100000 100000\n1\n", "line 2: .* exceed the limit"),
    ],
)
def test_entries_that_contradict_the_banner(read, text, message):
    with pytest.raises(ValueError, match=message):
        read("%%MatrixMarket matrix " + text, "A.mtx")


def test_a_skew_array_may_list_its_zero_diagonal(tmp_path):
    path = tmp_path / "skew.mtx"
    banner = "%%MatrixMarket matrix array real skew-symmetric\n3 3\n"
    path.write_text(banner + "0\n1\n2\n0\n3\n0\n")
    assert kl.read_matrix(path).tolist() == [[0, -1, -2], [1, 0, -3], [2, 3, 0]]
    path.write_text(banner + "0\n1\n2\n5\n3\n0\n")
    with pytest.raises(ValueError, match=r"line 6.*zero diagonal"):
        kl.read_matrix(path)
