"""What the script said: light records, with no state and no mechanics."""
