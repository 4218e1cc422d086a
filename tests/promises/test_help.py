"""`help()` is enough to use any public name."""

import doctest
import inspect
import re
from importlib import import_module

import pytest
from numpydoc.docscrape import NumpyDocString

from irgeo_core import IrgeoError

NAMESPACES = ["irgeo_core", "irgeo_core.plugins", "irgeo_core.studies", "irgeo_core.geometry", "irgeo_core.figures"]
NAMESPACES += ["irgeo_core.topics", "irgeo_core.dependence", "irgeo_core.embeddings", "irgeo_core.views"]
PUBLIC = {
    f"{namespace}.{name}": member
    for namespace in NAMESPACES
    for name in import_module(namespace).__all__
    if callable(member := getattr(import_module(namespace), name))
}
FUNCTIONS = [name for name, member in PUBLIC.items() if inspect.isfunction(member)]


class Stranger:
    """Of a type that no function takes."""


def described(docstring):
    sections = (*docstring["Parameters"], *docstring["Other Parameters"])
    return {name.strip(" *\\") for entry in sections if entry.desc for name in entry.name.split(",")}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_describes_its_parameters_and_result(name):
    docstring, signature = NumpyDocString(inspect.getdoc(PUBLIC[name])), inspect.signature(PUBLIC[name])
    assert docstring["Summary"]
    assert described(docstring) == set(signature.parameters)
    assert docstring["Returns"] or signature.return_annotation in (None, "None")


@pytest.mark.parametrize("name", PUBLIC)
def test_a_signature_is_short_and_the_examples_run(name, monkeypatch, tmp_path):
    member = PUBLIC[name]
    assert member.__doc__
    if not (inspect.isclass(member) and issubclass(member, Exception)):
        assert len(str(inspect.signature(member))) < 400
    monkeypatch.chdir(tmp_path)
    runner, report = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE), []
    for example in doctest.DocTestFinder().find(member, globs=dict(vars(inspect.getmodule(member)))):
        runner.run(example, out=report.append)
    assert not runner.failures, "".join(report)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_an_argument_of_the_wrong_type_is_named(name):
    """Each parameter in turn comes first among the keywords, so it must be the one that is refused."""
    parameters = inspect.signature(PUBLIC[name]).parameters.values()
    required = {each.name: Stranger() for each in parameters if each.default is each.empty and is_named(each)}
    for parameter in parameters:
        if is_named(parameter) and not re.search(r"^(typing\.)?Any\b|\| Any\b|^object$", str(parameter.annotation)):
            with pytest.raises(IrgeoError, match=rf"\b{parameter.name} must be .*Stranger"):
                PUBLIC[name](**{parameter.name: Stranger()} | required)


def is_named(parameter):
    return parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY)
