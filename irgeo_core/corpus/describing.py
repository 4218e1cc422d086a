"""How each file was read, in words and as a table."""

from collections import Counter
from collections.abc import Iterator

from irgeo_core.corpus.collection import Collection
from irgeo_core.corpus.records import Part
from irgeo_core.support.errors import counted, sample

_NOUNS = {
    "documents": ("document", "documents"),
    "queries": ("query", "queries"),
    "judgments": ("judgment", "judgments"),
    "run": ("row of a run", "rows of a run"),
}
_SHOWN = 10  # files of one role


def summary(part: Part) -> str:
    """`1,400 documents, as SMART`."""
    if part.role == "unused":
        return f"left out: {'; '.join(part.evidence)}"
    return f"{counted(part.records, *_NOUNS[part.role])}, as {part.format}"


def details(part: Part) -> dict[str, str]:
    """What there is to say of a file that was read, by label."""
    lines = {
        "fields": ", ".join(f"{role} = {name}" for role, name in part.fields.items()),
        "left out": f"{sample(part.left_out, 100)} ({len(part.left_out):,})" if part.left_out else "",
        "guessed" if part.is_guess else "because": "; ".join(part.evidence),
        "sample": part.sample,
    }
    return {label: line for label, line in lines.items() if line and part.role != "unused"}


def first_parts(collection: Collection) -> tuple[list[Part], int]:
    """The first few files of each role, and how many more there are."""
    seen, shown = Counter[str](), []
    for part in (*collection.parts, *collection.unused):
        seen[part.role] += 1
        if seen[part.role] <= _SHOWN:
            shown.append(part)
    return shown, seen.total() - len(shown)


def lines(collection: Collection, every_file: bool) -> Iterator[str]:
    shown, more = ([*collection.parts, *collection.unused], 0) if every_file else first_parts(collection)
    for part in shown:
        yield f"{part.name}: {summary(part)}"
        yield from (f"  {label:<10}{line}" for label, line in details(part).items())
    if more:
        yield f"… and {counted(more, 'more file')}, which --files shows."
