from megablock.dashboard.frame import show
from megablock.dashboard.pages.what_if import page

show(page)
