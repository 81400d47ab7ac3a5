"""The plan from week to week."""
