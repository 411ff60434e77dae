"""Reads members of a zip archive in memory, under a size limit."""

import io
import shutil
import zipfile
import zlib
from collections.abc import Callable

from architecture.problems import Location, refusal
from importers.files import SIZE_LIMIT, SourceFile

MOST_MEMBERS = 100_000


def is_archive(file: SourceFile) -> bool:
    """Whether the content is a zip archive."""
    return file.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def members(file: SourceFile, wanted: Callable[[str], bool], limit: int = SIZE_LIMIT) -> list[SourceFile]:
    """The members whose names are `wanted`, as `archive!member`. Together they may unpack to `limit` bytes."""
    place = Location(file.path)
    found: list[SourceFile] = []
    # Counted by the mark of a directory entry, since zipfile makes an object of each before it tells their number.
    if file.data.count(b"PK\x01\x02") > MOST_MEMBERS:
        raise refusal(f"the archive is over the limit of {MOST_MEMBERS:,} members; unpack the model from it", place)
    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            entries = [entry for entry in archive.infolist() if wanted(entry.filename)]
            if sum(entry.file_size for entry in entries) > limit:
                raise refusal(f"the archive unpacks to over {limit:,} bytes; export a part of the model", place)
            for entry in entries:
                # Only these two methods can be unpacked a bounded amount at a time.
                if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise refusal(f"'{entry.filename}' is not packed with deflate; unpack the archive", place)
                with archive.open(entry) as stream, io.BytesIO() as content:
                    shutil.copyfileobj(stream, content)
                    found.append(SourceFile(f"{file.path}!{entry.filename}", content.getvalue()))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OverflowError, OSError) as error:
        raise refusal(f"the archive is damaged or encrypted ({error}); save it again", place) from None
    return found
