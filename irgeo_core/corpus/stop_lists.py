"""Stop words by language, from the packages that keep them."""

from collections.abc import Callable, Iterable
from functools import cache
from importlib import import_module
from importlib.metadata import version

from irgeo_core.corpus.storage.packed import pack_json, unpack_json
from irgeo_core.corpus.storage.store import stored

# bm25s has NLTK's lists, most of which are Snowball's. The `stopwords` package has more languages, but its lists
# for these drop words like "état" and "trabajo".
_FROM_BM25S = "chinese danish dutch french german italian korean norwegian portuguese russian spanish swedish turkish"
_FROM_STOPWORDS = (
    "arabic armenian basque catalan czech finnish greek hindi hungarian indonesian irish lithuanian persian polish "
    "romanian"
)
LANGUAGES = tuple(sorted(f"english {_FROM_BM25S} {_FROM_STOPWORDS}".split()))


def language_of(stemmer: str) -> str:
    return "english" if stemmer in ("none", "porter", "krovetz") else stemmer.removesuffix("_porter")


def _stored_list(key: dict[str, str], words: Callable[[], Iterable[str]]) -> frozenset[str]:
    """A list is stored, since importing its package would add a second to every command."""
    # Trouble with the store is told once, when the index is stored, so these notes are dropped.
    arrays = stored("stopwords", key, lambda: {"words": pack_json(sorted(words()))}, notes=[])
    return frozenset(unpack_json(arrays["words"]))


@cache
def english_stopwords() -> frozenset[str]:
    """scikit-learn's list."""
    key = {"scikit-learn": version("scikit-learn")}
    return _stored_list(key, lambda: import_module("sklearn.feature_extraction.text").ENGLISH_STOP_WORDS)


@cache
def listed_stopwords(language: str) -> frozenset[str]:
    """Of another language than English. Empty if no package has a list."""
    if language in _FROM_BM25S.split():
        key = {"bm25s": version("bm25s"), "language": language}
        return _stored_list(key, lambda: getattr(import_module("bm25s.stopwords"), f"STOPWORDS_{language.upper()}"))
    if language in _FROM_STOPWORDS.split():
        return frozenset(import_module("stopwords").get_stopwords(language))
    return frozenset()
