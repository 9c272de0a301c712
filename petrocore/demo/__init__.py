"""A seeded synthetic field whose truth is known, for the demo, for tests and for benchmarks.

It shares no equation's code with the science packages, so that it can be used to score them.
"""

from petrocore.demo._field import SyntheticField, synthetic_field
from petrocore.demo._files import write_demo
from petrocore.demo._rock import TrueParameters
from petrocore.demo._seismic import SyntheticSeismic
from petrocore.demo._wells import SyntheticWell

__all__ = ["SyntheticField", "SyntheticSeismic", "SyntheticWell", "TrueParameters", "synthetic_field", "write_demo"]
