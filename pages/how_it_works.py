from megablock.dashboard.frame import show
from megablock.dashboard.pages.how_it_works import page

show(page)
