"""Whether the model and its ranking carry over to real devices."""
