"""Analyses of a site, as Python calls or from a case file."""

from porewater_tools.field.case import Case, read_case
from porewater_tools.field.schema import CaseError, CaseWarning

__all__ = ["Case", "CaseError", "CaseWarning", "read_case"]
