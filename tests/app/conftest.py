import json
import sys

import pytest
import streamlit as st
from streamlit.testing.v1 import AppTest

from irgeo_core.support.resources import LAUNCH_VARIABLE, PAGES
from tests.helpers import ROOT


@pytest.fixture
def open_page(monkeypatch):
    """Runs a page without a browser: open_page("feedback", folder, query="3"). It must not raise."""
    # Otherwise each run searches every installed package for components.
    monkeypatch.setattr("streamlit.components.v2.manifest_scanner.scan_component_manifests", list)
    # Streamlit leaves the page as `__main__`, which a later test's worker processes would then run.
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])

    def run(name, source="teaching", *, take_away=None, **parameters):
        monkeypatch.setenv(LAUNCH_VARIABLE, json.dumps({"source": str(source)}))
        app = AppTest.from_file(ROOT / "irgeo_ui/shell.py", default_timeout=120)
        app.run().switch_page(str(PAGES / f"{name}.py"))
        app.query_params.update(parameters)
        if take_away:
            app.session_state[f"take-{take_away}"] = True
        app.run()
        assert not app.exception, app.exception[0].stack_trace
        return app

    yield run
    st.cache_resource.clear()
