import time

from megablock import InputError
from megablock.dashboard.state import jobs


def until_stopped(job):
    while not job.stopping():
        time.sleep(0.001)
    return "best so far"


def test_the_job_of_a_closed_tab_ends(monkeypatch):
    monkeypatch.setattr(jobs, "ABANDONED_SECONDS", 0)
    job = jobs.Job("", until_stopped, print, is_watched=lambda: False)
    assert (job.finished(wait=60), job.value) == (True, "best so far")


def test_a_crash_becomes_a_message():
    job = jobs.Job("", lambda _job: 1 / 0, print, is_watched=lambda: True)
    assert job.finished(wait=60)
    assert isinstance(job.error, InputError)
