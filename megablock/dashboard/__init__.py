"""The only package that imports Streamlit: pages, widgets, state and background jobs."""
