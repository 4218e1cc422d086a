"""A view in a notebook."""

from functools import cache
from typing import TYPE_CHECKING, Any

import anywidget
import traitlets

from irgeo_core.views.scripts import es_module

if TYPE_CHECKING:
    from irgeo_core.views.view import View


class _Widget(anywidget.AnyWidget):
    payload = traitlets.Dict().tag(sync=True)
    reply = traitlets.Dict().tag(sync=True)
    report = traitlets.Dict().tag(sync=True)

    def __init__(self, view: "View") -> None:
        super().__init__(payload=view.payload, reply=view.reply(view.state))
        self._view = view

    @traitlets.observe("report")
    def _hear(self, change: Any) -> None:
        self._view.update(**change.new["state"])

    def refresh(self) -> None:
        self.reply = self._view.reply(self._view.state) | {"serial": self.report.get("serial", 0)}


@cache
def _class_for(module: str) -> type[_Widget]:
    return type("ViewWidget", (_Widget,), {"_esm": es_module(module, "inNotebook")})


def widget_for(view: "View") -> anywidget.AnyWidget:
    return _class_for(view.module)(view)
