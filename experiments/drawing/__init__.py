"""Still pictures and animations of the models' views, by matplotlib.

Nothing here uses pyplot or changes `rcParams`, so figures can be made in a server's threads.
"""

from .animation import run_gif
from .charts import chart_figure
from .scenes import scene_figure
from .style import add_legend, new_figure, style_axes, to_bytes

__all__ = ["add_legend", "chart_figure", "new_figure", "run_gif", "scene_figure", "style_axes", "to_bytes"]
