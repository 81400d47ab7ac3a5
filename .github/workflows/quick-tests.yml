# The quick tests on each system that Megablock installs on. .ci/run makes all checks, on Linux.
name: Quick tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  quick:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: python run.py test --quick
      - name: Start by way of Megablock.cmd
        if: runner.os == 'Windows' && !cancelled()
        shell: cmd
        run: Megablock.cmd test tests/test_package.py <nul
