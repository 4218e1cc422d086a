"""Ids that two files spell differently, such as 051 and 51, or mail/101.txt and 101."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable

Changes = dict[str, str]
"""An id to the known id that it means."""
_WHOLE_NUMBER = re.compile(r"([0-9]+)(?:\.0+)?")
_ENDING = re.compile(r"(?i)\.(txt|text|md|x?html?|pdf|docx?|odt|xml|json|sgml?)$")


def _groups(ids: Iterable[str], form: Callable[[str], str]) -> dict[str, list[str]]:
    groups = defaultdict(list)
    for key in ids:
        groups[form(key)].append(key)
    return groups


def _by_form(ids: Collection[str], known: Collection[str], form: Callable[[str], str]) -> Changes:
    """The pairs whose `form` no other id on either side has."""
    wanted = _groups(ids, form)
    targets = _groups((key for key in known if form(key) in wanted), form)
    return {
        keys[0]: targets[shared][0]
        for shared, keys in wanted.items()
        if len(keys) == 1 and len(targets.get(shared, ())) == 1 and keys != targets[shared]
    }


def _as_number(key: str) -> str:
    found = _WHOLE_NUMBER.fullmatch(key)
    return found[1].lstrip("0") or "0" if found else key


def _as_word(key: str) -> str:
    """As a TREC run holds it, in one Unicode normal form."""
    return unicodedata.normalize("NFC", "_".join(key.split()))


def _as_code(key: str) -> str:
    return re.sub(r"^([A-Za-z_-]*)0+(?=[0-9])", r"\1", _as_word(_as_number(key)))


def _path(key: str) -> list[str]:
    *folders, name = re.split(r"[/\\]", _as_word(key))
    return [*folders, _as_code(_ENDING.sub("", name))]


def _by_path(ids: Collection[str], known: Collection[str]) -> Changes:
    """One path ends with the other, whatever their file endings."""
    names = {_path(key)[-1] for key in ids}
    whole, tails = defaultdict(list), defaultdict(list)
    for target in known:
        if (path := tuple(_path(target)))[-1] in names:
            whole[path].append(target)
            for start in range(1, len(path)):
                tails[path[start:]].append(target)
    changes = {}
    for key in ids:
        path = tuple(_path(key))
        lists = [tails.get(path, []), *(whole.get(path[start:], []) for start in range(len(path)))]
        if sum(map(len, lists)) == 1:
            changes[key] = next(targets[0] for targets in lists if targets)
    uses = Counter(changes.values())
    return {key: target for key, target in changes.items() if uses[target] == 1 and key != target}


def _prefixes(ids: Collection[str]) -> list[str]:
    """What all the ids start with, cut where a word or a number begins."""
    one, last = min(ids), max(ids)
    cuts = re.finditer(r"(?<=[^\W\d_])(?=\d)|(?<=[\W_])(?=[^\W_])", one[:100])
    return [one[: cut.start()] for cut in cuts if last.startswith(one[: cut.start()])]


def _by_prefix(ids: Collection[str], known: Collection[str]) -> Changes:
    """Only one side may lose its prefix: D1 and Q1 are not the same."""

    def shortened(side: Collection[str], other: Collection[str]) -> Iterable[Changes]:
        for prefix in _prefixes(side):
            rests = {key.removeprefix(prefix): key for key in side}
            same = {rest: rest for rest in rests if rest in other}
            yield {rests[rest]: match for rest, match in (_by_form(rests, other, _as_code) | same).items()}

    from_known = ({key: target for target, key in found.items()} for found in shortened(known, ids))
    best = max([*shortened(ids, known), *from_known], key=len, default={})
    return best if 2 * len(best) >= min(len(ids), len(known)) else {}  # a few may meet by chance


def reconcile(ids: Collection[str], known: Collection[str]) -> dict[str, Changes]:
    """The known id for each of `ids` that is spelled otherwise, where no other could be meant, by how they differ."""
    missing = sum(key not in known for key in ids)
    if not missing or not known:
        return {}
    numbers = _by_form(ids, known, _as_number) if any(map(_WHOLE_NUMBER.fullmatch, ids)) else {}
    found = {
        "leading zeros": {old: new for old, new in numbers.items() if "." not in old + new},
        "a decimal .0": {old: new for old, new in numbers.items() if "." in old + new},
    }
    if any(_as_word(key) != key or "_" in key or not key.isascii() for key in ids if key not in known):
        found["white space or Unicode form"] = _by_form(ids, known, _as_word)
    met = len(ids) - missing + sum(map(len, found.values()))
    # Where most ids meet as they are, the rest are absent and not misspelt: the page AC/DC is not the page DC.
    if met <= len(ids) - met:
        taken = {target for changes in found.values() for target in changes.values()} | set(ids)
        paths = {old: new for old, new in _by_path(ids, known).items() if old not in known and new not in taken}
        if paths and len(paths) >= met:
            padded = {old: new for old, new in paths.items() if _as_code(old) == _as_code(new)}
            found["leading zeros"] |= padded
            found["a file ending or a folder"] = {old: new for old, new in paths.items() if old not in padded}
        elif not met:
            found["a common prefix"] = _by_prefix(ids, known)
    return {how: changes for how, changes in found.items() if changes}
