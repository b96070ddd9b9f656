"""Words that Kingpost obeys."""
