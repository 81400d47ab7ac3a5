"""Plain functions from a plan to a Plotly figure."""
