import os
from datetime import datetime

import time_machine

time_machine.travel(
    datetime.fromisoformat(f"{os.environ['TESTS_TODAY']}T12:00").timestamp()
).start()
