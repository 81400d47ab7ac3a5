from megablock.dashboard.frame import show
from megablock.dashboard.pages.plan import page

show(page)
