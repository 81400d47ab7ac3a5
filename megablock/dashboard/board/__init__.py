"""The plan on screen: its chart and tables, and the drag-and-drop editor."""
