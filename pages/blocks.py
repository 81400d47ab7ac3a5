from megablock.dashboard.frame import show
from megablock.dashboard.pages.blocks import page

show(page)
