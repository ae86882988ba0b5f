"""A graded chain of cells: its parts, spectrum, field and measures."""
