"""A Sphinx extension that fills each `<!-- generated: WHAT -->` of a page from the code. A forge hides the mark."""

import inspect
import re
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

import typer
from sphinx.application import Sphinx

from irgeo_core.cli import app as command_line
from irgeo_core.cli.ranker_tables import markdown as ranker_tables

ROOT = Path(__file__).parent.parent
# The pages that open each part. The others follow by name, so a new page needs no entry.
FIRST_PAGES = {
    "guide": ["app", "python", "collections", "experiments", "teaching"],
    "methods": ["geometry", "clusters", "divergences", "topics", "dependence"],
    "results": ["replication", "feedback", "clusters", "divergences", "topics", "dependence", "blend", "performance"],
    "reference": ["commands", "rankers", "python", "geometry", "figures"],
}


def _toctree(caption: str, pages: list[str]) -> str:
    return "\n".join(["```{toctree}", f":caption: {caption}", ":hidden:", *pages, "```"])


def contents() -> str:
    trees = []
    for part, first in FIRST_PAGES.items():
        pages = dict.fromkeys([*first, *sorted(page.stem for page in (ROOT / "docs" / part).glob("*.md"))])
        trees.append(_toctree(part.title(), [f"{part}/{page}" for page in pages]))
    notebooks = sorted(f"/notebooks/{path.stem}" for path in (ROOT / "notebooks").glob("*.ipynb"))
    about = ["README </README>", "/data/teaching/README"]
    return "\n\n".join([*trees, _toctree("Notebooks", notebooks), _toctree("About", about)])


def _plain(text: str) -> str:
    return re.sub(r"([|*<\[_])", r"\\\1", " ".join(text.split()))


def _command(name: str, command: Any) -> list[str]:
    if hasattr(command, "commands"):
        return [line for word, each in command.commands.items() for line in _command(f"{name} {word}", each)]
    context = typer.Context(command, info_name=name)
    lines = [f"## `{name}`", "", _plain(command.help), "", "```text", command.get_usage(context), "```", ""]
    if records := [record for each in command.params if (record := each.get_help_record(context))]:
        lines += ["| Argument | Meaning |", "|---|---|"]
        lines += [f"| `{flag.replace('|', ', ')}` | {_plain(meaning)} |" for flag, meaning in records]
    return [*lines, ""]


def commands() -> str:
    return "\n".join(_command("irgeo", typer.main.get_command(command_line)))


def _entry(module: str, name: str, value: object) -> str:
    members = "\n   :members:\n   :undoc-members:" if inspect.isclass(value) else ""
    directive = "autoclass" if inspect.isclass(value) else "autofunction"
    return f".. {directive}:: {module}.{name}{members}\n"


def _public(module_name: str, chosen: str) -> dict[str, Any]:
    module = import_module(module_name)
    if chosen:
        names = chosen.split(",")
    elif hasattr(module, "__all__"):
        names = module.__all__
    else:
        names = [name for name, value in vars(module).items() if getattr(value, "__module__", "") == module_name]
    return {name: getattr(module, name) for name in names if not name.startswith("_")}


def _result_class(function: Any) -> type | None:
    """The class of irgeo's own that a function returns, if any."""
    if not inspect.isfunction(function):
        return None
    result = inspect.signature(function).return_annotation
    if isinstance(result, str):
        result = vars(import_module(function.__module__)).get(result)
    return result if inspect.isclass(result) and result.__module__.startswith("irgeo_core") else None


def python(*modules: str) -> str:
    """The public functions and classes of `modules`, and the classes of their results. `MODULE:a,b` takes just two."""
    entries = []
    for module, _, chosen in (each.partition(":") for each in modules):
        public = {name: value for name, value in _public(module, chosen).items() if callable(value)}
        entries += [_entry(module, name, value) for name, value in public.items()]
        for value in public.values():
            if (result := _result_class(value)) and result not in public.values():
                # Several modules can return one class, so these entries stay out of the index.
                entries.append(_entry(result.__module__, result.__name__, result) + "   :no-index:\n")
    return "```{eval-rst}\n" + "\n".join(dict.fromkeys(entries)) + "```"


GENERATORS: dict[str, Callable[..., str]] = {
    "contents": contents,
    "commands": commands,
    "rankers": ranker_tables,
    "python": python,
}


def _generated(mark: re.Match[str]) -> str:
    what, *arguments = mark[1].split()
    return GENERATORS[what](*arguments)


def _fill(_app: Sphinx, _page: str, source: list[str]) -> None:
    source[0] = re.sub(r"^<!-- generated: (.+) -->$", _generated, source[0], flags=re.MULTILINE)


def _keep_bars(_app: Sphinx, _kind: str, _name: str, _value: object, _options: object, lines: list[str]) -> None:
    """Docstrings write |θ| and P(w|d) as mathematics, but reStructuredText reads bars as a substitution."""
    for at, line in enumerate(lines):
        if not line.lstrip().startswith((">>>", "...")):
            lines[at] = re.sub(r"(`+[^`]*`+)|\|", lambda found: found[1] or r"\|", line)


def _keep_colons(_app: Sphinx, kind: str, _name: str, _value: object, _options: object, lines: list[str]) -> None:
    """Napoleon takes all before an attribute's first colon for its type. An empty type keeps the sentence whole."""
    if kind in ("attribute", "property") and lines and ": " in lines[0]:
        lines[0] = f": {lines[0]}"


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("autodoc-process-docstring", _keep_colons, priority=100)  # before Napoleon
    app.connect("autodoc-process-docstring", _keep_bars)
    app.connect("source-read", _fill)
    return {"parallel_read_safe": True}
