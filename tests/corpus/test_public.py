"""The public collections, as published."""

import json

import pytest

import irgeo_core as irgeo
from irgeo_core.corpus.loading import load_judgments


@pytest.mark.parametrize(
    ("name", "documents", "queries", "judged", "relevant"),
    [("cranfield", 1400, 225, 225, 1612), ("medline", 1033, 30, 30, 696), ("cisi", 1460, 112, 76, 3114),
     ("cacm", 3204, 64, 52, 796), ("time", 423, 83, 83, 324), ("npl", 11429, 93, 93, 2083),
     ("npl-original", 11429, 93, 93, 2083), ("cranfield-xml", 1400, 225, 225, 1612), ("reuters21578", 21578, 0, 0, 0),
     ("archives/cisi.tar.gz", 1460, 112, 76, 3114)],
)  # fmt: skip
def test_public_collections_have_their_published_counts(cli, collections, name, documents, queries, judged, relevant):
    assert list(json.loads(cli("info", collections / name, "--json").out).values())[:4] == [
        documents,
        queries,
        judged,
        relevant,
    ]


def test_cranfields_traps(public):
    cranfield = public("cranfield")
    assert list(cranfield.queries) == [str(number) for number in range(1, 226)]
    assert "composite slabs" in cranfield.queries["3"]
    assert [cranfield.qrels["1"][docno] for docno in ("184", "12", "13", "486")] == [3, 2, 1, 0]
    assert [cranfield.docnos[position] for position in cranfield.index.empty_documents] == ["471", "995"]
    assert cranfield.documents[0].text.count("aerodynamics of a wing in a slipstream") == 1
    assert "unity in low-speed flow" in cranfield.documents[239].text


def test_both_of_medlines_judgment_files_agree(collections):
    assert load_judgments(collections / "medline/MED.REL.OLD", []) == load_judgments(
        collections / "medline/MED.REL", []
    )


def test_cacm_indexes_authors_but_no_bookkeeping(public):
    cacm = public("cacm")
    assert cacm.documents[0].text == "Preliminary Report-International Algebraic Language\nPerlis, A. J. Samelson,K."
    assert "1410" in cacm.qrels["1"]
    assert "Langmuir" not in cacm.queries["1"]


def test_two_forms_of_one_collection_agree(public):
    smart, xml = (irgeo.compare(public(name), ["bm25"]).means["AP"].item() for name in ("cranfield", "cranfield-xml"))
    assert smart == pytest.approx(xml, abs=0.001)
    assert irgeo.ranker(public("npl")).run().equals(irgeo.ranker(public("npl-original")).run())


def test_times_judgments_are_positions(public, collections):
    assert irgeo.compare(public("time"), ["bm25"]).means["AP"].item() == pytest.approx(0.680, abs=0.001)
    with pytest.raises(irgeo.IrgeoError, match="folder of both"):
        load_judgments(collections / "time/TIME.REL", [])
    assert load_judgments(collections / "time", []) == public("time").qrels


def test_reuters(public):
    reuters = public("reuters21578")
    first = reuters.documents[0]
    assert (first.docno, first.title, first.categories) == ("1", "BAHIA COCOA REVIEW", ("cocoa",))
    splits = [document.split for document in reuters.documents]
    assert (splits.count("train"), splits.count("test")) == (9603, 3299)
    assert "1,798 stories have a title alone" in reuters.warnings[0]
    assert not any("Blah blah" in document.text or "&lt;" in document.text for document in reuters.documents)


@pytest.mark.parametrize(
    ("field", "opening"),
    [("auto", "International Organized Crime"), ("description", "Identify org"), ("narrative", "A relevant doc")],
)
def test_trec_topics_keep_their_fields_apart(collections, field, opening):
    topics = collections / "trec-topics/topics.adhoc.301-350.txt"
    queries = irgeo.load(["crime"], queries=topics, query_field=field).queries
    assert list(queries) == [str(number) for number in range(301, 351)]
    assert queries["301"].startswith(opening)
    assert not any(label in text for text in queries.values() for label in ("Description:", "Narrative:", "<"))


@pytest.mark.parametrize(
    ("name", "judged", "judgments", "known_map"),
    [("cf", 100, 4819, 0.306), ("lisa", 35, 379, 0.357), ("nfcorpus", 323, 12334, 0.150),
     ("capretrieval-en", 377, 4683, 0.597), ("capretrieval-zh", 377, 4683, 0.674)],
)  # fmt: skip
def test_bm25_reaches_its_known_map(collections, name, judged, judgments, known_map):
    collection = irgeo.load(name)
    assert (len(collection.judged), sum(map(len, collection.qrels.values()))) == (judged, judgments)
    assert irgeo.compare(collection, ["bm25"]).means["AP"].item() == pytest.approx(known_map, abs=0.002)
