"""The command that starts the app."""

import json
import os
import socket
import subprocess
import sys
from typing import Annotated

import typer

from irgeo_core.cli.options import Plugins, Source, takes_collection
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.resources import APP, LAUNCH_VARIABLE, PLUGINS_VARIABLE

app = typer.Typer()


def _check_address(host: str, port: int) -> None:
    try:
        socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET).close()
    except (OSError, UnicodeError) as error:
        raise IrgeoError(f"Cannot listen on {host}: {error}. Choose another --port or --host.") from error


@app.command("app")
@takes_collection(default="teaching")
def serve(
    source: Source,
    port: Annotated[
        int | None,
        typer.Option(min=1, max=65535, metavar="N", help="By default, the first free one from 8501."),
    ] = None,
    host: Annotated[str, typer.Option(metavar="H", help="0.0.0.0 serves your whole network.")] = "127.0.0.1",
    browser: Annotated[bool, typer.Option(help="Open the app in a browser.")] = True,
    plugins: Plugins = None,
) -> None:
    """Explore a collection in the browser."""
    if source.arguments != {"source": "teaching"}:
        source.load()  # so that bad files end here, with a message, and not in the browser
    _check_address(host, port or 0)
    settings = {
        "server.address": host,
        # With this set, Streamlit does not ask the internet for the machine's public address.
        "browser.serverAddress": "localhost" if host in ("0.0.0.0", "::") else host,
        **({"server.port": port} if port else {}),
        **({} if browser else {"server.headless": "true"}),
    }
    flags = [f"--{key}={value}" for key, value in settings.items()]
    command = [sys.executable, "-P", "-m", "streamlit", "run", str(APP), *flags]
    files = [str(file.expanduser().resolve()) for file in plugins or ()]
    environment = os.environ | {LAUNCH_VARIABLE: json.dumps(source.arguments), PLUGINS_VARIABLE: json.dumps(files)}
    if os.name == "posix":
        os.execve(sys.executable, command, environment)
    raise typer.Exit(subprocess.call(command, env=environment))
