"""What all views share: a state, the questions that it puts to Python, and the ways to be shown."""

from __future__ import annotations

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Hashable, Mapping
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import orjson

from irgeo_core.support.arguments import checked
from irgeo_core.support.arrays import Progress
from irgeo_core.support.writing import write_whole
from irgeo_core.views import files
from irgeo_core.views.fields import Field, State, checked_state

if TYPE_CHECKING:
    import pandas as pd


def plain(value: object) -> Any:
    """`value` as JSON would give it back: arrays become lists, and NaN becomes None."""
    return orjson.loads(orjson.dumps(value, lambda array: array.tolist(), orjson.OPT_SERIALIZE_NUMPY))


class View(ABC):
    """A picture that can be touched. End a notebook's cell with it, or `save` it.

    The browser draws it from a payload that is made once. Python is asked only what needs a new retrieval.

    Attributes
    ----------
    state : dict
        The settings and the selection, which follow what is done in a notebook. `update` changes them.
    """

    module: ClassVar[str]
    """The script that draws it, under js/."""
    title: str
    credit = ""
    """Who made the text that the view shows."""

    def __init__(self, fields: Mapping[str, Field], state: Mapping[str, Any]) -> None:
        self.fields = fields
        self.state: State = {name: field.default for name, field in fields.items()} | checked_state(fields, state)
        self._answers: dict[Hashable, Any] = {}
        self._widget: Any = None

    def __repr__(self) -> str:
        return f"<View {self.title!r}: show it in a notebook, or save it>"

    def _state(self, changes: State | None) -> State:
        return self.state | checked_state(self.fields, changes or {})

    @abstractmethod
    def _data(self) -> Mapping[str, Any]:
        """All that the script needs and that no state changes."""

    @cached_property
    def payload(self) -> dict[str, Any]:
        data = plain(self._data())
        return {"key": hashlib.sha256(orjson.dumps(data)).hexdigest()[:16], "data": data}

    def questions(self, state: State) -> list[Hashable]:
        """What Python must work out to show `state`."""
        return []

    def likely_questions(self) -> list[Hashable]:
        """What a file answers beforehand, since it has no Python to ask."""
        return []

    def answer(self, question: Any, progress: Progress | None = None) -> Any:
        """As plain data. It must not depend on `state`, since all of the app's visitors share one view."""
        raise NotImplementedError

    @abstractmethod
    def table(self, state: State | None = None) -> pd.DataFrame:
        """The numbers behind the picture.

        Parameters
        ----------
        state : dict, optional
            By default the view's own.

        Returns
        -------
        pandas.DataFrame
            Its rows are the picture's documents, points or queries.
        """

    @abstractmethod
    def _call(self) -> str:
        """The Python that makes this view, without its closing bracket."""

    def python(self, state: State | None = None) -> str:
        """The call that makes this view again, from `irgeo` and `collection`.

        Parameters
        ----------
        state : dict, optional
            By default the view's own.

        Returns
        -------
        str
            One expression.
        """
        now = self._state(state)
        changed = [f"{name}={now[name]!r}" for name, field in self.fields.items() if now[name] != field.default]
        call = self._call()
        return f"{call}{'' if call.endswith('(') or not changed else ', '}{', '.join(changed)})"

    def update(self, **changes: Any) -> None:
        """Change the state, and with it the picture in a notebook.

        Parameters
        ----------
        **changes
            New values for some keys of `state`.

        Returns
        -------
        None
        """
        self.state = self._state(changes)
        if self._widget is not None:
            self._widget.refresh()

    def reply(self, state: State, *, whole: bool = False) -> dict[str, Any]:
        """`state` and the answers that it needs; or, if `whole`, all that a file carries."""
        questions = dict.fromkeys([*self.questions(state), *(self.likely_questions() if whole else [])])
        answers = {each: self._answers[each] if each in self._answers else self.answer(each) for each in questions}
        self._answers = answers
        return {"state": plain(state), "answers": list(answers.values()), "serial": 0}

    def html(self, state: State | None = None) -> str:
        """The view as a piece of a web page, which needs nothing else.

        Parameters
        ----------
        state : dict, optional
            By default the view's own.

        Returns
        -------
        str
            An element and its script.
        """
        return files.fragment(self.module, self.payload | self.reply(self._state(state), whole=True))

    @checked
    def save(self, path: str | Path) -> Path:
        """Write one HTML file, which works with no network and no Python.

        Parameters
        ----------
        path : str or Path
            The file. It is written whole or not at all.

        Returns
        -------
        Path
            The same path.
        """
        write_whole(Path(path), self.page(self.state), files.CURE)
        return Path(path)

    def page(self, state: State) -> str:
        return files.page(self.title, [self.section(state)], self.credit)

    def section(self, state: State, heading: str = "") -> files.Section:
        return files.Section(heading, self.html(state), self.table(state), self.python(state))

    @property
    def widget(self) -> Any:
        """The anywidget that shows the view, for layouts and observers."""
        if self._widget is None:
            from irgeo_core.views.widget import widget_for

            self._widget = widget_for(self)
        return self._widget

    def _repr_mimebundle_(self, **_options: Any) -> dict[str, Any]:
        """The widget, and for readers without a kernel or without anywidget, the view as a file has it."""
        bundle = {"text/plain": repr(self), "text/html": self.html()}
        try:
            return self.widget._repr_mimebundle_()[0] | bundle
        except ImportError:
            return bundle
