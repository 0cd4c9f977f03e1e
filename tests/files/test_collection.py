"""`paper_matrix`, with a small matrix in place of Maragal_5 and a loopback Collection."""

import io
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import numpy as np
import pooch
import pytest
import scipy.io
import scipy.sparse as sp
from numpy.testing import assert_array_equal

import krylov_lab as kl
from krylov_lab.files import PAPER_MATRICES, collection, find_paper_matrix

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

NAME = "Maragal_5T"
# Row 1 and column 1 are zero, though an explicit zero is stored there.
STORED = sp.coo_array(([1.0, 2, 0, 3, 4], ([0, 0, 1, 2, 3], [0, 2, 1, 2, 0])), shape=(4, 3))
TRIMMED = np.array([[1, 0, 4], [2, 3, 0]])


def mat(A):
    scipy.io.savemat(stream := io.BytesIO(), {"Problem": {"A": A}}, do_compression=True)
    return stream.getvalue()


class Collection(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.requests.append(self.path)
        status, body, withheld = self.server.answer
        self.send_response(status)
        self.send_header("Content-Length", str(len(body) + withheld))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(pooch, "os_cache", lambda _: tmp_path / "cache")
    return tmp_path / "cache"


@pytest.fixture(autouse=True)
def server(cache, monkeypatch):
    small = replace(PAPER_MATRICES[NAME], stored_shape=(4, 3), shape=(2, 3), nnz=4)
    small = replace(small, fingerprint=collection.fingerprint(sp.csr_array(TRIMMED)))
    monkeypatch.setitem(PAPER_MATRICES, NAME, small)
    monkeypatch.delenv("KRYLOV_LAB_DATA", raising=False)
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Collection) as server:
        server.requests, server.answer = [], (200, mat(STORED), 0)
        monkeypatch.setattr(collection, "COLLECTION_URL", f"http://127.0.0.1:{server.server_port}")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()


def test_a_matrix_is_downloaded_once_with_a_progress_bar(server, cache, capsys):
    assert find_paper_matrix(NAME) is None
    for _ in range(2):
        assert_array_equal(kl.paper_matrix(NAME).toarray(), TRIMMED)
    assert server.requests == ["/NYPA/Maragal_5.mat"]
    assert list(cache.iterdir()) == [find_paper_matrix(NAME)]
    assert "100%" in capsys.readouterr().err


def test_the_data_folder_comes_before_the_cache(server, cache, tmp_path, monkeypatch):
    kl.paper_matrix(NAME)
    scipy.io.mmwrite(tmp_path / "Maragal_5.mtx", STORED * (1 + 2**-52))
    monkeypatch.setenv("KRYLOV_LAB_DATA", str(tmp_path))
    assert_array_equal(kl.paper_matrix(NAME).toarray(), TRIMMED * (1 + 2**-52))


def test_a_download_whose_entries_cannot_be_checked_says_so(monkeypatch):
    monkeypatch.setitem(PAPER_MATRICES, NAME, replace(PAPER_MATRICES[NAME], fingerprint=None))
    with pytest.warns(UserWarning, match="not its entries"):
        assert_array_equal(kl.paper_matrix(NAME).toarray(), TRIMMED)


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((404, b"", 0), "answered 404"),
        ((200, mat(STORED)[:150], 50), "broke off"),
        ((200, mat(STORED)[:150], 0), "not the matrix"),
        ((200, b"<html>Sign in</html>", 0), "not the matrix"),
        ((200, mat(STORED.T), 0), "not the matrix"),
        ((200, mat(STORED * (1 + 1e-6)), 0), "not the matrix"),
        ((200, mat(STORED.tocsr()[[2, 1, 0, 3]]), 0), "not the matrix"),
    ],
    ids=[
        "absent",
        "broken off",
        "short",
        "web page",
        "wrong shape",
        "wrong values",
        "wrong places",
    ],
)
def test_a_broken_download_leaves_nothing(server, cache, answer, cause):
    server.answer = answer
    with pytest.raises(OSError, match=cause):
        kl.paper_matrix(NAME)
    assert list(cache.iterdir()) == []


def test_an_interrupted_download_leaves_nothing(cache, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(collection, "read_matrix", interrupt)
    with pytest.raises(KeyboardInterrupt):
        kl.paper_matrix(NAME)
    assert list(cache.iterdir()) == []


def test_offline_it_says_which_file_to_put_where(server, cache, monkeypatch):
    monkeypatch.setattr(Collection, "do_GET", lambda _: None)  # Hang up without an answer.
    with pytest.raises(OSError, match="no connection") as caught:
        kl.paper_matrix(NAME)
    for advice in ("/NYPA/Maragal_5.mat", str(cache), "KRYLOV_LAB_DATA"):
        assert advice in str(caught.value)


def test_a_local_file_with_another_matrix_is_refused_and_kept(cache):
    cache.mkdir()
    (cache / "Maragal_5.mat").write_bytes(mat(sp.csc_array(np.ones((4, 3)))))
    with pytest.raises(ValueError, match="4 nonzeros, but this matrix is 4 × 3 with 12"):
        kl.paper_matrix(NAME)
    assert (cache / "Maragal_5.mat").exists()


def test_an_unknown_name_lists_the_seven():
    with pytest.raises(ValueError, match=r"Maragal_5T, .*lp_cre_a, not 'landmark'"):
        kl.paper_matrix("landmark")
