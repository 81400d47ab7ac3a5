"""The plan from week to week: scenarios, facts, decisions, re-plans and revisions."""
