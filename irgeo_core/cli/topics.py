"""The command that fits a topic model."""

from enum import StrEnum
from typing import Annotated

import typer

from irgeo_core.cli.console import emit, progress_bar
from irgeo_core.cli.options import Output, Source, takes_collection

app = typer.Typer()
Format = StrEnum("Format", ["table", "csv", "json"])


@app.command()
@takes_collection()
def topics(
    source: Source,
    size: Annotated[int, typer.Option("--topics", metavar="K", help="How many topics.")] = 32,
    iterations: Annotated[
        int | None, typer.Option(metavar="N", help="For plsi: take exactly N EM steps, the search for β included.")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="S", help="Fixes the random start.")] = 0,
    model: Annotated[str, typer.Option(metavar="NAME", help="plsi, nb or lsd.")] = "plsi",
    tempering: Annotated[
        float | None, typer.Option(metavar="β", help="For plsi and nb. By default, chosen on held-out words.")
    ] = None,
    precision: Annotated[
        float | None, typer.Option(metavar="X", help="lsd's S. By default, the least with all topics distinct.")
    ] = None,
    words: Annotated[int, typer.Option(min=1, max=10_000, metavar="N", help="How many words for each topic.")] = 10,
    form: Annotated[Format, typer.Option("--format", help="How to write the topics.")] = Format.table,
    output: Output = None,
) -> None:
    """Fit a topic model to a collection, and list its topics: number, weight and most telling words."""
    from irgeo_core.support.escaping import to_csv
    from irgeo_core.topics.fitting import Fit, Recipe
    from irgeo_core.topics.summaries import topic_table

    recipe, collection = Recipe(model, size, seed, tempering, precision, iterations), source.load()
    with progress_bar("Fitting") as progress:
        fitted = Fit(collection, recipe).model(progress)
    steps, beta, likelihood, _ = fitted.history[-1]
    symbol = "S" if model == "lsd" else "β"
    typer.echo(f"EM steps: {steps:.0f}; {symbol} = {beta:.3g}; log-likelihood a word: {likelihood:.4f}", err=True)
    table = topic_table(collection, fitted, words)
    if form is Format.table:
        emit("".join(f"{row.topic:>3}  {row.weight:6.1%}  {row.words}\n" for row in table.itertuples()), output)
    else:
        emit(to_csv(table) if form is Format.csv else table.to_json(orient="records", force_ascii=False) + "\n", output)
