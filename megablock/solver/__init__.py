"""The three methods behind `solve`: auto, the paper's GA, and the exact model."""
