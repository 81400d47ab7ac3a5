from megablock.dashboard.frame import route

route()
