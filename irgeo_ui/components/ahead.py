"""Drawings go first.

Streamlit renders the whole page again as each few messages of a run arrive, which takes longer than drawing does.
So `ahead.js` holds a rerun's messages back, and hands each drawing in sight its data at once. When those are painted,
Streamlit gets every message, unchanged and in order. Without the script the app is the same, only slower.
"""

import json
import time
from itertools import count

from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from irgeo_ui.components import source

_PARTS = {
    "page": "navigation.page_script_hash",
    "runsPage": "new_session.page_script_hash",
    "url": "page_info_changed",
    "element": "delta",
    "cachedElement": "ref_hash",
    "componentData": "delta.new_element.bidi_component.json",
}
_serials = count(time.time_ns() // 1000)  # so they rise across restarts too


def _field_numbers(path: str) -> list[int]:
    message, numbers = ForwardMsg.DESCRIPTOR, []
    for name in path.split("."):
        field = message.fields_by_name[name]
        message = field.message_type
        numbers.append(field.number)
    return numbers


def script() -> str:
    """It must run before Streamlit opens its socket."""
    paths = {part: _field_numbers(path) for part, path in _PARTS.items()}
    return f"{source('ahead.js')}({json.dumps(paths)})"


def stamp(name: str) -> dict[str, object]:
    """What a drawing's data must include. Data comes by two ways, and the serial tells which is the newer."""
    return {"name": name, "serial": next(_serials)}
