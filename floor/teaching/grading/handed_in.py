"""Finding the files that a class handed in, in folders and zips. Nothing is ever extracted to disk."""

import io
import os
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Final

from floor.basics.errors import InputError
from floor.basics.files.text import STANDARD_INPUT, display_name, read_bytes, reason

MEGABYTE: Final = 1 << 20
LARGEST_ENTRY: Final = 64 * MEGABYTE
"""The largest file read from a zip, which is four times the journal of a whole busy day."""
LARGEST_ZIP: Final = 2_048 * MEGABYTE
MOST_ENTRIES: Final = 2_000
MOST_SHRUNK: Final = 100
"""The highest believable compression. A journal packs about six times, and far more is meant to fill memory."""
DEEPEST_ZIP: Final = 2
"""How deeply zips may be nested. A course site's zip may hold a trainee's own."""

_LITTER: Final = frozenset((
    "__macosx", ".ds_store", "thumbs.db", "desktop.ini", ".git", ".trashes", ".spotlight-v100", ".fseventsd",
    "$recycle.bin",
))  # fmt: skip
_LITTER_PREFIXES: Final = ("._", "~$", ".~lock.")
_ZIP_FAULTS: Final = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError, OverflowError)
_ENCRYPTED: Final = 0x1
_NAME_IS_UTF_8: Final = 0x800


@dataclass(frozen=True)
class HandedIn:
    """The location of one handed-in file, which another process can be sent so that it does the reading."""

    name: str
    path: str
    entries: tuple[int, ...] = ()
    """The file's place in the zip at `path`, and then in a zip inside that."""
    size: int = 0
    within: str = ""
    """The file's path inside the folder or zip that was named. Empty for a file that was named itself."""
    fault: str = ""
    """Why the file will not be read, if it will not."""
    is_the_drill: bool = False

    def read(self) -> bytes:
        if self.fault:
            raise InputError(self.fault)
        if not self.entries:
            return read_bytes(self.path)
        with _opened(self) as archive:
            return _unpacked(archive, self.entries[-1])


def _unpacked(archive: zipfile.ZipFile, place: int) -> bytes:
    entry = archive.infolist()[place]
    with archive.open(entry) as file:
        return file.read(entry.file_size)  # with no size given, one that lies about it would be unpacked whole


@contextmanager
def _opened(file: HandedIn) -> Iterator[zipfile.ZipFile]:
    """Open the zip that holds a file."""
    try:
        with ExitStack() as stack:
            archive = stack.enter_context(zipfile.ZipFile(file.path))
            for place in file.entries[:-1]:
                inner = io.BytesIO(_unpacked(archive, place))
                archive = stack.enter_context(zipfile.ZipFile(inner))
            yield archive
    except _ZIP_FAULTS as error:
        raise InputError(f"the zip is damaged ({reason(error)})") from None


def files_handed_in(paths: Iterable[str]) -> list[HandedIn]:
    """Every file once, with `ann` before `ann-2` and that before `ann-10`. System litter is passed over."""
    found: dict[tuple[str, tuple[int, ...]], HandedIn] = {}
    for path in paths:
        files = sorted(_files_at(path), key=lambda file: _in_counting_order(file.name))
        if not files:
            raise InputError(
                "there is no .floor file in this folder", "Name a journal, or a folder or zip of them.", file=path
            )
        for file in files:
            found.setdefault((os.path.realpath(file.path), file.entries), file)
    return list(found.values())


def _files_at(path: str) -> Iterator[HandedIn]:
    if os.path.isdir(path):
        yield from _in_folder(Path(path))
    elif os.path.isfile(path) and (_is_zip(path) or zipfile.is_zipfile(path)):
        yield from _ZipLister().files_in(HandedIn(path, path))
    elif path == STANDARD_INPUT:
        yield HandedIn(display_name(path), path)
    elif os.path.exists(path):
        yield HandedIn(path, path, size=Path(path).stat().st_size)
    else:
        raise InputError("there is no such file", "Check the name and the folder.", file=path)


def _in_folder(top: Path) -> Iterator[HandedIn]:
    unreadable: list[OSError] = []
    for folder, folders, names in os.walk(top, onerror=unreadable.append):
        folders[:] = [name for name in folders if not _is_litter(name)]
        links = [name for name in folders if Path(folder, name).is_symlink()]
        for path in (Path(folder, name) for name in (*names, *links) if not _is_litter(name)):
            within = path.relative_to(top).as_posix()
            if not os.path.isfile(path):  # reading a pipe would never end
                yield HandedIn(str(path), str(path), within=within, fault="it is not an ordinary file")
            elif _is_zip(path.name):
                yield from _ZipLister().files_in(HandedIn(str(path), str(path), within=within))
            else:
                yield HandedIn(str(path), str(path), size=path.stat().st_size, within=within)
    for error in unreadable:
        name = str(error.filename)
        yield HandedIn(name, name, within=name, fault=f"it cannot be read: {reason(error)}")


class _ZipLister:
    """Lists one zip on disk, and keeps count of how much it and the zips inside it may still hold."""

    def __init__(self) -> None:
        self._bytes_left = LARGEST_ZIP
        self._entries_left = MOST_ENTRIES

    def files_in(self, zipped: HandedIn) -> Iterator[HandedIn]:
        try:
            with _opened(HandedIn(zipped.name, zipped.path, (*zipped.entries, 0))) as archive:
                entries = [(place, entry) for place, entry in enumerate(archive.infolist()) if _is_wanted(entry)]
            if len(entries) > self._entries_left:
                raise InputError(f"the zip holds more than {MOST_ENTRIES:,} files")
        except InputError as error:
            yield HandedIn(zipped.name, zipped.path, zipped.entries, within=zipped.within, fault=error.cause)
            return
        self._entries_left -= len(entries)
        for place, entry in entries:
            name, places = _entry_name(entry), (*zipped.entries, place)
            within = f"{zipped.within}/{name}".lstrip("/")
            file = HandedIn(f"{zipped.name}/{name}", zipped.path, places, entry.file_size, within, self._fault(entry))
            if _is_zip(name) and not file.fault and len(places) < DEEPEST_ZIP:
                yield from self.files_in(file)
            else:
                yield file

    def _fault(self, entry: zipfile.ZipInfo) -> str:
        """Why an entry will not be read, if so. Its stated size can be trusted, since no more than that is read."""
        if entry.flag_bits & _ENCRYPTED:
            return "it is locked with a password"
        if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            return "it is packed in an unusual way; unzip it first"
        if entry.file_size > min(LARGEST_ENTRY, max(MEGABYTE, MOST_SHRUNK * entry.compress_size)):
            return f"it would unpack to {entry.file_size // MEGABYTE:,} MB, which is too much for a journal"
        if entry.file_size > self._bytes_left:
            return f"the zip unpacks to more than {LARGEST_ZIP // MEGABYTE:,} MB"
        self._bytes_left -= entry.file_size
        return ""


def _entry_name(entry: zipfile.ZipInfo) -> str:
    name = entry.filename.replace("\\", "/")
    if entry.flag_bits & _NAME_IS_UTF_8:
        return name
    try:
        return name.encode("cp437").decode()  # many tools write UTF-8 and do not say so
    except UnicodeError:
        return name


def _is_wanted(entry: zipfile.ZipInfo) -> bool:
    parts = _entry_name(entry).split("/")
    return bool(parts[-1]) and not any(map(_is_litter, parts))


def _is_litter(name: str) -> bool:
    return name.lower() in _LITTER or name.startswith(_LITTER_PREFIXES)


def _is_zip(name: str) -> bool:
    return name.lower().endswith(".zip")


def _in_counting_order(name: str) -> str:
    without_ending = re.sub(r"(\.floor|\.txt)+$", "", name.lower())
    return re.sub("[0-9]+", lambda number: number[0].zfill(20), without_ending)
