"""The paper's testable statements. Each is a function of the results, with its criterion."""
