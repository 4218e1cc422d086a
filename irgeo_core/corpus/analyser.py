"""Text to terms: Unicode words, stop words and Snowball stemming."""

import re
import threading
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import regex
import Stemmer

from irgeo_core.corpus.files import File
from irgeo_core.corpus.stop_lists import LANGUAGES, english_stopwords, language_of, listed_stopwords
from irgeo_core.support.errors import IrgeoError

STOP_LISTS = ("auto", "none", "queries-only", *LANGUAGES)
"""`auto` is the list of the stemmer's language. `queries-only` removes it from queries, and leaves it in documents."""
_ASCII_WORD = re.compile(r"[a-z0-9]{2,}")
_ASCII_FOLD = "".join(c.lower() if c.isalnum() else " " for c in map(chr, range(128)))
_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}ー\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
_UNSPACED_LETTER = rf"[[{_UNSPACED}]&&[\p{{L}}\p{{N}}]]\p{{M}}*"
_LETTER = rf"[[\p{{L}}\p{{N}}]--[{_UNSPACED}]]"
_INVISIBLE = "\u00ad\u200c\u200d\u2060"  # soft hyphens and joiners stand inside a word
_RUN = regex.compile(rf"(?V1)((?:{_UNSPACED_LETTER})+)|{_LETTER}[{_LETTER}\p{{M}}{_INVISIBLE}]*")
_CHARACTER = regex.compile(r"\P{M}\p{M}*")
_KROVETZ_LOCK = threading.Lock()
_DROP_INVISIBLE = dict.fromkeys(map(ord, _INVISIBLE))


def stemmers() -> list[str]:
    return ["none", *Stemmer.algorithms(), "krovetz"]


@cache  # its dictionary takes a while to build
def _krovetz() -> Callable[[str], str]:
    try:
        import krovetzstemmer
    except ImportError as error:
        raise IrgeoError('The Krovetz stemmer is an extra: pip install ".[krovetz]" in irgeo\'s folder.') from error
    return krovetzstemmer.Stemmer().stem


def _fold(word: str) -> str:
    plain = unicodedata.normalize("NFKC", word.translate(_DROP_INVISIBLE)).lower()
    return plain.replace("i\u0307", "i").replace(" ", "")  # the dot that İ leaves; spaces in ligatures


def _located_words(text: str) -> Iterator[tuple[int, int, str]]:
    """(start, end, word). Scripts without spaces give each character and each adjacent pair."""
    for run in _RUN.finditer(text):
        if run[1]:
            edges = [*(letter.start() for letter in _CHARACTER.finditer(text, *run.span())), run.end()]
            for at, start in enumerate(edges):
                for end in edges[at + 1 : at + 3]:
                    yield start, end, _fold(text[start:end])
        elif len(word := _fold(run[0])) > 1:
            yield run.start(), run.end(), word


def spaced_forms(text: str) -> str:
    """`split_words` with spaces between them, at many times its speed, but with single ASCII characters left in."""
    return text.translate(_ASCII_FOLD) if text.isascii() else " ".join(split_words(text))


def split_words(text: str) -> list[str]:
    """Lower-case runs of two or more letters and digits, the same in every Unicode normal form."""
    if text.isascii():
        return _ASCII_WORD.findall(text.lower())
    return [word for _, _, word in _located_words(text)]


def _whole_words(entries: Iterable[str]) -> frozenset[str]:
    """The entries of a stop list as they are indexed. A phrase must not stop each of its words."""
    return frozenset(_fold(entry) for entry in entries if _fold(entry) in split_words(entry))


@dataclass(frozen=True)
class Analyser:
    """Turns documents and queries into terms."""

    stemmer: str = "english"
    stopwords: frozenset[str] = field(default_factory=english_stopwords, repr=False)
    query_stopwords: frozenset[str] = field(default=frozenset(), repr=False)
    """More words that queries lose, and documents keep."""

    def __post_init__(self) -> None:
        if self.stemmer not in (known := stemmers()):
            raise IrgeoError(f"Unknown stemmer {self.stemmer!r}. Choose from: {', '.join(known)}.")

    @classmethod
    def named(
        cls,
        stemmer: str = "english",
        stopwords: str | Path | File | Iterable[str] = "auto",
        notes: list[str] | None = None,
    ) -> "Analyser":
        """`stopwords` is one of STOP_LISTS, a file of words with comments after `|` or `#`, or the words."""
        if isinstance(stopwords, str) and stopwords in STOP_LISTS:
            follows = stopwords in ("auto", "queries-only")
            language = language_of(stemmer) if follows else stopwords
            words = english_stopwords() if language == "english" else _whole_words(listed_stopwords(language))
            if follows and not words and notes is not None:
                notes.append(f"There is no stop list for {language}, so no word is dropped. Give --stopwords FILE.")
            return cls(stemmer, frozenset(), words) if stopwords == "queries-only" else cls(stemmer, words)
        if isinstance(stopwords, str | Path):
            if not Path(stopwords).exists():
                raise IrgeoError(f"{stopwords}: no such stop list. Give a file, or one of: {', '.join(STOP_LISTS)}.")
            stopwords = File(str(stopwords), Path(stopwords))
        text = re.sub(r"[|#].*", "", stopwords.text([])) if isinstance(stopwords, File) else " ".join(stopwords)
        return cls(stemmer, frozenset(split_words(text)))

    @property
    def key(self) -> dict[str, object]:
        """All that decides which terms a document gives. `rules` rises whenever `split_words` changes."""
        versions = [Stemmer.version(), unicodedata.unidata_version]
        return {"rules": 1, "stemmer": self.stemmer, "versions": versions, "stopwords": sorted(self.stopwords)}

    def keeps(self, form: str) -> bool:
        """Whether one of `spaced_forms` is indexed."""
        return form not in self.stopwords and (len(form) > 1 or not form.isascii())

    def words(self, text: str) -> list[str]:
        """The words of `text` that are not stop words, before stemming."""
        return [word for word in split_words(text) if word not in self.stopwords]

    def stem(self, words: Sequence[str]) -> list[str]:
        if self.stemmer == "none":
            return list(words)
        if self.stemmer == "krovetz":
            with _KROVETZ_LOCK:
                return [_krovetz()(word) if word.isascii() else word for word in words]
        # A stemmer is not thread-safe, and is cheap to make without its cache.
        return list(Stemmer.Stemmer(self.stemmer, 0).stemWords(words))

    def terms(self, text: str) -> list[str]:
        return self.stem(self.words(text))

    def spans(self, text: str) -> list[tuple[int, int, str]]:
        """(start, end, term) for each term, as positions in `text` itself."""
        located = [found for found in _located_words(text) if found[2] not in self.stopwords]
        terms = self.stem([word for _, _, word in located])
        return [(start, end, term) for (start, end, _), term in zip(located, terms, strict=True)]
