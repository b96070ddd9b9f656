"""Laws of one stress and one strain."""
