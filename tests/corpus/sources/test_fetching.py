"""Downloads, from a server on this machine."""

import dataclasses
import hashlib
import socket
import ssl
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
import trustme

import irgeo_core as irgeo
from irgeo_core.corpus.sources import fetching
from irgeo_core.corpus.sources.catalogue import catalogue
from tests.corpus.forms import tarred

FILES = {"toy.all": b".I 1\n.W\nred fox\n.I 2\n.W\nblue sky\n", "toy.qry": b".I 1\n.W\nfox\n"}
ARCHIVE = tarred({f"toy/{name}": data for name, data in FILES.items()} | {"toy/README": b"extra"})


class Publisher(BaseHTTPRequestHandler):
    """The first part of a path says how to misbehave."""

    def do_GET(self):
        self.server.asked.append(self.path)
        manner, name = self.path.split("/")[1], self.path.split("/")[-1]
        body = FILES.get(name, ARCHIVE)
        if manner == "silent":
            return self.server.done.wait(5)
        if manner == "absent" or (manner == "busy" and len(self.server.asked) < 3):
            return self.send_error(404 if manner == "absent" else 503)
        body = tarred(FILES | {"toy.all": b".I 1\n.W\nother\n"}) if manner == "wrong" else body
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        return self.wfile.write(body[: len(body) // 2] if manner == "cut" else body)

    def log_message(self, *_):
        pass


class Server(ThreadingHTTPServer):
    def secure(self, connection):
        return connection

    def get_request(self):
        connection, address = super().get_request()
        return self.secure(connection), address


@pytest.fixture
def publisher(monkeypatch, tmp_path):
    """publisher("cut", "good") lists `toy` with those two sources, and returns the server."""
    server = Server(("127.0.0.1", 0), Publisher)
    server.asked, server.done, server.url = [], threading.Event(), f"http://127.0.0.1:{server.server_port}"
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setenv("IRGEO_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.delenv("IRGEO_MIRROR")
    monkeypatch.setattr(fetching, "PAUSE_SECONDS", 0)

    def offer(*manners):
        sources = [[f"{server.url}/{manner}/toy.tar.gz"] for manner in manners]
        form = {name: hashlib.sha256(data).hexdigest() for name, data in FILES.items()}
        entry = dataclasses.replace(catalogue()["cisi"], name="toy", sources=sources, forms=[form])
        monkeypatch.setitem(catalogue(), "toy", entry)
        monkeypatch.setattr(fetching, "TIMEOUT_SECONDS", 0.1 if "silent" in manners else 20)
        return server

    yield offer
    server.done.set()
    server.shutdown()
    server.server_close()


def test_a_download_is_verified_kept_and_mended(publisher):
    server, steps = publisher("good"), []
    folder = fetching.fetch("toy", lambda done, total: steps.append(done / total))
    assert {path.name: path.read_bytes() for path in folder.iterdir()} == FILES
    assert steps[-1] == 1
    assert irgeo.load("toy").docnos == ["1", "2"]
    assert len(server.asked) == 1
    (folder / "toy.all").write_bytes(b".I 1\n.W\ndamaged\n")
    assert irgeo.load("toy").docnos == ["1", "2"]


@pytest.mark.parametrize(
    ("manner", "message", "attempts"),
    [("cut", "cut short", 3), ("wrong", "wrong checksum", 1), ("absent", "HTTP 404", 1), ("silent", "timed out", 3)],
)
def test_a_broken_download_leaves_nothing(publisher, cli, tmp_path, manner, message, attempts):
    server = publisher(manner)
    assert message in cli("fetch", "toy", status=2).err
    assert len(server.asked) == attempts or manner == "silent"
    assert not (tmp_path / "home").exists()


@pytest.mark.parametrize("manners", [("busy",), ("cut", "good"), ("wrong", "good"), ("absent", "good")])
def test_retries_and_the_pinned_copy_save_a_download(publisher, cli, manners):
    publisher(*manners)
    assert cli("fetch", "toy").out.strip() == str(fetching.folder_of("toy"))
    assert (fetching.folder_of("toy") / "toy.all").read_bytes() == FILES["toy.all"]


def test_a_mirror_replaces_the_publisher(publisher, monkeypatch):
    server = publisher("absent")
    monkeypatch.setenv("IRGEO_MIRROR", f"{server.url}/mirror/")
    fetching.fetch("toy")
    assert server.asked == ["/mirror/toy/toy.all", "/mirror/toy/toy.qry"]


def test_no_network_says_what_to_do(publisher, cli, monkeypatch):
    publisher("good")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("IRGEO_MIRROR", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        assert all(words in cli("info", "toy", status=2).err for words in ("no connection", "IRGEO_MIRROR", "folder"))


def test_a_tls_failure_is_named(publisher, cli, monkeypatch):
    monkeypatch.setenv("IRGEO_MIRROR", publisher("good").url.replace("http:", "https:"))
    message = cli("fetch", "toy", status=2).err
    assert "TLS handshake failed" in message
    assert "no connection" not in message


def test_an_untrusted_certificate_is_named_and_the_cure_works(publisher, cli, monkeypatch, tmp_path):
    server, authority, context = publisher("good"), trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    server.secure = lambda connection: context.wrap_socket(connection, server_side=True)
    monkeypatch.setenv("IRGEO_MIRROR", server.url.replace("http:", "https:") + "/mirror")
    assert "not trusted; check the clock, or set REQUESTS_CA_BUNDLE" in cli("fetch", "toy", status=2).err
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "ca.pem"))
    assert "REQUESTS_CA_BUNDLE names cannot be read" in cli("fetch", "toy", status=2).err
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    cli("fetch", "toy")


@pytest.mark.parametrize("password", ["sesame", "ses@sesame", "ses/sesame", "ses#sesame", "sesameπ"])
@pytest.mark.parametrize("mirror", ["http://{}/absent", "http://{}/wrong", "ftp://{}", "{}"])
def test_a_mirrors_password_is_never_echoed(publisher, cli, monkeypatch, mirror, password):
    host = f"127.0.0.1:{publisher('good').server_port}"
    monkeypatch.setitem(FILES, "toy.all", b"changed")
    monkeypatch.setitem(globals(), "ARCHIVE", tarred(FILES))
    monkeypatch.setenv("IRGEO_MIRROR", mirror.format(f"ali:{password}@{host}"))
    message = cli("fetch", "toy", status=2).err
    assert host in message
    assert "ses" not in message


@pytest.mark.parametrize("name", catalogue())
def test_the_catalogue_describes_the_published_files(collections, name):
    entry = catalogue()[name]
    assert fetching.fetch(name).name == name
    collection = irgeo.load(name)
    assert (len(collection.documents), len(collection.queries)) == (entry.documents, entry.queries)
    assert entry.credit in collection.credit


def test_the_published_archives_hold_the_catalogues_files(collections, monkeypatch, tmp_path):
    (tmp_path / "archives").symlink_to(collections / "archives")
    monkeypatch.setenv("IRGEO_MIRROR", str(tmp_path))
    monkeypatch.setenv("IRGEO_HOME", str(tmp_path / "home"))
    for name in ("cranfield", "medline", "cisi", "cacm"):
        assert {path.name for path in fetching.fetch(name).iterdir()} == set(catalogue()[name].forms[0])
