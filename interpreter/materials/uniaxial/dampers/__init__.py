"""Laws that feel the strain rate."""
