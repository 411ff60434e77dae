"""A quantity as the native format spells it."""

from architecture.quantities import Calculation, Quantity
from architecture.units import format_quantity
from ghcft.report.yaml_lines import Value


def write_quantity(quantity: Quantity) -> Value:
    """Text, or `{operator: [arguments]}` for a calculation. It recurses on one expression, whose depth is limited."""
    if not isinstance(quantity, Calculation):
        return format_quantity(quantity)
    return {quantity.operator.removesuffix("_deviate"): [write_quantity(argument) for argument in quantity.arguments]}
