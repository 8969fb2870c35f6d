"""The built-in chapters, importable: `from porewater_tools.derivations import permeability`."""

from porewater_tools.resources import DERIVATIONS

__path__ = [str(DERIVATIONS)]
