"""Terzaghi's consolidation: equations (29) to (32) of Jin and others, and their solution."""

from .opening import *
from .equation import *
from .solutions import *
from .settling import *
from .waiting import *
from .gradual_load import *
from .in_units import *
from .computing import *
from .computing_time import *
from .computing_ramp import *
