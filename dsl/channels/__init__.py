"""Files and streams: their names, encodings and errors."""
