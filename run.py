"""Sets Megablock up in `.venv` and starts it. Needs only Python; try `python run.py --help`."""

# Any Python, even 2.7, must be able to read this file and say that it is too old.
import sys

OLDEST_PYTHON = (3, 11)
TOO_OLD = """Megablock needs Python 3.11 or newer, and this is {}.{}.
Install the 64-bit Python 3.13 from https://www.python.org/downloads/ and run this again with it."""

if __name__ == "__main__":
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(TOO_OLD.format(*sys.version_info))

    from launcher.commands import main

    sys.exit(main(sys.argv[1:]))
