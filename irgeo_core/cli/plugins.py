"""The command that checks users' own methods."""

from typing import Annotated

import typer

from irgeo_core.cli.options import Plugins

app = typer.Typer()


@app.command()
def check(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="A mean, divergence or ranker. By default, the plugins'.")
    ] = None,
    plugins: Plugins = None,
) -> None:
    """Put your own methods through the built-in ones' checks. The exit status is 1 if any fails."""
    from irgeo_core.plugins import checks

    table = checks.check(name)
    for row in table.itertuples():
        print(f"{'ok' if row.passed else 'FAILED':<6}  {row.kind} {row.name}: {row.check}. {row.error}".rstrip())
    if not table["passed"].all():
        raise typer.Exit(1)
