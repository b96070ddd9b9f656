"""How a declaration becomes a command, and what commands work on."""
