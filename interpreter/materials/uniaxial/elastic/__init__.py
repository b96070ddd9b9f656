"""Laws with no memory."""
