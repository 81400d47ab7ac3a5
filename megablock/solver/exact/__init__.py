"""The paper's optimisation model, on CP-SAT."""
