"""The drag-and-drop editor: a Streamlit component with no build step."""
