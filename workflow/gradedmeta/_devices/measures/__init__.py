"""The measures that are averages over a band. A new one is a class here and a name in `listed`."""
