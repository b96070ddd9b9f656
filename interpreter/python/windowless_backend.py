"""What matplotlib asks of a backend. It is loaded only if the script draws."""

from matplotlib.backends.backend_agg import FigureCanvasAgg as FigureCanvas

from interpreter.python.windowless import show

__all__ = ["FigureCanvas", "show"]
