"""Steel, and plain plasticity."""
