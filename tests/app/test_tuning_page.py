from tests.support import charts, write_hostile


def test_the_page_shows_what_its_python_makes(open_page):
    link = {"tuned": "bm25", "protocol": "half", "bm25.k1": ["0.9", "1.2"]}
    app = open_page("tuning", take_away="tuning", **link)
    assert not app.info
    *statements, last = app.code[-1].value.splitlines()
    names = {}
    exec("\n".join(statements), names)
    assert list(eval(last, names).data[1].text) == charts(app)["surface"]["data"][1]["text"]
    assert f"MAP is {names['tuning'].held_out.mean():.3f} tuned" in app.header[1].value


def test_two_queries_are_enough_and_dead_ends_say_what_to_do(open_page, tmp_path):
    folder = write_hostile(tmp_path)
    assert "of 2 folds" in open_page("tuning", folder, upright="none").header[-1].value
    assert "another ranker" in open_page("tuning", folder, tuned="tfidf").warning[0].value
    assert "two or more values" in open_page("tuning", folder, **{"rm3.docs": "5"}).warning[0].value
