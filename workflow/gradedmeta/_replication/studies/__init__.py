"""From solutions to the tables of the replication."""
