"""Commands about collections."""

import json
import sys
from dataclasses import asdict
from typing import Annotated

import typer

from irgeo_core.cli.console import progress_bar
from irgeo_core.cli.options import Source, takes_collection

app = typer.Typer()


@app.command()
def fetch(name: Annotated[str | None, typer.Argument(metavar="NAME", help="Without one, list them.")] = None) -> None:
    """Download and verify a public collection, and print its folder."""
    from irgeo_core.corpus.sources import fetching
    from irgeo_core.corpus.sources.catalogue import catalogue

    if name is None:
        for entry in catalogue().values():
            state = "downloaded" if fetching.is_fetched(entry.name) else ""
            print(f"{entry.name:<16}{entry.documents:>6} documents  {state:<12}{entry.about}")
        return
    with progress_bar(f"Downloading {name}") as progress:
        print(fetching.fetch(name, progress))
    entry = catalogue()[name.lower()]
    print(f"Credit: {entry.credit}. {entry.terms}.", file=sys.stderr)


@app.command()
@takes_collection()
def info(
    source: Source,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    files: Annotated[bool, typer.Option("--files", help="Show every file, in JSON too.")] = False,
) -> None:
    """Count a collection's documents, queries, judgments and terms, and show how each file was read."""
    from irgeo_core.corpus import describing

    collection = source.load(quiet=as_json)
    facts = collection.info()
    if as_json:
        if files:
            facts["files"] = [asdict(part) for part in (*collection.parts, *collection.unused)]
        print(json.dumps(facts, indent=2, ensure_ascii=False))
        return
    for key, value in (facts | {"warnings": len(collection.warnings)}).items():
        print(f"{key:<16}{value}")
    print("", *describing.lines(collection, files), sep="\n")
    if collection.credit:
        print(f"\n{collection.credit}")
