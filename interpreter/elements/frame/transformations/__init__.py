"""From a member's basic system to the global axes."""
