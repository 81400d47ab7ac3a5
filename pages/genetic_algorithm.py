from megablock.dashboard.frame import show
from megablock.dashboard.pages.genetic_algorithm import page

show(page)
