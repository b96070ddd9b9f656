"""What every cross-section provides."""


class Section:
    """A section as the script gave it. It never changes, and may serve any number of elements."""
