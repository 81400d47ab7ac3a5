"""One module for each page. The scripts in `pages/` only call them."""
