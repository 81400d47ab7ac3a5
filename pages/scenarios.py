from megablock.dashboard.frame import show
from megablock.dashboard.pages.scenarios import page

show(page)
