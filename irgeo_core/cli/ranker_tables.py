"""The registry in words, for the command line and the docs."""

import textwrap

from irgeo_core.ranking.registry import METHODS
from irgeo_core.ranking.spec import Parameter, show


def _users() -> dict[Parameter, list[str]]:
    users: dict[Parameter, list[str]] = {}
    for method in METHODS.values():
        for parameter in method.parameters:
            users.setdefault(parameter, []).append(method.name)
    return users


def _meaning(parameter: Parameter) -> str:
    condition = f" Only with `{'='.join(parameter.only_with)}`." if parameter.only_with else ""
    return parameter.help + condition


def plain_text() -> str:
    def entry(name: str, *paragraphs: str) -> str:
        body = "\n".join(textwrap.fill(paragraph, 84) for paragraph in paragraphs)
        return f"  {name:<12} " + textwrap.indent(body, " " * 15).lstrip()

    lines = ["Rankers, written as name or name:key=value,key=value"]
    for method in METHODS.values():
        keys = ", ".join(parameter.key for parameter in method.parameters) or "none"
        lines.append(entry(method.name, method.summary, f"Keys: {keys}."))
    lines.append("\nKeys")
    for parameter, names in _users().items():
        values = f"For {', '.join(names)}: {parameter.allowed}. Default: {show(parameter.default)}."
        lines.append(entry(parameter.key, _meaning(parameter), values))
    return "\n".join(lines)


def markdown() -> str:
    """The manual's two tables: the rankers, and their keys."""

    def codes(names: list[str]) -> str:
        return ", ".join(f"`{name}`" for name in names)

    lines = ["| Ranker | What it does | Keys |", "|---|---|---|"]
    for method in METHODS.values():
        lines.append(f"| `{method.name}` | {method.summary} | {codes([p.key for p in method.parameters])} |")
    lines += ["", "| Key | Of | Default | Values | Meaning |", "|---|---|---|---|---|"]
    for key, names in _users().items():
        meaning = _meaning(key).replace("|", r"\|")
        lines.append(f"| `{key.key}` | {codes(names)} | `{show(key.default) or 'none'}` | {key.allowed} | {meaning} |")
    return "\n".join(lines)


def with_current_tables(page: str) -> str:
    """`page`, with fresh tables between its two marks."""
    mark = "<!-- from the registry: make docs -->"
    before, _, after = page.split(mark)
    return f"{before}{mark}\n\n{markdown()}\n\n{mark}{after}"
