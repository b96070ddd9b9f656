"""Tables, working and recorders. They read a model, and never change it."""
