"""Reads a file whole, within the limit of size."""

import os
from pathlib import Path

from lotlab.io.bytes.decoding import decode
from lotlab.io.options import ReadOptions
from lotlab.model import TooLargeError
from lotlab.model.limits import MAX_FILE_BYTES

ZIP_MARK = b"PK\x03\x04"
OLD_EXCEL_MARK = b"\xd0\xcf\x11\xe0"

_CHUNK = 1 << 20


def read_bytes(path: Path) -> bytes:
    """Read a file that is within the limit of size. A pipe tells its size only as it is read."""
    chunks: list[bytes] = []
    with path.open("rb") as file:
        size, taken = os.fstat(file.fileno()).st_size, 0
        while max(size, taken) <= MAX_FILE_BYTES:
            if not (chunk := file.read(_CHUNK)):
                return b"".join(chunks)
            chunks.append(chunk)
            taken += len(chunk)
    raise TooLargeError(f"{path} is larger than the limit of {MAX_FILE_BYTES:,} bytes")


def read_text(path: Path, options: ReadOptions) -> str:
    return decode(read_bytes(path), str(path), options)
