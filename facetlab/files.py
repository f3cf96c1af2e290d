"""Reading text as people save it, and writing files so that a failure loses nothing."""

import codecs
import io
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path, PurePath

from facetlab.errors import InputError, LimitError

MAX_FILE_BYTES = 512 * 2**20

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PACKED = ((rb"\x1f\x8b", "gzip"), (rb"BZh[1-9](?:1AY&SY|\x17rE)", "bz2"), (rb"\xfd7zXZ", "lzma"))


def decode(data: bytes, place: str) -> str:
    """Return the text of UTF-8, UTF-16, UTF-32 or Windows-1252 bytes, with plain newlines."""
    if data.startswith(b"PK\x03\x04"):
        raise InputError(f"{place} is a zip archive or a workbook; unpack it, or save it as CSV.")
    data = _unpacked(data, place)
    encodings = [name for mark, name in _MARKS if data.startswith(mark)][:1]
    if not encodings and b"\0" in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" not in text:
            return text.replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(f"{place} is not a text file in UTF-8, UTF-16 or Windows-1252.")


def _packer(start: bytes) -> str | None:
    """Return the name of the module that unpacks data with this beginning, if it is compressed."""
    return next((name for mark, name in _PACKED if re.match(mark, start)), None)


@contextmanager
def _unpacking(place: str) -> Iterator[None]:
    import lzma
    import zlib

    try:
        yield
    except (EOFError, OSError, lzma.LZMAError, zlib.error):
        raise InputError(f"{place} is damaged or cut short.") from None


def _unpacked(data: bytes, place: str) -> bytes:
    """Return the content of gzip, bzip2 or xz data, and any other data as it is."""
    if (module := _packer(data)) is None:
        return data
    blocks, size = [], 0
    with _unpacking(place), import_module(module).open(io.BytesIO(data)) as file:
        while size <= MAX_FILE_BYTES and (block := file.read(2**22)):
            blocks.append(block)
            size += len(block)
    if size > MAX_FILE_BYTES:
        raise LimitError(f"{place} unpacks to more than the limit of {MAX_FILE_BYTES >> 20} MiB.")
    return b"".join(blocks)


def suffix_of(place: str) -> str:
    """Return a file's suffix in lower case, looking past that of its compression.

    >>> suffix_of("P0033.MPS.gz")
    '.mps'
    """
    return PurePath(re.sub(r"\.(?:gz|bz2|xz)$", "", place.lower())).suffix


def read_text(path: str | os.PathLike[str]) -> str:
    """Return a file's text, whatever its compression, encoding and line ends."""
    try:
        with open(path, "rb") as file:
            too_large = os.fstat(file.fileno()).st_size > MAX_FILE_BYTES
            data = b"" if too_large else file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except ValueError:
        raise InputError(f"Cannot read {path!a}: no file can have this name.") from None
    if too_large or len(data) > MAX_FILE_BYTES:
        raise LimitError(f"{path} is larger than the limit of {MAX_FILE_BYTES >> 20} MiB.")
    return decode(data, str(path))


@contextmanager
def streamed_lines(path: str) -> Iterator[Iterator[str]]:
    """Open a file of any size, compressed or not, for its lines to be read as they are needed."""

    def lines(file: io.BufferedReader) -> Iterator[str]:
        with _unpacking(path):
            wide = file.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
            text = io.TextIOWrapper(file, "utf-16" if wide else "utf-8-sig", errors="replace")
            yield from iter(lambda: text.readline(MAX_FILE_BYTES), "")

    with ExitStack() as stack:
        try:
            file = stack.enter_context(open(path, "rb"))
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}.") from None
        module = _packer(file.peek(10))
        yield lines(stack.enter_context(import_module(module).open(file)) if module else file)


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Replace a file in one step, so that it holds either the old content or all of the new."""
    try:
        data = content.encode() if isinstance(content, str) else content
    except UnicodeEncodeError as error:
        near = ascii(error.object[max(error.start - 10, 0) : error.end + 10])
        raise InputError(
            f"Cannot write {path}: a name holds half of a surrogate pair, in {near}."
        ) from None
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{target.name}.{secrets.token_hex(4)}.tmp"
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A pipe or a device must be written to, never replaced.
            Path(path).write_bytes(data)
            return
        try:
            with open(draft, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                draft.chmod(target.stat().st_mode)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from None


def is_database(source: str | None) -> bool:
    """Say whether an argument names an SQLite file."""
    if source is None or not os.path.isfile(source) or not os.access(source, os.R_OK):
        return False
    with open(source, "rb") as file:
        return file.read(16) == b"SQLite format 3\0"
