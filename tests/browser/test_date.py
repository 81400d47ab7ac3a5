from tests.browser.clock import TODAY


def test_the_servers_date_is_fixed_and_a_plan_that_reaches_it_opens_on_it(with_list):
    planner = with_list(f"block,length,start,finish\nA,50,{TODAY:%Y}-01-05,{TODAY.year + 1}-12-01")
    planner.download("CSV")
    assert planner.file_name.endswith(f"_{TODAY}.csv")
    first, last = planner.days_in_view()
    assert first < str(TODAY) < last < f"{TODAY.year + 1}-03"
