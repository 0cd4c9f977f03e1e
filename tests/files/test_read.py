"""The binary formats, the refusals and the limits, and every format under random damage."""

import bz2
import gzip
import io
import pickle
import struct
import tarfile
import tracemalloc
import warnings
import zipfile

import numpy as np
import pytest
import scipy.io
import scipy.sparse as sp
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import krylov_lab as kl
from krylov_lab.files import limits

A = np.array([[1.5, 0, -2], [0, 0, 0], [4, 0.25, 0], [0, 7, 8]])
b = np.array([[1.0], [2], [3], [5]])
S = sp.csc_array(A)


def dense(matrix):
    return matrix.toarray() if sp.issparse(matrix) else matrix


def saved(save, *args, **kwargs):
    save(stream := io.BytesIO(), *args, **kwargs)
    return stream.getvalue()


def mat(variables, **kwargs):
    # The text at the start holds the time, and the damage test must be repeatable.
    return b"MATLAB 5.0 MAT-file".ljust(116) + saved(scipy.io.savemat, variables, **kwargs)[116:]


def tar(files):
    with tarfile.open(fileobj=(stream := io.BytesIO()), mode="w") as archive:
        for name, contents in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(contents)
            archive.addfile(member, io.BytesIO(contents))
    return gzip.compress(stream.getvalue(), mtime=0)


def zipped(files):
    with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
        for name, contents in files.items():
            archive.writestr(name, contents)
    return stream.getvalue()


MTX = saved(scipy.io.mmwrite, S)
PROBLEM = {"Problem": {"name": "G/toy", "A": S, "b": b, "id": 7, "aux": {"c": np.ones(3)}}}
FILES = {
    "A.npy": saved(np.save, A),
    "fortran.npy": saved(np.save, np.asfortranarray(A, dtype=">f4")),
    "one.npz": saved(np.savez, A),
    "both.npz": saved(np.savez_compressed, b=b, A=A),
    **{f"{f}.npz": saved(sp.save_npz, S.asformat(f)) for f in ("csr", "csc", "coo", "bsr", "dia")},
    "dense.mat": mat({"K": A, "note": "text", "cells": np.array([1, "x"], dtype=object)}),
    "sparse.MAT": mat({"b": b, "A": S}),
    "struct.mat": mat({"model": {"K": A}}),
    "collection.mat": mat(PROBLEM, do_compression=True),
    "uncompressed.mat": mat(PROBLEM),
    "four.mat": saved(scipy.io.savemat, {"A": S, "b": b}, format="4"),
    "ascii.mat": saved(np.savetxt, A),
    "toy.tar.gz": tar(
        {"toy/._toy.mtx": b"\0", "toy/toy_b.mtx": saved(scipy.io.mmwrite, b), "toy/toy.mtx": MTX}
    ),
    "A.mtx": MTX,
    "array.mtx": saved(scipy.io.mmwrite, A),
    "A.mtx.gz": gzip.compress(MTX, mtime=0),
    "A.csv.gz": gzip.compress(saved(np.savetxt, A, delimiter=","), mtime=0),
    "A.csv": b"Loads\n;x;y;z\na;1,5;0;-2\nb;0;0;0\nc;4;0,25;0\nd;0;7;8\n",
    "A.tsv": saved(np.savetxt, A, fmt="%g", delimiter="\t").decode().encode("utf-16"),
}
WITH_B = ["both.npz", "sparse.MAT", "collection.mat", "four.mat", "toy.tar.gz"]


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_matrix(read, tmp_path, name):
    matrix = read(FILES[name], name)
    assert isinstance(matrix, np.ndarray | sp.csr_array)
    assert matrix.dtype == np.float64
    assert_array_equal(dense(matrix), A)
    assert [path.name for path in tmp_path.iterdir()] == [name]


@pytest.mark.parametrize("name", WITH_B)
def test_another_variable_can_be_chosen(read, name):
    assert_array_equal(read(FILES[name], name, variable="b"), b)


def test_no_guess_is_made_among_variables(read):
    with pytest.raises(ValueError, match="choose among 'K', 'M' with variable="):
        read(mat({"K": A, "M": 2 * A}), "A.mat")


def test_a_field_of_problem_does_not_hide_a_variable(read):
    for variables in ({"A": 2 * A, **PROBLEM}, {**PROBLEM, "A": 2 * A}):
        assert_array_equal(read(mat(variables), "A.mat"), 2 * A)
        assert_array_equal(read(mat(variables), "A.mat", variable="Problem.A").toarray(), A)


def test_vectors_integers_and_logicals_become_float_matrices(read):
    assert_array_equal(read(saved(np.save, np.arange(3)), "b.npy"), [[0], [1], [2]])
    assert_array_equal(read(mat({"A": S != 0}), "A.mat").toarray(), A != 0)
    repeated = sp.coo_array((np.int8([100, 100]), ([0, 0], [0, 0])))
    assert read(saved(sp.save_npz, repeated), "A.npz")[0, 0] == 200


def test_octaves_sparse_logical_array(read):
    # Octave gives it the class uint8 (9) and the logical flag, where MATLAB gives sparse (5).
    contents = bytearray(mat({"A": sp.csc_array(A != 0, dtype=float)}))
    assert struct.unpack_from("=I", contents, 144) == (5,)
    struct.pack_into("=I", contents, 144, 0x209)
    assert_array_equal(read(bytes(contents), "A.mat").toarray(), A != 0)


def test_a_tilde_is_the_home_folder_only_where_it_can_be(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "~draft.csv").write_text("7")
    assert kl.read_matrix("~/~draft.csv") == kl.read_matrix("~draft.csv") == 7


class Canary:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


def test_nothing_is_unpickled(read, tmp_path):
    objects = np.array([Canary(tmp_path / "canary")])
    for name, contents in {
        "A.npy": saved(np.save, objects),
        "A.npz": saved(np.savez, A=objects),
        "S.npz": saved(np.savez, format=objects, data=objects),
        "A.pkl": pickle.dumps(objects),
    }.items():
        with pytest.raises(ValueError, match="pickle"):
            read(contents, name)
    assert not (tmp_path / "canary").exists()


def csr(indices, indptr, shape=(2, 2)):
    arrays = {"indices": np.int32(indices), "indptr": np.int32(indptr), "shape": shape}
    return saved(np.savez, format="csr", data=np.ones(len(indices)), **arrays)


REFUSED = {
    "hb.txt": (
        saved(lambda f: scipy.io.hb_write(t := io.StringIO(), S) or f.write(t.getvalue().encode())),
        "Harwell-Boeing .* convert",
    ),
    "rb.tar.gz": (tar({"toy/toy.rb": b""}), "Rutherford-Boeing"),
    "new.mat": (b"MATLAB 7.3 MAT-file".ljust(512), "MATLAB 7.3 .* '-v7'"),
    "octave.mat": (b"# Created by Octave 9\n# name: A\n1 1 2\n", "Octave"),
    "A.xlsx": (zipped({"xl/workbook.xml": ""}), r"\.xlsx.* CSV"),
    "A.zip": (zipped({"A.mtx": MTX}), "zip archive"),
    "A.mtx.bz2": (bz2.compress(MTX), "bzip2 -dk"),
    "page.mat": (b"<!DOCTYPE html>", "web page"),
    "A.png": (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary data"),
    "complex.npy": (saved(np.save, A + 1j), "complex"),
    "complex.mat": (mat({"A": S * 1j}), "complex"),
    "cube.npy": (saved(np.save, np.ones((2, 2, 2))), "two dimensions"),
    "words.npy": (saved(np.save, ["1", "2"]), "not real numbers"),
    "empty.npy": (saved(np.save, np.ones((0, 3))), "empty"),
    "nan.npy": (saved(np.save, [[1, 2], [np.nan, 4]]), "row 2, column 1 is nan"),
    "text.mat": (mat({"note": "text"}), "no numeric array"),
    "index.npz": (csr([0, 9], [0, 1, 2]), "damaged"),
    "pointer.npz": (csr([], [0, 9, 0]), "damaged"),
    "member.tar.gz": (tar({"toy/toy.mtx": MTX[:-6]}), "in 'toy/toy.mtx', line"),
}


@pytest.mark.parametrize("name", REFUSED)
def test_a_refusal_names_the_cause(read, name):
    contents, message = REFUSED[name]
    with pytest.raises(ValueError, match=f"{name}: .*{message}"):
        read(contents, name)


def test_a_missing_file_is_an_os_error(tmp_path):
    with pytest.raises(FileNotFoundError):
        kl.read_matrix(tmp_path / "absent.mtx")


HUGE = {"descr": "<f8", "fortran_order": False, "shape": (10**5, 10**5)}
ZEROS = np.zeros((2000, 2000))
TOO_LARGE = {
    "declared.npy": lambda: saved(np.lib.format.write_array_header_1_0, HUGE),
    "declared.npz": lambda: csr([], [0, 0], shape=(1, 10**9)),
    "declared.mat": lambda: mat({"A": S}).replace(
        struct.pack("=ii", 4, 3), struct.pack("=ii", 10**9, 3), 1
    ),
    "packed.npz": lambda: saved(np.savez_compressed, ZEROS),
    "packed.mat": lambda: mat({"A": ZEROS}, do_compression=True),
    "packed.gz": lambda: gzip.compress(ZEROS.tobytes()),
    "false_size.gz": lambda: gzip.compress(ZEROS.tobytes()) + gzip.compress(b"1"),
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_a_limit_is_met_before_the_memory_is_taken(read, monkeypatch, name):
    monkeypatch.setattr(limits, "MAX_BYTES", ZEROS.nbytes // 2)
    contents = TOO_LARGE[name]()
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="limit"):
            read(contents, name)
        assert tracemalloc.get_traced_memory()[1] < ZEROS.nbytes // 4
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("name", [n for n in FILES if n.endswith(("gz", "npy", "npz", "n.mat"))])
def test_a_binary_file_that_is_cut_short_is_never_read(read, name):
    for size in range(0, len(FILES[name]), 7):
        with pytest.raises(ValueError, match=name):
            read(FILES[name][:size], name)


PIECES = st.sampled_from([b"", b",", b";", b"\n", b" ", b'"', b"-", b"9" * 12, b"\xff\xff\xff\x7f"])
EDITS = st.tuples(st.floats(0, 1), st.sampled_from([0, 1, 4, None]), PIECES | st.binary(max_size=4))


@pytest.mark.parametrize("name", FILES)
@settings(
    max_examples=60,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
@given(edits=st.lists(EDITS, min_size=1, max_size=3))
def test_a_damaged_file_gives_a_matrix_or_a_clear_error(read, name, edits):
    contents = bytearray(FILES[name])
    for place, length, piece in edits:
        start = int(place * len(contents))
        contents[start : start + (len(piece) if length is None else length)] = piece
    try:
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            matrix = read(bytes(contents), name)
    except ValueError as error:
        assert type(error) is ValueError
        assert f"{name}: " in str(error)
        assert "\n" not in str(error)
    else:
        assert matrix.ndim == 2
        assert np.isfinite(matrix.data if sp.issparse(matrix) else matrix).all()
        if name.endswith((".gz", ".npz")) and name != "both.npz":  # These carry a checksum.
            assert_array_equal(dense(matrix), A)
