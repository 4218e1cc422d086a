from tests.helpers import write_hostile


def test_two_queries_are_enough_and_dead_ends_say_what_to_do(open_page, tmp_path):
    folder = write_hostile(tmp_path)
    assert "of 2 folds" in open_page("tuning", folder, upright="none").header[-1].value
    assert "another ranker" in open_page("tuning", folder, tuned="run:name=other").warning[0].value
    assert "two or more values" in open_page("tuning", folder, **{"rm3.docs": "5"}).warning[0].value
