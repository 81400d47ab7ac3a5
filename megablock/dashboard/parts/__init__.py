"""Forms and widgets that several pages share."""
