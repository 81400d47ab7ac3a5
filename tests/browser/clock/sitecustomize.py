import gc
import os
from datetime import datetime

import time_machine

time_machine.travel(
    datetime.fromisoformat(f"{os.environ['TESTS_TODAY']}T12:00").timestamp()
).start()


gc.set_threshold(50_000, 20)  # as in the tests' own processes
