from megablock.dashboard.frame import show
from megablock.dashboard.pages.genetic_algorithm.decoding import papers_example

show(papers_example)
