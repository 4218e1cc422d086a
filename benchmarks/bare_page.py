"""The peer of irgeo's pages: one slider and one Plotly chart."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

st.title("A bare page")
power = st.slider("Power", 1, 9, 3)
st.plotly_chart(go.Figure(go.Scatter(y=(np.arange(20) / 20) ** power)), key="bare")
