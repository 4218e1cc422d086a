"""Choosing among several files of one role: by their split, as BEIR and MTEB name it, and joining shards."""

import re
from collections.abc import Sequence

from irgeo_core.corpus.files import File
from irgeo_core.corpus.intake.roles import hint_of
from irgeo_core.support.errors import IrgeoError, sample

_SPLIT = re.compile(r"(?<![a-z])(test|dev|validation|valid|val|eval|train)(?![a-z])")
_SHARD = re.compile(r"-[0-9]+-of-[0-9]+(-[0-9a-f]+)?")
_CORPUS = re.compile(r"corpus(\.jsonl|\.parquet|/[^/]*-of-[^/]*)$")
_PREFERRED = ("test", None, "dev", "eval", "train")


def split_of(name: str) -> str | None:
    """By the file's name, or else by its folder's. A validation split is called dev."""
    found = _SPLIT.findall(name.lower())
    if not found:
        return None
    return "dev" if found[-1].startswith("val") else str(found[-1])


def of_split(files: Sequence[File], split: str | None) -> list[File]:
    """The files that are named after a split, which may be any word."""
    if split is None or (usual := split_of(split)):
        return [file for file in files if split_of(file.name) == (split and usual)]
    word = re.compile(rf"(?i)(?<![a-z0-9]){re.escape(split)}(?![a-z0-9])")
    return [file for file in files if word.search(file.name)]


def corpora(files: Sequence[File]) -> list[str]:
    """The names of those that are each a whole corpus in BEIR's or MTEB's layout, with shards as one."""
    return sorted({_SHARD.sub("", file.name) for file in files if _CORPUS.search(file.name)})


def _variant(name: str) -> set[str]:
    """The words of a name but for its role: queries.dev.small.tsv goes with qrels.dev.small.tsv."""
    return {
        word
        for word in re.findall("[a-z]+|[0-9]+", _SHARD.sub("", name.lower()).rsplit(".", 1)[0])
        if not hint_of(word)
    }


def choose(candidates: Sequence[File], role: str, option: str, split: str | None, partner: str = "") -> list[File]:
    """One file, or the shards of one: those of `split` if there are any, or else the current ones for testing.

    `partner` names the judgments that they must go with.
    """
    names = {file.path.name.upper() for file in candidates}
    # LISA.REL is an earlier and shorter form of LISARJ.NUM.
    outdated = r"\.OLD$|^LISA\.REL$" if "LISARJ.NUM" in names else r"\.OLD$"
    files = [file for file in candidates if not re.search(outdated, file.path.name.upper())] or list(candidates)
    order = (split, None, *_PREFERRED) if split else _PREFERRED
    files = next((found for each in order if (found := of_split(files, each))), files)
    if split and not split_of(split):  # a language or a sub-collection has splits of its own
        files = next((found for each in _PREFERRED if (found := of_split(files, each))), files)
    files = [file for file in files if hint_of(file.name) == role] or files
    if partner:
        files = [file for file in files if _variant(file.name) == _variant(partner)] or files
    if len({_SHARD.sub("", file.name) for file in files}) <= 1:
        return files
    if len({file.stem for file in files}) == 1:  # MTEB keeps test.jsonl beside test.tsv
        return files[:1]
    raise IrgeoError(
        f"Several files could be the {role}: {sample(file.name for file in files)}. Name one with {option}. "
        "If each belongs to a collection of its own, give --split with a word of its name."
    )
