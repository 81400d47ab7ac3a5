"""What a browser tab holds between one run of a page and the next."""
