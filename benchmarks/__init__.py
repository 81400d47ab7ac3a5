"""Measurements. docs/benchmarks.md gives each command and its current figures."""
