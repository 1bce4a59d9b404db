"""Pictures. Each is a free function that takes optional matplotlib axes and returns them."""

from lotlab.plots.bounds import plot_ladder, plot_rounds
from lotlab.plots.fractional import plot_inequality, plot_point
from lotlab.plots.methods import plot_history, plot_profile, plot_solved, plot_times
from lotlab.plots.network import plot_network
from lotlab.plots.plan import plot_plan

__all__ = [
    "plot_history",
    "plot_inequality",
    "plot_ladder",
    "plot_network",
    "plot_plan",
    "plot_point",
    "plot_profile",
    "plot_rounds",
    "plot_solved",
    "plot_times",
]
