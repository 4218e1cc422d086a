"""A step as a view, which is all that the app and the site need to show it."""

from collections.abc import Hashable, Sequence
from dataclasses import asdict
from typing import Any

import pandas as pd

from irgeo_core.corpus.collection import Query
from irgeo_core.ranking.costs import Cost
from irgeo_core.support.arrays import Progress
from irgeo_core.support.errors import IrgeoError
from irgeo_core.support.escaping import shorten
from irgeo_core.teaching.lessons import LESSONS, Place
from irgeo_core.teaching.markup import as_html
from irgeo_core.teaching.material import Material
from irgeo_core.teaching.steps import PREFIX, Link
from irgeo_core.views import fields
from irgeo_core.views.fields import State
from irgeo_core.views.view import View, plain

GUESSES = ("a", "b", "c", "d", "none")


class Slide(View):
    """`offered` are the ids of the queries in the step's menu, beside its usual one."""

    def __init__(self, material: Material, place: Place, offered: Sequence[str] = ()) -> None:
        self.material, self.lesson = material, LESSONS[place[0]]
        self._picture, self.step = list(self.lesson.steps.items())[place[1] - 1]
        self.title, self._place, self._study = self.step.heading, place, self.step.study
        own = {"guess": fields.choice(["", *GUESSES], "")}
        own |= {PREFIX + control.name: control.field for control in self.step.controls}
        self._offered: list[str] = []
        if self._study and self._study.query:
            queries, self._usual = material.collection.queries, material.usual_query(self._study.query)
            usual = self._usual.qid or ""
            own |= {"query": fields.choice([usual, *queries], usual), "text": fields.text()}
            wanted = {usual, *offered}
            self._offered = [qid for qid in queries if qid in wanted]
        super().__init__(own, {})

    @property
    def module(self) -> str:  # type: ignore[override]
        return f"lessons/{self._place[0]}.js"

    def _call(self) -> str:
        return f"Slide(material, {self._place!r}"

    def table(self, state: State | None = None) -> pd.DataFrame:
        """The step's settings."""
        return pd.DataFrame([state or self.state])

    def _code(self) -> str:
        code = self.step.code.strip()
        opening = ["import numpy as np"] if "np." in code else []
        if "irgeo." in code or self._study:
            opening.append("import irgeo_core as irgeo")
        if self._study:
            code = f"{self.material.loading}\n{code}"
        return "\n".join([*opening, "", code]).strip()

    def _data(self) -> dict[str, Any]:
        step, queries = self.step, self.material.collection.queries
        words = {"text": step.text, "formula": step.formula, "question": step.question, "answer": step.answer}
        return {
            **{name: as_html(text) for name, text in words.items()},
            "picture": self._picture,
            "options": [as_html(option) for option in step.options],
            "right": step.right,
            "task": [as_html(text) for text in step.task or ()],
            "wordings": {name: [as_html(text) for text in texts] for name, texts in step.wordings.items()},
            "alt": step.alt,
            "code": self._code(),
            "controls": [asdict(control) for control in step.controls],
            "defaults": {name: field.default for name, field in self.fields.items()},
            "proof": step.proof,
            "given": step.given(),
            "asked": self._asked() if self._study else None,
            "queries": [(qid, f"{qid}: {shorten(queries[qid], 70)}") for qid in self._offered],
        }

    def _asked(self) -> list[str]:
        """The parts of the state on which the study depends. Their values make a question."""
        assert self._study
        names = ["query", "text"] if self._study.query else []
        return [*names, PREFIX + self._study.setting.name] if self._study.setting else names

    def questions(self, state: State) -> list[Hashable]:
        return [tuple(state[name] for name in self._asked())] if self._study else []

    def likely_questions(self) -> list[Hashable]:
        changes: list[State] = [{"query": qid} for qid in self._offered]
        if self._study and (setting := self._study.setting):
            changes += [{PREFIX + setting.name: value} for value in setting.steps]
        return [question for change in changes for question in self.questions(self.state | change)]

    def _query(self, qid: str, text: str) -> Query:
        if text.strip():
            return self.material.collection.parse(text.strip())
        return self.material.collection.query(qid) if qid else self._usual

    def _arguments(self, question: Any) -> list[Any]:
        if "query" not in self.fields:
            return [self.material, *question]
        query = self._query(*question[:2])
        if not len(query.terms):
            raise IrgeoError(str(query.problem))
        return [self.material, query, *question[2:]]

    def cost(self, question: Any) -> Cost:
        assert self._study
        try:
            return self._study.cost(*self._arguments(question))
        except IrgeoError:  # the answer will say what is wrong
            return Cost()

    def answer(self, question: Any, progress: Progress | None = None) -> Any:
        assert self._study
        try:
            return plain({"question": question, **vars(self._study.run(*self._arguments(question)))})
        except IrgeoError as error:
            return plain({"question": question, "problem": str(error)})

    def link(self, state: State, values: dict[str, str]) -> Link:
        """For a lesson's last step, how the lesson's page shows the same. `values` are those of its answer."""
        own = self.lesson.link({name.removeprefix(PREFIX): value for name, value in state.items()}, values)
        if "query" not in state:
            return own
        query = self._query(state["query"], state["text"])
        return {**own, **({"text": query.text} if query.qid is None else {"query": query.qid})}
