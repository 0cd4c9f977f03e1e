"""The paper's seven matrices from the SuiteSparse Matrix Collection."""

import hashlib
import os
import tempfile
import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import scipy.sparse as sp

from krylov_lab.files.read import read_matrix

COLLECTION_URL = "https://sparse.tamu.edu/mat"
_SUFFIXES = (".mat", ".mtx", ".mtx.gz", ".tar.gz")


@dataclass(frozen=True)
class PaperMatrix:
    """Where a matrix comes from, and the paper's facts about it.

    `shape` is after transposing and trimming. `rank` and `condition` are the paper's figures,
    and None where it gives none. `fingerprint` is None for a matrix that we have not held.
    """

    group: str
    source: str
    stored_shape: tuple[int, int]
    transposed: bool
    shape: tuple[int, int]
    nnz: int
    rank: int | None
    condition: float | None
    fingerprint: str | None = None


# fmt: off
PAPER_MATRICES = {
    "Maragal_5T": PaperMatrix(
        "NYPA", "Maragal_5", (4654, 3320), True, (3296, 4654), 93_091, 2147, 1.19e5
    ),
    "lp_dfl001": PaperMatrix(
        "LPnetlib", "lp_dfl001", (6071, 12230), False, (6071, 12230), 35_632, 6058, 3.49e2,
        "f9ab527079969da5bc0b9503022e4140",
    ),
    "landmarkT": PaperMatrix(
        "Pereyra", "landmark", (71952, 2704), True, (2673, 71952), 1_146_848, 2671, 1.02e8,
        "3d5ed28b9664abc4245d0da75a501cf1",
    ),
    "Maragal_6T": PaperMatrix(
        "NYPA", "Maragal_6", (21255, 10152), True, (10144, 21251), 537_694, 8331, 2.91e6,
        "928f8b061d745b657137576103f4c685",
    ),
    "Maragal_7T": PaperMatrix(
        "NYPA", "Maragal_7", (46845, 26564), True, (26525, 46845), 1_200_537, 20843, 8.98e6
    ),
    "Maragal_8": PaperMatrix(
        "NYPA", "Maragal_8", (33212, 75077), False, (33093, 60845), 1_308_415, None, None
    ),
    "lp_cre_a": PaperMatrix(
        "LPnetlib", "lp_cre_a", (3516, 7248), False, (3428, 7248), 18_168, 3423, 2.11e4,
        "7c2245df6dd6cc1a009be5135938b209",
    ),
}
# fmt: on


def paper_matrix(name: str) -> sp.csr_array:
    """One of the paper's seven matrices, transposed and trimmed as the paper does.

    The file is looked for in the folder that ``KRYLOV_LAB_DATA`` names, then in the user's cache.
    Failing that, it is downloaded into the cache from the SuiteSparse Matrix Collection.

    Parameters
    ----------
    name : str
        Maragal_5T, Maragal_6T, Maragal_7T, Maragal_8, landmarkT, lp_cre_a or lp_dfl001.
        A final T means that the Collection's matrix is transposed.

    Returns
    -------
    scipy.sparse.csr_array
        The matrix without its zero rows and columns, checked against the paper's shape and
        number of nonzeros. Its entries are checked too, except for Maragal_5T, Maragal_7T and
        Maragal_8.

    Raises
    ------
    ValueError
        If the name is unknown, or a local file holds some other matrix.
    OSError
        If the download fails. The message says which file to put where.

    Examples
    --------
    >>> paper_matrix("lp_cre_a").shape  # doctest: +SKIP
    (3428, 7248)
    """
    path = find_paper_matrix(name)
    if path is None:
        return _download(PAPER_MATRICES[name])
    try:
        return _load(path, PAPER_MATRICES[name])
    except ValueError as error:
        raise ValueError(f"{error}; replace the file, or remove it to download {name}") from None


def find_paper_matrix(name: str) -> Path | None:
    """The local file that `paper_matrix` would read, or None if it would have to download."""
    if name not in PAPER_MATRICES:
        raise ValueError(f"name must be one of {', '.join(PAPER_MATRICES)}, not {name!r}")
    data = os.environ.get("KRYLOV_LAB_DATA")
    for folder in [Path(os.path.expanduser(data)), _cache()] if data else [_cache()]:
        for suffix in _SUFFIXES:
            if (path := folder / (PAPER_MATRICES[name].source + suffix)).is_file():
                return path
    return None


def _cache() -> Path:
    import pooch  # Slow to import, and needed only here.

    return Path(pooch.os_cache("krylov-lab"))


def _load(path: Path, facts: PaperMatrix) -> sp.csr_array:
    def check(A: sp.csr_array, shape: tuple[int, int], stage: str) -> None:
        if (A.shape, A.nnz) != (shape, facts.nnz):
            raise ValueError(
                f"{path}: {stage}, {facts.source} is {shape[0]} × {shape[1]} with {facts.nnz} "
                f"nonzeros, but this matrix is {A.shape[0]} × {A.shape[1]} with {A.nnz}"
            )

    A = sp.csr_array(read_matrix(path))
    check(A, facts.stored_shape, "in the Collection")
    A = A[np.flatnonzero(np.diff(A.indptr))][:, np.unique(A.indices)]
    if facts.transposed:
        A = A.T.tocsr()
    check(A, facts.shape, "as the paper uses it")
    if facts.fingerprint not in (None, fingerprint(A)):
        raise ValueError(f"{path}: this has the shape of {facts.source}, but not its entries")
    return A


def fingerprint(A: sp.csr_array) -> str:
    """A hash of the places and the values of the entries.

    The values are rounded to single precision, since a copy that has passed through text may
    differ from the Collection's in the last bit.
    """
    A = A.sorted_indices()
    parts = A.indptr.astype("<i8"), A.indices.astype("<i8"), A.data.astype("<f4")
    return hashlib.sha256(b"".join(part.tobytes() for part in parts)).hexdigest()[:32]


def _download(facts: PaperMatrix) -> sp.csr_array:
    import pooch

    cache, file = _cache(), f"{facts.source}.mat"
    url = f"{COLLECTION_URL}/{facts.group}/{file}"
    try:
        cache.mkdir(parents=True, exist_ok=True)
        # The Collection publishes no hashes and redirects to plain http, so check before keeping.
        with tempfile.TemporaryDirectory(dir=cache) as folder:
            draft = Path(folder, file)
            pooch.HTTPDownloader(progressbar=True, chunk_size=2**16)(url, draft, None)
            A = _load(draft, facts)
            draft.replace(cache / file)
    except (OSError, ValueError) as error:
        data = os.environ.get("KRYLOV_LAB_DATA")
        place = f"{data} (KRYLOV_LAB_DATA)" if data else "a folder that KRYLOV_LAB_DATA names"
        raise OSError(
            f"{facts.source} is not on this computer, and the download failed ({_cause(error)}). "
            f"Fetch {url} and put it, as {file}, in {cache} or in {place}."
        ) from error
    if facts.fingerprint is None:
        warnings.warn(
            f"{facts.source} may have come over plain http, and only its shape and its number of "
            "nonzeros could be checked, not its entries",
            stacklevel=3,
        )
    return A


def _cause(error: Exception) -> str:
    """Why a download failed, without the page of detail that `requests` gives."""
    if hasattr(error, "response"):
        if error.response is not None:
            return f"the server answered {error.response.status_code}"
        return "no connection, or it broke off"
    if isinstance(error, OSError):
        return f"the cache cannot be written to: {error.strerror}"
    return "what arrived is not the matrix"
