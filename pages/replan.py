from megablock.dashboard.frame import show
from megablock.dashboard.pages.replan import page

show(page)
