"""What a report was made from, in plain JSON values, so that it can be made again."""

import hashlib
import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from irgeo_core.corpus.analyser import Analyser, english_stopwords
from irgeo_core.corpus.collection import Collection
from irgeo_core.experiments.reports import plugin_records
from irgeo_core.support.errors import IrgeoError

VERSION = 1
HTML_OPENING = '<script type="application/json" id="irgeo-record">'
Record = dict[str, Any]
LOAD_KEYS = {
    **dict.fromkeys(("source", "queries", "qrels", "query_field", "encoding", "split"), str),
    **dict.fromkeys(("columns", "roles", "formats"), dict),
    "runs": list,
    "exclude_self": bool,
}
"""The arguments of `load` that a record may hold, beside the analyser."""
_SHAPE = {
    "collection": {"name": str, "digests": dict, "files": list},
    "analyser": {"stemmer": str, "stopwords": str | list},
    "load": dict,
    "rankers": list,
    "measures": list,
    "split": dict,
    "test": str,
    "correction": str,
    "seed": int,
    "means": dict,
}


def digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:32]


def digests(collection: Collection) -> dict[str, str]:
    """Of all that decides a measure. The documents' digest is of their ids and their index."""
    return {
        "documents": digest([collection.index.fingerprint, list(collection.docnos)]),
        "queries": digest(dict(collection.queries)),
        "judgments": digest(collection.qrels),
        **{f"run {name}": digest(run) for name, run in collection.runs.items()},
        **({"excluded documents": digest(dict(collection.excluded))} if collection.excluded else {}),
    }


def describe_collection(collection: Collection) -> Record:
    return {
        "name": collection.name,
        "documents": len(collection.documents),
        "judged_queries": len(collection.judged),
        "files": [f"{part.name} ({part.role})" for part in collection.parts[:20]],
        "digests": digests(collection),
    }


def describe_analyser(analyser: Analyser) -> Record:
    """A stop list that has no name is spelled out."""
    names = {english_stopwords(): "english", frozenset(): "queries-only" if analyser.query_stopwords else "none"}
    return {**analyser.key, "stopwords": names.get(analyser.stopwords) or sorted(analyser.stopwords)}


def _damaged(key: str, source: object) -> IrgeoError:
    return IrgeoError(f"{source}: the record's {key} is missing or damaged. Export the report again.")


def _check_shape(found: Any, shape: Mapping[str, Any], source: object) -> None:
    for key, kind in shape.items():
        if not isinstance(found.get(key), dict if isinstance(kind, dict) else kind):
            raise _damaged(key, source)
        if isinstance(kind, dict):
            _check_shape(found[key], kind, source)


def _check_additions(record: Record, source: object) -> None:
    """The keys that a record has only if it needs them."""
    names, plugins = record.get("names", record["rankers"]), record.get("plugins", [])
    if not isinstance(names, list) or len(names) != len(record["rankers"]):
        raise _damaged("names", source)
    if not all(isinstance(name, str) for name in [*names, *record["rankers"]]):
        raise _damaged("rankers", source)
    if not isinstance(plugins, list) or not all(isinstance(plugin, dict) for plugin in plugins):
        raise _damaged("plugins", source)
    for plugin in plugins:
        _check_shape(plugin, dict.fromkeys(plugin_records.KEYS, str), source)


def _parsed(path: Path) -> Any:
    try:
        text = path.read_text("utf-8-sig")
        embedded = re.search(f"{HTML_OPENING}(.*?)</script>", text, re.DOTALL) if text.startswith("<") else None
        return json.loads(embedded[1] if embedded else text)
    except OSError as error:
        raise IrgeoError(f"{path}: {error.strerror}. Give a report in JSON or HTML.") from error
    except (ValueError, RecursionError):
        return None


def read_record(source: str | Path | Mapping[str, Any]) -> Record:
    """From a report in JSON or HTML, from the folder that it was saved in, or from `report.record`."""
    if isinstance(source, Mapping):
        found, source = dict(source), "The report"
    else:
        found = _parsed(Path(source) / "report.json" if Path(source).is_dir() else Path(source))
    record = found.get("record", found) if isinstance(found, dict) else None
    if not isinstance(record, dict) or "irgeo" not in record:
        raise IrgeoError(f"{source} holds no record. Give a report from `irgeo compare`, in JSON or HTML.")
    if record.get("version") != VERSION:
        raise IrgeoError(f"{source}: this irgeo reads records of version {VERSION}. Use irgeo {record['irgeo']}.")
    _check_shape(record, _SHAPE, source)
    _check_shape(record["load"], {key: kind for key, kind in LOAD_KEYS.items() if key in record["load"]}, source)
    _check_additions(record, source)
    rows = record["means"].values()
    if not all(isinstance(row, dict) and all(isinstance(mean, int | float) for mean in row.values()) for row in rows):
        raise _damaged("means", source)
    return record
