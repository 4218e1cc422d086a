"""Every way of starting the app serves it, to this machine alone."""

import os
import shutil
import site
import socket
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

from irgeo_ui.navigation import ENTRIES
from tests.browser.driving import free_port, running, serve, visit
from tests.browser.visitor import Visitor, open_socket
from tests.helpers import ROOT


def run(*command, **options):
    subprocess.run([str(part) for part in command], check=True, **options)


def assert_private(address):
    """A server that listened on every interface would answer on the loopback range's other addresses."""
    with pytest.raises(OSError):
        socket.create_connection(("127.0.0.2", int(address.rsplit(":", 1)[1])), timeout=2).close()


@pytest.fixture
def source(tmp_path):
    """The working tree as a git repository of its own."""
    copy = shutil.copytree(
        ROOT, tmp_path / "source", ignore=shutil.ignore_patterns(".git", ".venv", "*cache*", "node_modules", "build")
    )
    identity = ["-c", "user.name=irgeo", "-c", "user.email=irgeo@example.invalid", "-c", "commit.gpgsign=false"]
    for arguments in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "All"]):
        run("git", *arguments, cwd=copy)
    return copy


def install(wanted, home):
    """Into a new environment, which borrows this one's libraries but not its link to the checkout. Gives its files."""
    venv.create(home)
    packages = Path(sysconfig.get_path("purelib", vars={"base": home}))
    (packages / "borrowed.pth").write_text(site.getsitepackages()[0])
    flags = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed", "--no-compile"]
    run(home / "bin/python", "-m", "pip", "install", *flags, wanted)
    files = [*packages.glob("irgeo_*/**/*"), *packages.glob("irgeo-*/entry_points.txt")]
    return {path.relative_to(packages): path.read_bytes() for path in files if path.is_file()}


@pytest.mark.thorough
def test_a_wheel_and_git_install_the_same_which_serves_every_page_from_any_folder(page, source, tmp_path):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", tmp_path / "dist", source)
    wheel, home = next((tmp_path / "dist").glob("*.whl")), tmp_path / "from-wheel"
    tops = {name.split("/")[0] for name in zipfile.ZipFile(wheel).namelist()}
    assert {top for top in tops if not top.endswith(".dist-info")} == {"irgeo_core", "irgeo_ui"}
    installed = install(wheel, home)
    assert Path("irgeo_core/_bundle/app.py") in installed
    assert install(f"git+{source.as_uri()}", tmp_path / "from-git") == installed
    shutil.rmtree(source)

    with serve(irgeo=[str(home / "bin/irgeo")], cwd=tmp_path) as address:
        assert_private(address)
        for name in ENTRIES:
            with open_socket(address) as connection:
                answer = Visitor(connection, name).load()
            assert answer.errors == []
            assert b"<div class='irgeo-chart'>" in answer.content or b"<div class='irgeo-view'>" in answer.content, name
        visit(page, f"{address}/inspector")
        expect(page.locator(".irgeo-view svg, .irgeo-view canvas, .irgeo-view li").first).to_be_visible()
        expect(page.locator(".js-plotly-plot").first).to_be_visible()


@pytest.mark.thorough
def test_streamlit_run_is_private_and_asks_nothing(page, tmp_path):
    port = free_port()
    command = [sys.executable, "-m", "streamlit", "run", "app.py", f"--server.port={port}", "--server.headless=false"]
    # A new user with a screen, whose browser is a command that does nothing.
    (tmp_path / "xdg-open").symlink_to(shutil.which("true"))
    (tmp_path / "open").symlink_to(shutil.which("true"))
    new_user = os.environ | {"HOME": str(tmp_path), "BROWSER": "true", "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    with running(command, port, cwd=ROOT, env=new_user) as address:
        assert_private(address)
        visit(page, f"{address}/geodesic")
        expect(page.locator(".js-plotly-plot").first).to_be_visible()
