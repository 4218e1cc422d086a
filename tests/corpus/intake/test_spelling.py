import pytest
from hypothesis import given
from hypothesis import strategies as st

from irgeo_core.corpus.intake.matching import respellings


@pytest.mark.parametrize(
    ("ids", "known", "expected"),
    [
        ("51 7", "051 7", "51=051"),
        ("1.0 2.00 3.5", "1 02 3", "1.0=1 2.00=02"),
        ("1 2", "MB001 MB002 MB003", "1=MB001 2=MB002"),
        ("doc_1 doc_12", "1 12 2", "doc_1=1 doc_12=12"),
        ("Q1", "Q01 Q02", "Q1=Q01"),
        ("a.txt b.html", "a b", "a.txt=a b.html=b"),
        ("101 mail/2/102.txt", "1/101 1/102 2/102", "101=1/101 mail/2/102.txt=2/102"),
        # Two ids could be meant.
        ("101", "1/101 2/101", ""),
        ("7", "07 007", ""),
        ("a.txt a.pdf", "a", ""),
        # Different things, not different spellings.
        ("D1 D2", "d1 d2", ""),
        ("q1 q2", "d1 d2", ""),
        ("1 2", "11 12", ""),
        ("1 2", "FT-1 LA-2", ""),
        ("AC/DC Rome Paris", "DC Rome Paris", ""),
        ("P-2 P-70 P-900", "1 2 3", ""),
        ("1.10", "1.1", ""),
    ],
)
def test_ids_meet_only_where_one_reading_is_possible(ids, known, expected):
    assert respellings(ids.split(), known.split()) == dict(pair.split("=") for pair in expected.split())


@given(*[st.sets(st.from_regex(r"\A(a/|b/)?(q|d_)?0?[12](\.0|\.txt)?\Z"), min_size=1, max_size=5)] * 2)
def test_no_two_ids_become_one_and_none_that_was_known_changes(ids, known):
    changes = respellings(ids, known)
    assert len({changes.get(key, key) for key in ids}) == len(ids)
    assert set(changes.values()) <= known
    assert not changes.keys() & known
