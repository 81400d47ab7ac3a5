"""Block lists in; plans, reports and project files out."""
