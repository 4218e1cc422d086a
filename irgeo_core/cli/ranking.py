"""Commands that rank."""

from typing import Annotated

import typer

from irgeo_core.cli.console import emit, progress_bar, warn
from irgeo_core.cli.options import SPEC_HELP, Output, Plugins, Source, takes_collection
from irgeo_core.support import notes

app = typer.Typer()
RankerSpec = Annotated[str, typer.Option("--ranker", metavar="SPEC", help=SPEC_HELP)]
Depth = Annotated[int, typer.Option(min=1, metavar="N", help="How many documents for each query.")]


@app.command()
@takes_collection()
def search(
    source: Source,
    text: Annotated[str, typer.Argument(metavar="TEXT", help="The query.")],
    spec: RankerSpec = "bm25",
    depth: Depth = 10,
    explain: Annotated[bool, typer.Option("--explain", help="Show the words behind each score.")] = False,
    plugins: Plugins = None,
) -> None:
    """Rank a collection's documents for a free-text query."""
    from irgeo_core.ranking.registry import parse_spec, ranker

    checked, collection = parse_spec(spec), source.load()
    built, query = ranker(collection, checked), collection.parse(text)
    if built.needs_terms:
        warn(filter(None, [query.problem]))
    with progress_bar("Preparing") as progress:
        built.prepare(progress)
    hits = built.search(query, depth)
    notes.warn(built.notes)
    width = max(map(len, hits["docno"]), default=0)
    for hit in hits.itertuples():
        print(f"{hit.rank:>3}  {hit.docno:<{width}}  {hit.score:9.4f}  {hit.title}")
        if explain:
            terms = built.explain(query, hit.docno).query("gain > 0").head(8)
            print(" " * 5 + ", ".join(f"{term.word} {term.share:.0%}" for term in terms.itertuples()))


@app.command()
@takes_collection()
def run(source: Source, spec: RankerSpec, depth: Depth = 1000, output: Output = None, plugins: Plugins = None) -> None:
    """Rank every query of a collection, and write a TREC run."""
    from irgeo_core.corpus.readers.runs import format_run
    from irgeo_core.ranking.registry import parse_spec, ranker
    from irgeo_core.support.errors import sample

    checked, collection = parse_spec(spec), source.load()
    built = ranker(collection, checked)
    dropped = sorted({word for qid in collection.queries for word in collection.query(qid).unknown})
    if dropped and built.needs_terms:
        warn([f"Dropped query words that no document contains ({len(dropped)}): {sample(dropped)}."])
    with progress_bar("Ranking") as progress:
        table = built.run(depth, progress)
    notes: list[str] = []
    emit(format_run(table, str(checked), notes), output)
    warn(notes)


@app.command()
def rankers(plugins: Plugins = None) -> None:
    """List the rankers and their keys."""
    from irgeo_core.cli.ranker_tables import plain_text

    print(plain_text())
