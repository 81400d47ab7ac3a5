"""Lists, yards and plans in."""
