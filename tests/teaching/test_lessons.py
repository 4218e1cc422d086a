"""The lessons' work on real text, and the guide to them."""

import doctest

import numpy as np
import pytest
from sklearn.metrics import normalized_mutual_info_score

import irgeo_core as irgeo
from irgeo_core.embeddings import models
from irgeo_core.teaching import naming
from irgeo_core.teaching.lessons import LESSONS, PLACES
from irgeo_core.teaching.markup import as_html
from irgeo_core.teaching.material import Material, load_call
from irgeo_core.teaching.slides import Slide
from tests.helpers import ROOT


def answer_of(collection, place, encoder="", **state):
    slide = Slide(Material(collection, "", encoder), place)
    return slide.reply(slide.state | state)["answers"][0]


def test_every_lesson_has_one_task_and_the_core_path_fits():
    for name, lesson in LESSONS.items():
        assert sum(step.task is not None for step in lesson.steps.values()) == 1, name
    guide = (ROOT / "docs/guide/teaching.md").read_text("utf-8")
    core = sum(lesson.minutes for lesson in LESSONS.values() if lesson.is_core)
    assert core <= 90 and f"{core} minutes" in guide
    assert all(f"| `{name}` | {lesson.minutes}" in guide for name, lesson in LESSONS.items())


def test_an_answer_follows_its_query(teaching):
    assert [answer_of(teaching, ("geodesic", 1), query=qid)["right"] for qid in ("16", "19")] == [0, 1]
    walk = answer_of(teaching, ("geodesic", 2), query="6")
    assert walk["values"]["abc"[walk["right"]]] == "“beaver”"
    assert "no judgments" in answer_of(teaching, ("geodesic", 1), text="river bank")["values"]["found"]
    assert "problem" in answer_of(teaching, ("geodesic", 1), text="zzzz")


def test_the_last_lesson_uses_an_encoder_if_it_has_one(teaching, monkeypatch):
    class Letters:
        def encode(self, texts):
            return [[1 + text.count(letter) for letter in "aeiostr"] for text in texts]

    monkeypatch.setattr(models.OFFER, "models", dict(models.OFFER.models))
    models.register_encoder("letters", Letters())
    assert answer_of(teaching, PLACES[-1])["values"]["of"] == "bm25+rm3"
    assert answer_of(teaching, PLACES[-1], "letters")["values"]["of"] == "bm25+dense(model=letters)"


def test_the_chosen_topics_can_be_named(teaching):
    fit = naming.clearest_fit(teaching, 8)
    named = [word for words in fit.words for word in words[:3]]
    assert len(set(named)) == len(named)
    assert not {"telescope", "beaver", "gold", "mosquito", "pipe"} & set(named)  # each is one long document's word
    categories = [document.categories[0] for document in teaching.documents]
    assert normalized_mutual_info_score(categories, fit.model.mixtures.argmax(axis=1)) > 0.5


def test_clarity_rewards_company_and_punishes_repeats():
    collection = irgeo.load(["cat dog", "cat dog", "sun moon", "sun moon"])
    cat, dog, sun, moon = (collection.parse(word).terms[0] for word in ("cat", "dog", "sun", "moon"))
    tried = [[[cat, dog], [sun, moon]], [[cat, dog], [cat, dog]], [[cat, sun], [dog, moon]]]
    clear, repeated, mixed = (naming.clarity(collection.index, np.array(terms)) for terms in tried)
    assert (clear, repeated) == pytest.approx((1, 0.5)) and mixed < 0.2


def test_words_become_html():
    html = as_html("a < **{b}** and $x_{w}$.")
    assert html.startswith('a &lt; <b><span data-slot="b"></span></b> and ')
    assert "<msub>" in html and 'data-slot="w"' not in html


def test_a_sites_python_names_no_folder_of_the_lecturers():
    call = load_call({"source": "/home/me/papers", "runs": ["/home/me/a.run"], "stemmer": "none"})
    assert call == "irgeo.load('papers', runs=['a.run'], stemmer='none')"


def test_the_guides_answers_are_what_the_code_prints():
    result = doctest.testfile(str(ROOT / "docs/guide/teaching.md"), module_relative=False, encoding="utf-8")
    assert result.attempted and not result.failed
