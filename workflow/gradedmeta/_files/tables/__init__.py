"""The one reader of users' tables. `reader` is the way in."""
