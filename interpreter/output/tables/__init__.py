"""Results as tables, and how a table is shown or saved."""
