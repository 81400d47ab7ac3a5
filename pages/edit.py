from megablock.dashboard.frame import show
from megablock.dashboard.pages.edit import page

show(page)
