"""What a run says of a script besides its errors: traps, and differences from OpenSees."""
