"""Saved work: project documents, their migrations, and the store."""
