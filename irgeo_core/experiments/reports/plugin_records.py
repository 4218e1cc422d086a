"""The plugins that a report used. It holds their names and digests, and never their code or its place."""

import sys
from collections.abc import Sequence

from irgeo_core.ranking.plugin import PLUGINS, Plugin, named_in
from irgeo_core.support.errors import IrgeoError

PluginRecord = dict[str, str]
KEYS = ("kind", "name", "digest", "python")
_PYTHON = f"{sys.version_info.major}.{sys.version_info.minor}"


def describe_plugins(*specs: object) -> list[PluginRecord]:
    return [dict(zip(KEYS, (p.kind, p.name, p.digest, _PYTHON), strict=True)) for p in named_in(*specs)]


def _registered(record: PluginRecord) -> Plugin | None:
    return next((p for p in PLUGINS.values() if (p.kind, p.name) == (record["kind"], record["name"])), None)


def in_words(records: Sequence[PluginRecord]) -> str:
    return " and ".join(f"{each['kind']} {each['name']} (digest {each['digest'][:8]})" for each in records)


def require_plugins(records: Sequence[PluginRecord]) -> None:
    if missing := [record for record in records if not _registered(record)]:
        raise IrgeoError(
            f"The report needs a plugin that is missing: the {in_words(missing)}. A report holds no code, so load it "
            "with --plugin FILE, or register it first."
        )


def changed_plugins(records: Sequence[PluginRecord]) -> list[PluginRecord]:
    """Digests from another version of Python cannot be compared, so those never count as changed."""
    comparable = ((record, _registered(record)) for record in records if record["python"] == _PYTHON)
    return [record for record, plugin in comparable if plugin and plugin.digest != record["digest"]]
