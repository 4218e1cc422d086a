"""Noticing text that an English encoder cannot read."""

from collections.abc import Sequence

import regex

_SAMPLE = 200
_CHARACTERS = 2000
# Common words that the two sides do not share.
_ENGLISH = "the of and to with for that are is by from this it which at be or was what how on"
_OTHERS = """
    der das und ist nicht mit von den ein eine für auf dem sich zu im wird werden
    le la les des du et est une dans pour que qui sur pas au aux de
    el los las del por para con una es se en y como
    da dos em um uma não ao il di che della gli nel sono è
    het een van zijn niet voor och att är som på av og til ikke det
    ja ei että się nie jest na że je ve bir bu için yang dan di untuk az és egy și în của và là
"""


def looks_foreign(texts: Sequence[str]) -> bool:
    """Whether the texts are mostly in another script, or use other languages' common words more than English ones."""
    text = " ".join(each[:_CHARACTERS] for each in texts).lower()
    letters, latin = len(regex.findall(r"\p{L}", text)), len(regex.findall(r"\p{Latin}", text))
    if latin < 0.6 * letters:
        return True
    words = regex.findall(r"\p{L}+", text)
    english, others = set(_ENGLISH.split()), set(_OTHERS.split())
    foreign = sum(word in others for word in words)
    return foreign >= max(3, 0.03 * len(words)) and foreign > 2 * sum(word in english for word in words)


def sample_places(documents: int) -> range:
    """Enough documents, evenly spread, to tell a collection's language."""
    return range(0, documents, max(documents // _SAMPLE, 1))
