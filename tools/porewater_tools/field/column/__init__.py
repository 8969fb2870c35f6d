"""One-dimensional consolidation of layered ground."""

from porewater_tools.field.column.layer import Layer
from porewater_tools.field.column.problem import Column
from porewater_tools.field.column.result import ColumnResult, ErrorEstimate

__all__ = ["Column", "ColumnResult", "ErrorEstimate", "Layer"]
