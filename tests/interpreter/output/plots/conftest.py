import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.colors import same_color

from dsl.values import to_list, to_text
from interpreter.commands.output.plotting import figure


class Seen:
    """What a reader can see in a figure. Places are in the model's units."""

    def __init__(self, figure):
        self.figure, self.axes = figure, figure.axes[0]
        self.title, self.caption = figure.get_suptitle(), " ".join(figure.get_supxlabel().split())
        self.labels = [text.get_text().replace("−", "-") for text in self.axes.texts]
        self.keys = [text.get_text() for legend in figure.legends for text in legend.get_texts()]

    def place_of(self, label):
        return self.axes.texts[self.labels.index(label)].get_position()

    def points(self, colour, width=None):
        """Those of the lines of one colour, and perhaps of one width."""
        found = [np.zeros((0, 2))]
        for lines in self.axes.collections:
            is_wanted = (
                isinstance(lines, LineCollection)
                and len(lines.get_color())
                and same_color(lines.get_color()[0], colour)
            )
            if is_wanted and width in (None, lines.get_linewidth()[0]):
                found += [path.vertices for path in lines.get_paths()]
        points = np.vstack(found)
        return points[~np.isnan(points[:, 0])]

    def dots(self, face):
        found = [line.get_xydata() for line in self.axes.lines if same_color(line.get_markerfacecolor(), face)]
        return np.vstack([np.zeros((0, 2)), *found])

    def label_boxes(self):
        FigureCanvasAgg(self.figure).draw()
        return [(text.get_bbox_patch() or text).get_window_extent() for text in self.axes.texts]


@pytest.fixture
def plot(run):
    """`plot(script, ..., words)` runs the scripts, and looks at the picture of those words."""

    def look(*scripts):
        run("", *scripts[:-1])
        with run.session.running():
            return Seen(figure(run.session.context, [to_text(word) for word in to_list(scripts[-1])]))

    return look


@pytest.fixture
def storeys():
    def script(bays, floors):
        return f"""
        model basic -ndm 2 -ndf 3
        for {{set n 0}} {{$n < {(bays + 1) * (floors + 1)}}} {{incr n}} {{
            set i [expr {{$n % {bays + 1}}}]; set j [expr {{$n / {bays + 1}}}]
            node $n [expr {{6.0 * $i}}] [expr {{3.5 * $j}}]
            if {{!$j}} {{fix $n 1 1 1; continue}}
            element frame [incr e] [expr {{$n - {bays + 1}}}] $n -E 2e8 -A 0.01 -I 8e-5 -Mp 200
            if {{!$i}} {{load $n 10 0 0; continue}}
            element frame [incr e] [expr {{$n - 1}}] $n -E 2e8 -A 0.01 -I 8e-5 -Mp 120
            eleLoad -ele $e -type -beamUniform -20
        }}
        analyze
        """

    return script
