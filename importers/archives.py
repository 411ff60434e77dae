"""Reads members of a zip archive in memory, under a size limit."""

import io
import zipfile
import zlib
from collections.abc import Callable

from architecture.problems import Location, refusal
from importers.files import SIZE_LIMIT, SourceFile


def is_archive(file: SourceFile) -> bool:
    """Whether the content is a zip archive."""
    return file.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def members(file: SourceFile, wanted: Callable[[str], bool], limit: int = SIZE_LIMIT) -> list[SourceFile]:
    """The members whose names are `wanted`, as `archive!member`. Together they may unpack to `limit` bytes."""
    place = Location(file.path)
    found: list[SourceFile] = []
    room = limit
    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            for entry in (entry for entry in archive.infolist() if wanted(entry.filename)):
                # Only these two methods can be unpacked a bounded amount at a time.
                if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise refusal(f"'{entry.filename}' is not packed with deflate; unpack the archive", place)
                if entry.file_size > room:
                    raise refusal(f"the archive unpacks to over {limit:,} bytes; export a part of the model", place)
                with archive.open(entry) as stream:
                    found.append(SourceFile(f"{file.path}!{entry.filename}", stream.read(entry.file_size)))
                room -= entry.file_size
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OSError) as error:
        raise refusal(f"the archive is damaged or encrypted ({error}); save it again", place) from None
    return found
