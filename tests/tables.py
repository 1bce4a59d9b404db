"""One small instance, as a clean table in each layout."""

import pytest

import lotlab

LONG = """\
facility,supplier,period,setup_cost,holding_cost,demand
Plant,,1,9000,0.25,
Plant,,2,9000,0.25,
Köln,Plant,1,200,0.5,
Köln,Plant,2,200,0.5,
Shop,Köln,1,40,0.8,1250.5
Shop,Köln,2,40,0.8,35
"""
WIDE = """\
facility,supplier,setup_cost,holding_cost,1,2
Plant,,9000,0.25,,
Köln,Plant,200,0.5,,
Shop,Köln,40,0.8,1250.5,35
"""
CLEAN = lotlab.Instance(
    ["Plant", "Köln", "Shop"],
    [None, "Plant", "Köln"],
    setup_cost=[9000, 200, 40],
    holding_cost=[0.25, 0.5, 0.8],
    demand=[[0, 0], [0, 0], [1250.5, 35]],
)


def lines(text):
    """A table written on one line, with " / " between its rows."""
    return text.replace(" / ", "\n") + "\n"


def refusal(source, *arguments, read=lotlab.read, **options):
    """The message with which a file is refused."""
    with pytest.raises(lotlab.InputError) as caught:
        read(source, *arguments, **options)
    return str(caught.value)
