"""An index that the first release stored serves again, unless that release misread the files."""

import pytest

import irgeo_core as irgeo
from irgeo_core.corpus.analyser import Analyser
from irgeo_core.corpus.files import on_disk
from irgeo_core.corpus.indexing import build_index
from irgeo_core.corpus.intake import importing
from irgeo_core.corpus.intake.discovery import Inputs
from irgeo_core.corpus.records import Document
from irgeo_core.corpus.storage.packed import DocumentPacker, pack_json
from irgeo_core.corpus.storage.store import stored
from tests.corpus.forms import write
from tests.corpus.helpers import texts


@pytest.mark.parametrize(("then", "indexes"), [("zebra\nriver", 1), ("river", 2)])
def test_the_releases_index_is_reused_only_if_it_holds_the_same_documents(tmp_path, monkeypatch, then, indexes):
    monkeypatch.setenv("IRGEO_HOME", str(tmp_path / "home"))
    path = write(tmp_path, {"wsj": "<DOC><DOCNO>1</DOCNO><LP>zebra</LP><TEXT>river</TEXT></DOC>"}) / "wsj"
    packer, files = DocumentPacker(True), importing._content_key(Inputs([*on_disk(path)]))
    index = build_index([packer.add(Document("1", then))], Analyser())
    reading = pack_json({"parts": [["wsj", "documents", "TREC documents", 1]], "notes": []})
    key = {"files": files, "columns": {}, "rules": 1, "analyser": Analyser().key}
    stored("indexes", key, lambda: {**index.to_arrays(), **packer.arrays(), "reading": reading})

    for _ in ("checked", "remembered"):
        collection = irgeo.load(path)
        assert texts(collection) == {"1": "zebra river"}
        assert collection.parts[0].fields["text"] == "lp + text"
        monkeypatch.setattr(importing, "_documents", None)
    assert len(list((tmp_path / "home").glob("indexes/*/manifest.json"))) == indexes
