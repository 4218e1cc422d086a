"""The export without a browser: its folder, its warnings and its gallery."""

from dataclasses import replace
from pathlib import Path

import pytest

import irgeo_core as irgeo
from irgeo_core.corpus.sources.catalogue import catalogue
from irgeo_core.support.notes import IrgeoWarning
from irgeo_core.teaching.site import exporting
from irgeo_core.teaching.site.folder import RECORD, write_site
from irgeo_core.teaching.site.gallery import gallery
from tests.helpers import write_collection


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir() if path.name != RECORD}


def test_a_new_export_replaces_the_last_and_keeps_what_was_added(tmp_path):
    write_site(tmp_path, [("index.html", "1"), ("old.html", "1")])
    (tmp_path / "CNAME").write_text("mine")
    write_site(tmp_path, [("index.html", "2")])
    assert contents(tmp_path) == {"index.html": "2", "CNAME": "mine"}
    with pytest.raises(irgeo.IrgeoError, match="CNAME is not from an export"):
        write_site(tmp_path, [("index.html", "3"), ("CNAME", "3")])
    assert contents(tmp_path) == {"index.html": "2", "CNAME": "mine"}


@pytest.mark.parametrize("record", [None, "", "[]", '{"format": 2, "files": ["index.html"]}'])
def test_another_folder_is_refused(cli, tmp_path, record):
    (tmp_path / "index.html").write_text("mine")
    if record is not None:
        (tmp_path / RECORD).write_text(record)
    assert "Nothing was changed" in cli("export", "seminar", "--output", tmp_path, status=2).err
    assert "Give --output" in cli("export", "seminar", "--output", tmp_path / "index.html", status=2).err
    assert contents(tmp_path) == {"index.html": "mine"}


def test_a_failed_export_leaves_the_earlier_one_whole(tmp_path, monkeypatch):
    def interrupted():
        yield "index.html", "2"
        raise KeyboardInterrupt

    def rename(source, target, rename=Path.rename):
        if source.name == "new.html":
            raise OSError(28, "No space left on device")
        return rename(source, target)

    with pytest.raises(KeyboardInterrupt):
        write_site(tmp_path / "site", interrupted())
    assert not (tmp_path / "site").exists()
    write_site(tmp_path, [("index.html", "1")])
    with pytest.raises(KeyboardInterrupt):
        write_site(tmp_path, interrupted())
    monkeypatch.setattr(Path, "rename", rename)
    with pytest.raises(irgeo.IrgeoError, match="Make room"):
        write_site(tmp_path, [("index.html", "2"), ("new.html", "2")])
    assert contents(tmp_path) == {"index.html": "1"} and "new.html" not in (tmp_path / RECORD).read_text()


def test_an_export_warns_of_unstated_terms_and_does_without_the_encoder(cli, tmp_path, monkeypatch):
    def missing(*_):
        raise irgeo.IrgeoError("Add the extra.")

    monkeypatch.setattr(exporting, "ranker", missing)
    folder = write_collection(tmp_path / "papers", {"1": "wing"})
    err = cli("export", "seminar", folder, "--output", tmp_path / "site").err
    assert "Check that you may publish it" in err and "two word-based rankers" in err
    pages = contents(tmp_path / "site")
    assert "gallery is empty" in pages["gallery.html"] and "adds no words" in pages["geodesic-2.html"]
    assert not any(str(tmp_path) in page for page in pages.values())


def test_a_public_collections_credit_and_terms_are_carried(tmp_path, monkeypatch):
    monkeypatch.setattr(exporting, "pages", lambda material, footer, progress: [("index.html", footer)])
    entry = catalogue()["cranfield"]
    collection = replace(irgeo.load(["wing"]), credit=f"Credit: {entry.credit}.")
    with pytest.warns(IrgeoWarning, match=entry.terms):
        exporting.export_seminar(collection, tmp_path, "", "none")
    assert entry.credit in contents(tmp_path)["index.html"] and entry.terms in contents(tmp_path)["index.html"]


def test_the_gallery_follows_its_rules(teaching):
    specs = ("ql", "rm3", "feedback:mean=geometric")
    plain, am, gm = (irgeo.evaluate(teaching, irgeo.ranker(teaching, spec).run())["AP"] for spec in specs)
    helped, hurt, differing = (list(shelf.picks) for shelf in gallery(teaching))
    assert (helped, hurt) == (list((am - plain).nlargest(3).index), list((plain - am).nlargest(3).index))
    assert differing == list((am - gm).abs().drop(helped + hurt).nlargest(4).index)
    (shelf,) = gallery(replace(teaching, qrels={}))
    assert len(shelf.picks) == 10 and "Fisher distance" in next(iter(shelf.picks.values()))
