import unicodedata
from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st
from sklearn.feature_extraction.text import ENGLISH_STOP_WORDS

from irgeo_core import IrgeoError
from irgeo_core.corpus.analyser import Analyser, english_stopwords, split_words
from irgeo_core.corpus.indexing import build_index

PLAIN = Analyser.named("none", "none")


def test_stop_words_go_and_the_rest_is_stemmed():
    assert english_stopwords() == ENGLISH_STOP_WORDS
    assert Analyser().terms("What's a/b {x}? The RUNNING engines, B-52s") == ["run", "engin", "52s"]


@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_words_are_the_same_in_either_normal_form(form):
    text = unicodedata.normalize(form, "Órgãos é gītā हिन्दी İzmir ﬁn co\u00adop 한국어")
    assert PLAIN.terms(text) == ["órgãos", "gītā", "हिन्दी", "izmir", "fin", "coop", "한국어"]


def test_text_without_spaces_gives_characters_and_pairs():
    assert PLAIN.terms("信息几何。ok") == ["信", "信息", "息", "息几", "几", "几何", "何", "ok"]


@given(st.text(st.characters(codec="ascii")))
def test_the_ascii_shortcut_changes_nothing(text):
    assert split_words(text) == split_words(text + " é")


@given(st.text())
def test_spans_locate_the_very_terms(text):
    spans = Analyser().spans(text)
    assert [term for _, _, term in spans] == Analyser().terms(text)
    assert all(term in Analyser().terms(text[start:end]) for start, end, term in spans)


@given(st.lists(st.lists(st.sampled_from(["run", "runs", "the", "Élan", "x", "flows", "flow"])).map(" ".join)))
def test_the_index_counts_what_the_analyser_gives(texts):
    index = build_index(texts, Analyser())
    for text, row in zip(texts, index.counts.toarray(), strict=True):
        assert +Counter(dict(zip(index.terms, row, strict=True))) == Counter(Analyser().terms(text))


def test_a_stem_is_shown_as_its_commonest_form():
    index = build_index(["studies studied studies", "study flying"], Analyser())
    assert dict(zip(index.terms, index.words, strict=True)) == {"studi": "studies", "fli": "flying"}


def test_other_stemmers_and_stop_lists(tmp_path):
    (tmp_path / "stop.txt").write_text("Die\nund\n", "utf-16")
    assert Analyser.named("german", tmp_path / "stop.txt").terms("die Häuser und the") == ["haus", "the"]
    with pytest.raises(IrgeoError, match="porter"):
        Analyser("klingon")
    with pytest.raises(IrgeoError, match="no such stop list"):
        Analyser.named(stopwords=tmp_path / "absent")
