import gzip
import json
import signal
import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest

import irgeo_core as irgeo
from irgeo_core.corpus import limits
from irgeo_core.corpus.analyser import english_stopwords
from irgeo_core.corpus.sources.uploads import open_upload
from irgeo_core.corpus.storage import store
from tests.corpus.forms import CLEAN, tarred, write, zipped
from tests.helpers import ROOT

BUILDER = """
import os, signal, sys, time
import numpy as np
from irgeo_core.corpus.storage.store import stored

def build():
    print("built")
    time.sleep(0.5)
    return {"a": np.arange(5), "b": np.ones(3)}

if sys.argv[1:]:
    save = np.save
    np.save = lambda *args, **more: (save(*args, **more), os.kill(os.getpid(), signal.SIGKILL))
assert stored("things", {"n": 1}, build)["a"].sum() == 10
"""


@pytest.fixture(autouse=True)
def home(monkeypatch, tmp_path):
    monkeypatch.setenv("IRGEO_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture
def folder(tmp_path):
    return write(tmp_path / "files", CLEAN)


def entries(home):
    return sorted(path.parent for path in home.glob("*/*/manifest.json"))


def test_an_index_is_keyed_by_content_and_analyser(home, folder, tmp_path, monkeypatch):
    first = irgeo.load(folder)
    with monkeypatch.context() as patch:
        patch.setattr("irgeo_core.corpus.intake.importing.build_index", None)
        again = irgeo.load(write(tmp_path / "elsewhere", CLEAN))
    assert (again.index.fingerprint, again.index.words) == (first.index.fingerprint, first.index.words)
    irgeo.load(folder, stemmer="none")
    irgeo.load(folder, stopwords=["wing"])
    irgeo.load(write(folder, {"corpus.jsonl": CLEAN["corpus.jsonl"].replace("moon", "mood")}))
    assert len(entries(home)) == 4


def test_the_format_is_versioned_and_holds_plain_arrays(home, folder):
    irgeo.load(folder)
    (entry,) = entries(home)
    assert json.loads((entry / "manifest.json").read_text())["version"] == 1
    kinds = {path.name: np.load(path, allow_pickle=False).dtype.kind for path in entry.glob("*.npy")}
    assert set(kinds.values()) == {"i", "u"}
    assert "the moon" in np.load(entry / "documents.npy").tobytes().decode().lower()


@pytest.mark.parametrize("name", ["counts_values.npy", "documents.npy", "manifest.json"])
@pytest.mark.parametrize("harm", [lambda data: data[:-1] + b"\7", lambda data: data[:20], None])
def test_a_damaged_index_is_rebuilt(home, folder, name, harm):
    expected = irgeo.load(folder).index.fingerprint
    path = entries(home)[0] / name
    data = path.read_bytes()
    path.unlink()
    if harm:
        path.write_bytes(harm(data))
    mended = irgeo.load(folder)
    assert mended.index.fingerprint == expected
    assert "damaged" in " ".join(mended.warnings)
    assert "damaged" not in " ".join(irgeo.load(folder).warnings)


def test_two_processes_build_once():
    builders = [subprocess.Popen([sys.executable, "-c", BUILDER], stdout=subprocess.PIPE, text=True) for _ in "ab"]
    assert sorted(builder.communicate()[0] for builder in builders) == ["", "built\n"]
    assert [builder.returncode for builder in builders] == [0, 0]


def test_a_kill_in_mid_write_leaves_no_entry(home):
    assert subprocess.run([sys.executable, "-c", BUILDER, "kill"]).returncode == -signal.SIGKILL
    assert list(home.glob("things/*.draft/a.npy"))
    assert not store.is_stored("things", {"n": 1})
    assert store.stored("things", {"n": 1}, lambda: {"a": np.arange(2)})["a"].tolist() == [0, 1]
    assert not list(home.glob("things/*.draft"))


def test_a_home_that_cannot_be_written_only_warns(home, folder):
    home.write_text("a file, not a folder")
    assert "Set IRGEO_HOME" in " ".join(irgeo.load(folder).warnings)


def test_a_failed_write_names_its_cause(home):
    with pytest.raises(OSError, match="No space left") as full:
        store._save(Path("/dev/full"), np.zeros(100_000))
    assert store.home_trouble(full.value).startswith(f"No space left on device in {home}. Make room")


def test_a_home_that_cannot_be_read_only_warns(home, folder, cli, monkeypatch):
    # Permissions do not stop root, but a name that is too long fails in the same calls.
    monkeypatch.setenv("IRGEO_HOME", str(home.with_name("x" * 300)))
    assert "File name too long" in " ".join(irgeo.load(folder).warnings)
    assert "cranfield" in cli("fetch").out
    assert "Set IRGEO_HOME" in cli("fetch", "cranfield", status=2).err
    assert not store.is_stored("things", {})


def test_the_stored_stop_list_is_scikit_learns():
    from sklearn.feature_extraction.text import ENGLISH_STOP_WORDS

    built, read = english_stopwords.__wrapped__(), english_stopwords.__wrapped__()
    assert built == read == ENGLISH_STOP_WORDS


def nested(depth):
    return zipped({"inner.zip": nested(depth - 1)} if depth > 1 else CLEAN)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: zipped({"../out.csv": "id,text\n1,red"}), "leads out of the archive"),
        (lambda: tarred({"/tmp/out.csv": "id,text\n1,red"}), "leads out of the archive"),
        (lambda: zipped({"a.txt": bytes(40 * limits.MEGABYTE)}), "unpacks past the limit"),
        (lambda: gzip.compress(bytes(40 * limits.MEGABYTE)), "unpacks past the limit"),
        (lambda: nested(4), "archives nest more than 3 deep"),
        (lambda: zipped({"a/" * 30 + "b.txt": "red"}), "folders nest"),
        (lambda: zipped(CLEAN)[:-30], "damaged"),
        (lambda: tarred(CLEAN)[:-30], "damaged"),
        (lambda: "red " * 2_600_000, "limit of 10,000,000 characters"),
    ],
)
def test_limits_refuse_with_nothing_written(tmp_path, make, message):
    write(tmp_path, {"in/input": make()})
    with pytest.raises(irgeo.IrgeoError, match=message):
        irgeo.load(tmp_path / "in/input")
    assert [path.name for path in tmp_path.rglob("*") if path.is_file() and path.suffix != ".lock"] == ["input"]


def test_an_uploads_limit_is_for_all_its_files_and_the_servers_too(monkeypatch):
    config = tomllib.loads((ROOT / ".streamlit/config.toml").read_text())
    assert config["server"]["maxUploadSize"] * limits.MEGABYTE == limits.UPLOAD_BYTES
    monkeypatch.setattr(limits, "UPLOAD_BYTES", 10)
    with pytest.raises(irgeo.IrgeoError, match="over the limit"):
        open_upload({"a.txt": b"123456", "b.txt": b"123456"})
