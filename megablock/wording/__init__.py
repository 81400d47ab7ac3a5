"""The sentences and tables that the screen, the terminal and the handouts share."""
