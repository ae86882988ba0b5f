"""Material files: a schema for each kind, which builds its cell."""
