"""What every schema of a YAML file is built from: lenient keys, units and clear errors."""
