"""The planning board in the browser: Plotly draws the figure, and plain JavaScript handles it."""
