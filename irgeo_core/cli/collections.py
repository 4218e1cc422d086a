"""Commands about collections."""

import json
from typing import Annotated

import typer

from irgeo_core.cli.options import Source, takes_collection

app = typer.Typer()


@app.command()
@takes_collection()
def info(source: Source, as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False) -> None:
    """Count a collection's documents, queries, judgments and terms, and list what was repaired."""
    collection = source.load(quiet=as_json)
    facts = collection.info()
    if as_json:
        print(json.dumps(facts, indent=2, ensure_ascii=False))
        return
    for key, value in (facts | {"warnings": len(collection.warnings)}).items():
        print(f"{key:<16}{value}")
    if collection.credit:
        print(f"\n{collection.credit}")
