"""MATLAB files up to version 7, among them the SuiteSparse Collection's.

`scipy.io.loadmat` trusts a file: it allocates whatever size is declared, and a wrong type code
crashes the interpreter. So the outline of the file is walked here first, and SciPy is given one
checked numeric array at a time. Cells, text and objects are passed over.
"""

import io
import math
import struct
import warnings
import zlib
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import scipy.io

from krylov_lab.files.limits import COMPLEX, ReadError, Variables, check_bytes, check_shape, damaged

# Codes from MathWorks' "MAT-File Format": types of element, then classes of array.
_NUMERIC_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13}
_INT8, _INT32, _UINT32, _MATRIX, _COMPRESSED = 1, 5, 6, 14, 15
_STRUCT, _SPARSE, _DENSE = 2, 5, range(6, 16)
_COMPLEX_FLAG, _LOGICAL_FLAG = 0x800, 0x200
_HEADER = 128


class _Element(NamedTuple):
    type: int
    data: memoryview


def read_mat(data: bytes) -> Variables:
    """The numeric arrays of a version 5 to 7 file. The field A of a struct S is named S.A."""
    order = "<" if data[_HEADER - 2 : _HEADER] == b"IM" else ">"
    variables: Variables = {}
    unpacked = 0
    with damaged("MATLAB file"):
        for element in _elements(memoryview(data)[_HEADER:], order):
            if element.type == _COMPRESSED:
                # The tag at the start of the stream declares the size of the rest.
                tag = zlib.decompressobj().decompress(element.data, 8)
                size = 8 + struct.unpack(order + "II", tag)[1]
                check_bytes(unpacked := unpacked + size)
                stream = zlib.decompressobj()
                plain = stream.decompress(element.data, size + 8)
                if not stream.eof:
                    raise ValueError("a compressed variable does not end where it should")
                element = next(_elements(memoryview(plain), order))
            for name, parts in _arrays(element, order):
                # The Collection keeps everything in one struct, called Problem.
                short = name.removeprefix("Problem.")
                load = partial(_load, data[:_HEADER], parts, order)
                if short in variables:
                    variables[f"Problem.{short}"] = load if short != name else variables[short]
                if short == name or short not in variables:
                    variables[short] = load
    return variables


def read_mat4(data: bytes) -> Variables:
    """The numeric arrays of a version 4 file, whose reader in SciPy is plain Python."""
    with damaged("MATLAB file"), warnings.catch_warnings(action="error"):
        arrays = scipy.io.loadmat(io.BytesIO(data), spmatrix=False)
    return {
        name: partial(arrays.get, name) for name in arrays if arrays[name].dtype.kind in "biufc"
    }


def _elements(data: memoryview, order: str) -> Iterator[_Element]:
    position = 0
    while position < len(data):
        code, size = struct.unpack_from(order + "II", data, position)
        if code >> 16:  # Up to four bytes of data are packed into the tag itself.
            code, size, start, end = code & 0xFFFF, code >> 16, position + 4, position + 8
        else:
            start = position + 8
            end = start + size + (0 if code == _COMPRESSED else -size % 8)
        if start + size > min(end, len(data)):
            raise ValueError("a variable runs past the end of the file")
        yield _Element(code, data[start : start + size])
        position = end


def _integers(element: _Element, order: str) -> tuple[int, ...]:
    return struct.unpack(f"{order}{len(element.data) // 4}i", element.data)


def _arrays(element: _Element, order: str, name: str = "") -> Iterator[tuple[str, list[_Element]]]:
    """Each numeric array in `element`, as its parts: flags, shape, name, then the data."""
    if element.type != _MATRIX:
        raise ValueError("a variable is not marked as one")
    parts = list(_elements(element.data, order))
    if not parts:
        return
    kind = _integers(parts[0], order)[0] & 0xFF
    name = name or bytes(parts[2].data).decode("latin-1")
    if name and (kind == _SPARSE or kind in _DENSE):
        yield name, parts
    elif kind == _STRUCT and math.prod(_integers(parts[1], order)) == 1:
        (width,) = _integers(parts[3], order)
        fields = bytes(parts[4].data).decode("latin-1")
        for k, part in enumerate(parts[5:]):
            field = fields[k * width : (k + 1) * width].partition("\0")[0]
            yield from _arrays(part, order, f"{name}.{field}")


def _load(header: bytes, parts: list[_Element], order: str) -> Any:
    """Have SciPy read a file that holds this array alone."""

    def pack(code: int, data: bytes | memoryview) -> bytes:
        return struct.pack(order + "II", code, len(data)) + data + bytes(-len(data) % 8)

    with damaged("MATLAB file"):
        flags, entries = _integers(parts[0], order)
        numbers = parts[3:]
        if flags & _LOGICAL_FLAG and flags & 0xFF != _SPARSE and len(numbers) == 3:
            flags = _SPARSE  # Octave marks a sparse logical array as a dense one.
        sparse = flags & 0xFF == _SPARSE
        if flags & _COMPLEX_FLAG:
            raise ReadError(COMPLEX)
        check_shape(_integers(parts[1], order), entries if sparse else None)
        if len(numbers) != (3 if sparse else 1) or {p.type for p in numbers} - _NUMERIC_TYPES:
            raise ValueError("an array does not hold numbers")
        outline = pack(_UINT32, struct.pack(order + "ii", flags, entries))
        outline += pack(_INT32, parts[1].data) + pack(_INT8, b"A")
        array = pack(_MATRIX, outline + b"".join(pack(*part) for part in numbers))
        return scipy.io.loadmat(io.BytesIO(header + array), spmatrix=False)["A"]
