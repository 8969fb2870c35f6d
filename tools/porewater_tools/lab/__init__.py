"""Parameters from laboratory tests. docs/laboratory.md is the guide.

`fit_triaxial`, `fit_oedometer`, `fit_cv` and `fit_cyclic` take files or tables and return a
`Report`. The others take arrays in the library's units and return a `Fit`.
"""

from porewater_tools.lab.arrays import FitError
from porewater_tools.lab.compression import fit_normal_line, fit_shear_modulus, fit_swelling_line
from porewater_tools.lab.cv import fit_cv
from porewater_tools.lab.cyclic import fit_cyclic
from porewater_tools.lab.envelope import fit_envelope
from porewater_tools.lab.growth import fit_pore_pressure_growth
from porewater_tools.lab.load_step import fit_consolidation
from porewater_tools.lab.oedometer import fit_oedometer
from porewater_tools.lab.permeability_laws import rank_permeability_laws
from porewater_tools.lab.pore_pressure import fit_failure_ratios, fit_pore_pressure
from porewater_tools.lab.results import Fit, Report, Specimen
from porewater_tools.lab.triaxial import fit_triaxial
from porewater_tools.lab.yield_stress import fit_yield_stress

__all__ = [
    "Fit",
    "FitError",
    "Report",
    "Specimen",
    "fit_consolidation",
    "fit_cv",
    "fit_cyclic",
    "fit_envelope",
    "fit_failure_ratios",
    "fit_normal_line",
    "fit_oedometer",
    "fit_pore_pressure",
    "fit_pore_pressure_growth",
    "fit_shear_modulus",
    "fit_swelling_line",
    "fit_triaxial",
    "fit_yield_stress",
    "rank_permeability_laws",
]
