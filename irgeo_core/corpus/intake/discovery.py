"""Sort a heap of files into documents, queries, judgments and runs, and say why each was left out that was."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase

from irgeo_core.corpus.files import File, shared_depth
from irgeo_core.corpus.intake import splits
from irgeo_core.corpus.intake.roles import (
    ABOUT,
    HINTS,
    NO_ROLE,
    TEXT_ENDINGS,
    Guess,
    first_rows,
    guess_role,
    has_ids_on_every_line,
    has_prose,
    hint_of,
    is_references,
    is_surely_documents,
    lists_files,
)
from irgeo_core.corpus.readers import rich
from irgeo_core.corpus.readers.detection import identified, named_format
from irgeo_core.corpus.readers.reading import Input, Named
from irgeo_core.corpus.records import Part
from irgeo_core.support.errors import IrgeoError, counted, sample

ROLES = ("documents", "queries", "judgments", "run", "unused")
_NAMED = "you named its role"
_LOOK_LIKE_TEXT = ("CSV or TSV", "JSON", "NPL", "TIME", "XML")  # formats that a .txt file may have by chance


@dataclass
class Inputs:
    documents: list[Input] = field(default_factory=list)
    texts: list[File] = field(default_factory=list)
    """Files that are one document each."""
    queries: Input | None = None
    qrels: Input | None = None
    runs: list[File] = field(default_factory=list)
    more_queries: list[File] = field(default_factory=list)
    """The later shards of `queries`. In a folder of one query a file, all but the first."""
    more_qrels: list[File] = field(default_factory=list)
    unused: list[Part] = field(default_factory=list)


def is_meant(file: File, pattern: str) -> bool:
    """By its path as it was typed, its name, the end of its name, or a pattern like `notes/*.md`."""
    pattern = str(pattern).removeprefix("./")
    names = (file.name, file.label)
    return any(name == pattern or name.endswith(f"/{pattern}") or fnmatchcase(name, pattern) for name in names)


def choice_for(file: File, choices: Mapping[str, str]) -> str | None:
    """The last that the user made."""
    if file.name in choices:
        return choices[file.name]
    return next((choices[pattern] for pattern in reversed(list(choices)) if is_meant(file, pattern)), None)


def with_format(file: File, formats: Mapping[str, str]) -> File:
    chosen = choice_for(file, formats)
    return replace(file, format=named_format(chosen), evidence=("you named its format",)) if chosen else file


def require_meant(files: Sequence[File], choices: Mapping[str, str]) -> None:
    for pattern in choices:
        if not any(is_meant(file, pattern) for file in files):
            raise IrgeoError(f"No file is called {pattern}. The files are: {sample((f.name for f in files), 8)}.")


class _Heap:
    """Files by their role so far. `text` is for those that may be one document each."""

    def __init__(self, notes: list[str]) -> None:
        self.notes = notes
        self.guesses: dict[File, Guess] = {}

    def __getitem__(self, role: str) -> list[File]:
        return [file for file, guess in self.guesses.items() if guess.role == role]

    def is_named(self, file: File) -> bool:
        return self.guesses[file].evidence == _NAMED

    def move(self, files: Sequence[File], role: str, evidence: str, is_weak: bool = False) -> None:
        """What the user named stays where it is."""
        self.guesses |= {file: Guess(role, evidence, is_weak) for file in files if not self.is_named(file)}

    def settled(self, role: str) -> list[File]:
        """The files of a role, each with the evidence for it."""
        files = []
        for file in self[role]:
            _, evidence, is_weak = self.guesses[file]
            files.append(replace(file, evidence=(evidence, *file.evidence), is_guess=is_weak))
            if is_weak:
                noun = "a run" if role == "run" else f"the {role}"
                self.notes.append(f"Took {file.name} as {noun}, since {evidence}. To change that: --role FILE=ROLE.")
        return files


def _find_queries_among_texts(heap: _Heap, has_queries: bool, judgments: Sequence[File]) -> None:
    """Only judgments show that some plain text is not a document."""
    hinted = [file for file in heap["queries"] if file.format == "text" and not heap.is_named(file)]
    others = len(heap["text"]) + len(heap["documents"])
    if len(hinted) > 1 and not judgments and not any(splits.split_of(file.name) for file in hinted):
        heap.move([file for file in hinted if file.path.suffix.lower() != ".txt"], "text", "it is plain text")
    is_wanted = bool(judgments) and not has_queries and not heap["queries"]
    for file in heap["queries if judged"]:
        heap.move(
            [file], "queries" if is_wanted else "text", heap.guesses[file].evidence if is_wanted else "it is plain text"
        )
    if not is_wanted or heap["queries"]:
        return
    in_folder = [file for file in heap["text"] if file.path.parent.name.lower() in ("queries", "topics", "questions")]
    if 0 < len(in_folder) < others:
        heap.move(in_folder, "queries", "its folder's name says so")
        return
    judged = {row[0].lstrip("0") for file in judgments for row in first_rows(file) if row}
    folders = Counter(file.path.parent for file in heap["text"])
    for file in heap["text"]:
        if file.format == "text" and others > 1 and (folders[file.path.parent] < 20 or hint_of(file.path.name)):
            ids = has_ids_on_every_line(file)
            if ids and sum(key.lstrip("0") in judged for key in ids) >= min(len(ids), len(judged)) / 2:
                heap.move([file], "queries", "its lines start with the ids of judged queries", is_weak=True)


def _settle_texts(heap: _Heap) -> None:
    """Among texts, leave out what only stands beside them."""
    texts = heap["text"]
    prose = [file for file in texts if file.path.suffix.lower() in TEXT_ENDINGS]
    pages = [file for file in texts if file.format in rich.READERS]
    bare = [file for file in texts if file.format == "text" and file.path.suffix.lower() not in TEXT_ENDINGS]
    if len(bare) <= len(prose) + len(pages):
        heap.move(bare, "unused", NO_ROLE)
    converted = {file.stem for file in prose}
    heap.move([file for file in pages if file.stem in converted], "unused", "a text file has the same name")
    saved = {f"{file.stem}_files" for file in pages}
    beside = [file for file in texts if saved and not saved.isdisjoint(map(str, file.path.parents))]
    heap.move(beside, "unused", "it is a part of a saved web page")
    inner = [file for file in heap["text"] if len(file.path.parts) > 1]
    outer = [file for file in heap["text"] if len(file.path.parts) == 1]
    is_apart = all(file.format in rich.READERS for file in outer) and all(file.format == "text" for file in inner)
    if is_apart and len(inner) > 2 * len(outer):
        heap.move(outer, "unused", "it stands outside the folders of texts")


def _are_texts_the_documents(heap: _Heap, hinted: Sequence[File]) -> bool:
    texts, structured = heap["text"], heap["documents"]
    if not structured or not texts:
        return not structured
    if any(map(heap.is_named, texts)) or any(map(heap.is_named, structured)):
        return not any(map(heap.is_named, structured))
    if len(structured) < 20 and all(not has_prose(file) or lists_files(file, texts) for file in structured):
        return len(texts) > 1
    prose = [file for file in texts if file.path.suffix.lower() in TEXT_ENDINGS]
    if hinted or len(texts) <= max(len(structured), 2):
        return False
    if any(file.format not in (*_LOOK_LIKE_TEXT, "xlsx", "Parquet") for file in structured):
        return len(prose) > max(len(structured), 2) and sum(f.size for f in prose) > sum(f.size for f in structured)
    plain = [file for file in texts if file.format == "text"]
    is_larger = sum(file.size for file in plain) > sum(file.size for file in structured)
    return (
        len(prose) > max(len(structured), 2)
        or (len(plain) > 2 and is_larger)
        or not any(map(is_surely_documents, structured))
    )


def _settle_documents(heap: _Heap, lacks_queries: bool, has_judgments: bool) -> None:
    """Choose between structured files and a folder of texts, and find queries that have no telling name."""
    structured = heap["documents"]
    hinted = [file for file in structured if HINTS["documents"].search(file.path.name.lower()) or heap.is_named(file)]
    if _are_texts_the_documents(heap, hinted):
        for file in structured:
            if file.path.suffix.lower() in ("", *TEXT_ENDINGS) and file.format in _LOOK_LIKE_TEXT:
                del heap.guesses[file]
                heap.guesses[replace(file, format="text")] = Guess("text", "it is plain text")
        others = heap["documents"]
        if len(others) == 1 and lacks_queries and has_judgments and has_prose(others[0]):
            heap.move(others, "queries", "it is the only table beside the texts and the judgments", is_weak=True)
        heap.move(heap["documents"], "unused", "the text files were taken as the documents")
        _settle_texts(heap)
        return
    heap.move([file for file in heap["text"] if file.format != "text"], "unused", "other files hold the documents")
    heap.move(heap["text"], "unused", NO_ROLE)
    if len(structured) == 2 and lacks_queries and has_judgments and len(hinted) < 2:
        smaller = min((file for file in structured if file not in hinted), key=lambda file: file.size)
        heap.move([smaller], "queries", "it is the smaller of two files of texts", is_weak=True)
    elif hinted and not all(map(heap.is_named, hinted)):
        kept = set(hinted)
        if all(map(is_references, hinted)):  # all_refs.bib is only one of a review's exports
            kept |= set(filter(is_references, structured))
        heap.move(
            [file for file in structured if file not in kept],
            "unused",
            f"the name {hinted[0].name} says that it holds the documents",
        )
    if any(file.format != "XML" for file in heap["documents"]):
        stray = [file for file in heap["documents"] if file.format == "XML" and file not in hinted]
        heap.move(stray, "unused", "it is XML of no known kind, beside other documents")
    if 1 < len(rest := heap["documents"]) < 20 and any(map(has_prose, rest)):
        heap.move([file for file in rest if not has_prose(file)], "unused", "it has no column of text")


def _settle_one(heap: _Heap, role: str, option: str, given: Input | None, split: str | None) -> None:
    """Keep one file of the queries or the judgments, or its shards."""
    candidates = heap[role]
    if given:
        heap.guesses |= dict.fromkeys(candidates, Guess("unused", f"{given.name} was given as the {role}"))
        return
    if is_folder_of_queries(candidates):
        return
    partner = next((file.name for file in heap["judgments"] if role == "queries"), "")
    chosen = splits.choose([*filter(heap.is_named, candidates)] or candidates, role, option, split, partner)
    if others := [file for file in candidates if file not in chosen]:
        heap.notes.append(f"Took the {role} from {chosen[0].name}, not from {sample(file.name for file in others)}.")
        heap.guesses |= dict.fromkeys(others, Guess("passed over", f"the {role} were taken from {chosen[0].name}"))


def is_folder_of_queries(files: Sequence[Input]) -> bool:
    """Whether each file is one query."""
    texts = [file for file in files if isinstance(file, File) and file.format == "text"]
    is_alike = len(texts) == len(files) > 1 and len({file.path.parent for file in texts}) == 1
    return is_alike and shared_depth(texts) > 0 and not any(splits.split_of(file.path.name) for file in texts)


def _settle_split(heap: _Heap, given: Inputs, wanted: str | None) -> None:
    """The queries and the documents follow the judgments' split."""
    everything = [*heap["judgments"], *heap["queries"], *heap["documents"]]
    if wanted and not splits.of_split(heap["judgments"] or everything, wanted):
        found = sample(sorted({split for file in everything if (split := splits.split_of(file.name))})) or "none"
        raise IrgeoError(f"No file is named after the split {wanted!r}. The splits are: {found}.")
    split = wanted
    for role, option, source in (("judgments", "--qrels", given.qrels), ("queries", "--queries", given.queries)):
        _settle_one(heap, role, option, source, split)
        split = split or next((splits.split_of(each.name) for each in ([source] if source else heap[role])), None)
    documents = heap["documents"]
    is_divided = wanted or all(hint_of(file.name) == "documents" and splits.split_of(file.name) for file in documents)
    if split and is_divided and (kept := set(splits.of_split(documents, split))):
        is_usual = splits.split_of(split)
        others = [file for file in documents if file not in kept and (splits.split_of(file.name) or not is_usual)]
        heap.move(others, "unused", f"it is not of the split {split}")
    if len(corpora := splits.corpora(heap["documents"])) > 1:
        heap.notes.append(
            f"Joined {len(corpora):,} corpora: {sample(corpora)}. To take one, give --split with a word of its name."
        )


def _note_unused(heap: _Heap, is_texts: bool) -> None:
    by_reason = defaultdict(list)
    for file in heap["unused"]:
        reason = heap.guesses[file].evidence
        if ABOUT.search(file.path.name):  # among texts, even a README might have been meant as a document
            reason = NO_ROLE if is_texts else _NAMED
        by_reason[reason].append(file.name)
    for reason, names in by_reason.items():
        how_many = counted(len(names), "file")
        if reason == NO_ROLE:
            heap.notes.append(f"Left out {how_many} of no known role: {sample(names)}.")
        elif reason != _NAMED:
            heap.notes.append(f"Left out {how_many} ({sample(names)}): {reason.removesuffix('.')}.")


def sort_files(
    files: Sequence[File],
    given: Inputs,
    roles: Mapping[str, str],
    named: Named,
    notes: list[str],
    split: str | None = None,
) -> Inputs:
    """The inputs among `files`. What is `given` stands, and so do the `roles` of the files named there."""
    if strange := [role for role in roles.values() if role not in ROLES]:
        raise IrgeoError(f"Unknown role {strange[0]!r}. Choose from: {', '.join(ROLES)}.")
    heap = _Heap(notes)
    for file in map(identified, files):
        if role := choice_for(file, roles):
            is_text = role == "documents" and file.format in ("text", *rich.READERS)
            heap.guesses[file] = Guess("text" if is_text else role, _NAMED)
        else:
            heap.guesses[file] = (
                Guess("documents", "it is the only file") if len(files) == 1 else guess_role(file, named)
            )
    judgments = [given.qrels] if isinstance(given.qrels, File) else heap["judgments"]
    _find_queries_among_texts(heap, bool(given.queries), [*map(identified, judgments)])
    _settle_documents(heap, not given.queries and not heap["queries"], bool(heap["judgments"]))
    _settle_split(heap, given, split)

    documents, texts = heap.settled("documents"), sorted(heap.settled("text"), key=lambda file: file.name)
    _note_unused(heap, bool(texts))
    if len(texts) == 1 and not documents:  # a lone text is read as one document a line
        documents, texts = texts, []
    queries, qrels = heap.settled("queries"), heap.settled("judgments")
    unused = [*heap.settled("unused"), *heap.settled("passed over")]
    return Inputs(
        [*documents],
        texts,
        given.queries or next(iter(queries), None),
        given.qrels or next(iter(qrels), None),
        heap.settled("run"),
        queries[1:],
        qrels[1:],
        [Part(file.name, "unused", file.format, 0, evidence=file.evidence[:1]) for file in unused],
    )
