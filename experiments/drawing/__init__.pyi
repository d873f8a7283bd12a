from .animation import run_gif as run_gif
from .charts import chart_figure as chart_figure
from .diagrams import diagram_figure as diagram_figure
from .scenes import scene_figure as scene_figure
from .style import add_legend as add_legend
from .style import new_figure as new_figure
from .style import style_axes as style_axes
from .style import to_bytes as to_bytes
