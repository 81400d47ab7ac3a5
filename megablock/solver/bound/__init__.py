"""Proofs of how good a plan is."""
