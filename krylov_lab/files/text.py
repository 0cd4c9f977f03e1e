"""From bytes to text, and the words for a fault in it, for every text format."""

import codecs
import re

from krylov_lab.files.limits import ReadError

# D is Fortran's exponent letter for double precision.
NUMBER = re.compile(r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eEdD][-+]?\d+)?", re.ASCII)
MISSING = re.compile(
    r"[-+]?(?:nan|inf|infinity|∞)|na|n/a|<na>|null|none|missing|[-?.]|#.+[!?a]", re.I
)

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # Before UTF-16, whose mark it begins with.
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DASHES = "\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d"
_CONTROL = bytes([*range(9), *range(14, 26), *range(28, 32)])


def decode(data: bytes) -> str:
    """Decode a text file, with newlines and minus signs in their plain forms."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:200]
    if encoding is None and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise ReadError("this is binary data, or UTF-16 text that is cut short") from error
        # Code pages agree on the digits. They differ in titles and labels, which are dropped.
        text = data.decode("cp1252", errors="replace")
    if any(chr(code) in text[:4096] for code in _CONTROL):
        raise ReadError("this is binary data, in no format that Krylov Lab reads")
    if "\r" in text:
        text = re.sub(r"\r+\n|\r", "\n", text) if "\r\r" in text else text.replace("\r\n", "\n")
        text = text.replace("\r", "\n")
    if not text.isascii():
        for dash in _DASHES:
            text = text.replace(dash, "-")
        text = text.replace("\ufeff", "").replace("\u200b", "")
    return text.removesuffix("\x1a")  # The end-of-file mark of DOS.


def quote(cell: str) -> str:
    """A cell as it appears in a message: on one line, and short."""
    return repr(cell if len(cell) <= 40 else cell[:37] + "...")


def line_at(text: str, position: int) -> int:
    """The number of the line that holds a position."""
    return text.count("\n", 0, position) + 1


def fault(cell: str) -> str:
    """Why a cell is not a finite number."""
    if not cell:
        return "the cell is blank"
    if NUMBER.fullmatch(cell):
        return f"{quote(cell)} is too large for double precision"
    if MISSING.fullmatch(cell):
        return f"{quote(cell)} is a missing or infinite value"
    if re.fullmatch(r"\(?[-+\d.eE ]*\d[ij]\)?", cell):
        return f"{quote(cell)} is complex, and only real matrices are read"
    return f"{quote(cell)} is not a number"
