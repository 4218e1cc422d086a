"""Joining a view's ES modules into the one script that each host wants.

The modules import by name (`import { a, b as c } from "./x.js";`), and export only where they declare.
"""

import json
import re
from functools import cache
from pathlib import Path

_FOLDER = Path(__file__).with_name("js").resolve()
_IMPORT = re.compile(r'^import \{([^}]*)\} from "([^"]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async )?(?:function|class|const) (\w+))", re.MULTILINE)


def _name(path: Path) -> str:
    return f"modules[{json.dumps(path.relative_to(_FOLDER).as_posix())}]"


def _add(path: Path, done: dict[Path, str]) -> str:
    """Puts the module in `done`, after those that it imports, and gives the expression that holds its exports."""

    def as_constants(found: re.Match[str]) -> str:
        return f"const {{{found[1].replace(' as ', ': ')}}} = {_add((path.parent / found[2]).resolve(), done)};"

    if path not in done:
        source = _IMPORT.sub(as_constants, path.read_text("utf-8"))
        exports = ", ".join(name for _, name in _EXPORT.findall(source))
        body = _EXPORT.sub(r"\1", source)
        done[path] = f"{_name(path)} = (() => {{\n{body}\nreturn {{ {exports} }};\n}})();\n"
    return _name(path)


def joined(*names: str) -> tuple[str, list[str]]:
    """A script that defines the modules with these paths, and an expression for each one's exports."""
    done: dict[Path, str] = {}
    expressions = [_add(_FOLDER / name, done) for name in names]
    return "const modules = {};\n" + "".join(done.values()), expressions


@cache
def style_of(module: str) -> str:
    """The shared styles and a view's own, which stand beside its script or in its folder under the folder's name."""
    path = _FOLDER / module
    sheets = [_FOLDER / "style.css", path.with_suffix(".css"), path.with_name(f"{path.parent.name}.css")]
    return "".join(sheet.read_text("utf-8") for sheet in sheets if sheet.exists())


@cache
def hosted(module: str, host: str) -> tuple[str, str]:
    """A script, and the expression after it that gives the `view` of `module` in a `host` of base/hosts.js."""
    script, (hosts, own) = joined("base/hosts.js", module)
    return script, f"{hosts}.{host}({own}.view, {json.dumps(style_of(module))})"


@cache
def es_module(module: str, host: str) -> str:
    return "{}export default {};\n".format(*hosted(module, host))
