from megablock.dashboard.frame import show
from megablock.dashboard.pages.decisions import page

show(page)
