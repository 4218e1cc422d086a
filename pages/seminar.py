import streamlit as st

from irgeo_core.corpus.loading import TEACHING
from irgeo_core.teaching.lessons import LESSONS
from irgeo_ui import presenting
from irgeo_ui.lessons import stage
from irgeo_ui.state import library, url

here = stage.place()
stage.bar(here)
stage.show(here)

if not presenting.is_on():
    st.divider()
    if st.session_state["collection_name"] != TEACHING:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.caption("The steps on real text use your collection. Their examples were chosen on the teaching one.")
            st.button("Use the teaching collection", on_click=url.write, kwargs=library.changing_to(TEACHING))
    st.subheader("The lessons", anchor=False)
    with st.container(horizontal=True, gap="xsmall"):
        for name in LESSONS:
            st.button(stage.title(name), on_click=url.write, kwargs=stage.moving(here, (name, 1)))
    st.caption(
        "Teaching a class? **Present**, in the sidebar, fits each step to a projector, and the address bar always "
        "holds a link to what you see. A lesson's last step opens the full page. Without the extra lessons, the "
        "seminar fits 90 minutes. `irgeo export seminar --output FOLDER` writes it as a site for any course page."
    )
