"""Reading text as people save it, and writing files so that a failure loses nothing."""

import codecs
import os
import re
import shutil
import uuid
from pathlib import Path

from framedesign.errors import InputError

FilePath = str | os.PathLike[str]
MAX_BYTES = 20_000_000

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Word processors and web pages put these where a space, a minus or nothing was meant.
_LOOKALIKES = str.maketrans(
    dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u200b\ufeff", "")
    | {"\u2212": "-"}
)


def data_folder(name: str) -> Path:
    """Return a folder of shipped data: inside the package in a wheel, beside it in a checkout."""
    package = Path(__file__).parent
    return package / name if (package / name).is_dir() else package.parent / name


def read_text(path: FilePath, comment: str | None = None) -> str:
    """Return a file's text with plain spaces and line ends.

    Args:
        path: A file in UTF-8, UTF-16 or UTF-32.
        comment: What starts a comment. A legacy code page cannot be told from the bytes, so it
            is accepted only in comments, where a wrong guess does no harm.
    """
    try:
        with open(path, "rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{os.fspath(path)}: {_cannot_read(Path(path), error)}") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{os.fspath(path)}: the file is over the limit of {MAX_BYTES:,} bytes")
    text = _decode(data, os.fspath(path), comment)
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    return text if text.isascii() else text.translate(_LOOKALIKES)


def _cannot_read(path: Path, error: Exception) -> str:
    if os.path.isdir(path):
        return "this is a folder; name a file in it"
    if isinstance(error, FileNotFoundError):
        return "there is no such file; check its name and folder"
    return f"the file cannot be read ({getattr(error, 'strerror', None) or error})"


def _decode(data: bytes, name: str, comment: str | None) -> str:
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None)
    if encoding is None and b"\0" in data[:2] and data[:2] != b"\0\0":
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    not_text = InputError(f"{name}: this is not a text file; save it as plain text in UTF-8")
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError:
        if encoding or b"\0" in data:
            raise not_text from None
        return "\n".join(
            _decode_line(line, f"{name}:{number}", comment)
            for number, line in enumerate(data.splitlines(), 1)
        )
    if "\0" in text:
        raise not_text
    return text


def _decode_line(line: bytes, where: str, comment: str | None) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError as error:
        before = line[: error.start].decode()
        if comment and re.match(rf"([^\"']*\s)?{re.escape(comment)}", before):
            return before + line[error.start :].decode("cp1252", errors="replace")
        raise InputError(
            f"{where}: byte 0x{line[error.start]:02X} after {before[-20:]!r} is in a legacy code "
            "page, which cannot be told from the file; save the file in the UTF-8 encoding"
        ) from None


def write_bytes(path: FilePath, data: bytes) -> None:
    """Write a file whole or not at all; an older file stays as it was if writing fails."""
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            # A device or a pipe must be written to, never replaced.
            Path(path).write_bytes(data)
            return
        target = Path(os.path.realpath(path))
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError("it is read-only")
        draft = target.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            with open(draft, "xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if target.exists():
                shutil.copymode(target, draft)
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        if isinstance(error, FileNotFoundError):
            cause = "its folder does not exist"
        raise InputError(
            f"{os.fspath(path)}: the file cannot be written ({cause}); try another name or folder"
        ) from None


def write_text(path: FilePath, text: str) -> None:
    """Write UTF-8 text in the manner of `write_bytes`."""
    write_bytes(path, text.encode(errors="backslashreplace"))
