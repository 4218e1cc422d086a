"""Download a public collection, verify it, and keep it whole or not at all."""

import hashlib
import os
import re
import shutil
import time
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from filelock import FileLock

from irgeo_core.corpus import limits
from irgeo_core.corpus.files import File, unpacked
from irgeo_core.corpus.sources.catalogue import Entry, catalogue
from irgeo_core.corpus.storage.store import home, home_trouble
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError

TIMEOUT_SECONDS = 20
ATTEMPTS = 3
PAUSE_SECONDS = 0.5
_STEPS = 1000  # of progress, for each file
_LARGEST = 64 * limits.MEGABYTE  # the catalogue's largest file has 8
_UNTRUSTED = "its TLS certificate is not trusted; check the clock, or set REQUESTS_CA_BUNDLE to the one to trust"
_NO_TLS = "the TLS handshake failed; check that the server, and any proxy, speaks https"


def _is_url(address: str) -> bool:
    return address.startswith(("http://", "https://"))


def _shown(address: str) -> str:
    """An address without its user name and password, which may hold any character."""
    if Path(address).is_absolute():
        return address
    return re.sub(r"^(\w+://)?.*@", r"\1", address, flags=re.DOTALL)


def _download(address: str, progress: Progress) -> bytes:
    """Retries what may pass: a time-out, a broken connection, a server's own fault."""
    import requests

    for attempt in range(ATTEMPTS):
        time.sleep(PAUSE_SECONDS * attempt)
        try:
            with requests.get(address, stream=True, timeout=TIMEOUT_SECONDS) as response:
                problem = f"HTTP {response.status_code}"
                if response.status_code >= 500 or response.status_code == 429:
                    continue
                if not response.ok:
                    break
                length, data = response.headers.get("Content-Length", ""), bytearray()
                for block in response.iter_content(1 << 16):
                    data += block
                    if len(data) > _LARGEST:
                        raise IrgeoError(f"{_shown(address)}: far larger than expected")
                    progress(len(data), max(int(length) if length.isdigit() else _LARGEST, len(data)))
                return bytes(data)
        except requests.Timeout:
            problem = "timed out"
        except requests.exceptions.ChunkedEncodingError:
            problem = "cut short"
        except requests.exceptions.SSLError as error:
            problem = _UNTRUSTED if "CERTIFICATE_VERIFY_FAILED" in str(error) else _NO_TLS
            break
        except (requests.exceptions.InvalidURL, UnicodeError):
            problem = "not a valid address; write signs in a password as %2F, %23 and so on"
            break
        except requests.RequestException:
            problem = "no connection"
        except OSError:  # the only file that requests opens
            problem = "the file of certificates that REQUESTS_CA_BUNDLE names cannot be read"
            break
    raise IrgeoError(f"{_shown(address)}: {problem}")


def _verified(entry: Entry, files: Sequence[File]) -> Mapping[str, bytes] | None:
    """The files of the first form that is all there. Archives differ, so only what they hold is checked."""
    by_digest = {hashlib.sha256(data := file.read()).hexdigest(): data for file in files}
    for form in entry.forms:
        if all(digest in by_digest for digest in form.values()):
            return {name: by_digest[digest] for name, digest in form.items()}
    return None


def _get(entry: Entry, addresses: Sequence[str], progress: Progress | None) -> Mapping[str, bytes]:
    files: list[File] = []

    def tell(done: int, total: int) -> None:
        if progress:
            progress(_STEPS * len(files) + _STEPS * done // total, _STEPS * len(addresses))

    for address in addresses:
        if not _is_url(address) and not os.path.isfile(address):  # noqa: PTH113, which can raise
            raise IrgeoError(f"{_shown(address)}: no such file")
        content = _download(address, tell) if _is_url(address) else Path(address)
        files.append(File(Path(address).name, content, _shown(address)))
    try:
        verified = _verified(entry, unpacked(files))
    except IrgeoError:
        verified = None
    if verified is None:
        others = " and others" if len(addresses) > 1 else ""
        raise IrgeoError(f"{_shown(addresses[0])}{others}: wrong checksum")
    return verified


def _sources(entry: Entry) -> Iterator[Sequence[str]]:
    """The catalogue's addresses; or, with IRGEO_MIRROR, its `NAME/FILE` and then its `archives/ARCHIVE`."""
    mirror = os.environ.get("IRGEO_MIRROR", "").rstrip("/")
    if not mirror:
        yield from entry.sources
        return
    mirror = url2pathname(urlsplit(mirror).path) if mirror.startswith("file:") else mirror
    yield [f"{mirror}/{entry.name}/{name}" for name in entry.forms[0]]
    yield [f"{mirror}/archives/{entry.sources[0][0].rpartition('/')[2]}"]


def folder_of(name: str) -> Path:
    return home() / "collections" / name


def is_fetched(name: str) -> bool:
    return os.path.isdir(folder_of(name))  # noqa: PTH112, which raises in an unreadable folder


def _is_whole(entry: Entry) -> bool:
    folder = folder_of(entry.name)
    paths = {name: folder / name for form in entry.forms for name in form if (folder / name).is_file()}
    digests = {name: hashlib.sha256(path.read_bytes()).hexdigest() for name, path in paths.items()}
    return any(form.items() <= digests.items() for form in entry.forms)


def _keep(entry: Entry, files: Mapping[str, bytes]) -> None:
    folder = folder_of(entry.name)
    draft = folder.with_suffix(".draft")
    folder.parent.mkdir(parents=True, exist_ok=True)
    with FileLock(folder.with_suffix(".lock")):
        shutil.rmtree(draft, ignore_errors=True)  # what a killed writer left
        try:
            draft.mkdir()
            for name, data in files.items():
                (draft / name).parent.mkdir(exist_ok=True)
                (draft / name).write_bytes(data)
            if folder.is_dir():  # mend it file by file, and leave what the user added
                for name in files:
                    (folder / name).parent.mkdir(exist_ok=True)
                    (draft / name).replace(folder / name)
            else:
                draft.rename(folder)
        finally:
            shutil.rmtree(draft, ignore_errors=True)


def fetch(name: str, progress: Progress | None = None) -> Path:
    """The folder of a public collection, downloaded first if it is absent or damaged."""
    if not (entry := catalogue().get(name.lower())):
        raise IrgeoError(f"Unknown collection {name!r}. Choose from: {', '.join(catalogue())}.")
    failures = []
    try:
        if _is_whole(entry):
            return folder_of(entry.name)
        for addresses in _sources(entry):
            try:
                _keep(entry, _get(entry, addresses, progress))
                return folder_of(entry.name)
            except IrgeoError as error:
                failures.append(str(error))
    except OSError as error:
        raise IrgeoError(f"Cannot keep {name}: {home_trouble(error)}") from error
    raise IrgeoError(
        f"Could not download {entry.title} ({'; '.join(failures)}). Without a network, set IRGEO_MIRROR to a folder "
        f"or URL that holds {entry.name}/{next(iter(entry.forms[0]))} and the other files, or give their folder "
        "as the collection."
    )
