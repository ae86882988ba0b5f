"""Tables, numbers and the typeset article."""
