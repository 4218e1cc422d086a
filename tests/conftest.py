import os
from functools import cache
from pathlib import Path

import pytest
from hypothesis import settings

import irgeo_core as irgeo
from irgeo_core.cli import main
from irgeo_core.corpus.analyser import english_stopwords
from irgeo_core.embeddings.models import OFFER
from tests.helpers import ROOT, missing

settings.register_profile("quick", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("quick")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"No test may be skipped in CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session", autouse=True)
def _own_environment(tmp_path_factory):
    """No test touches the user's files, or a publisher's address."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("IRGEO_HOME", str(tmp_path_factory.mktemp("home")))
        patch.setenv("IRGEO_MIRROR", str(_public_folder()))
        english_stopwords()  # stored now, so that it never turns up in a test's own home
        yield


@pytest.fixture(autouse=True)
def _open_offer():
    """A page that runs in this process closes the offer of encoders, as a server does."""
    yield
    OFFER.is_closed = False


def _public_folder():
    return Path(os.environ.get("IRGEO_TEST_COLLECTIONS", ROOT.parent / "shared" / "collections"))


@pytest.fixture(scope="session")
def collections():
    """The folder of public collections."""
    if not (_public_folder() / "cranfield").is_dir():
        missing("the public collections: set IRGEO_TEST_COLLECTIONS to their folder")
    return _public_folder()


@pytest.fixture(scope="session")
def public(collections):
    """Loads a public collection by its folder's name, once."""
    return cache(lambda name: irgeo.load(collections / name))


@pytest.fixture(scope="session")
def teaching():
    return irgeo.load("teaching")


@pytest.fixture
def cli(capsys):
    """Runs `irgeo ...`, checks the exit status, and returns (out, err)."""

    def run(*arguments, status=0):
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main([str(argument) for argument in arguments])
        captured = capsys.readouterr()
        assert stop.value.code == status, captured.err
        return captured

    return run
