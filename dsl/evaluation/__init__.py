"""From syntax trees to closures, and the variables and frames that they work on."""
