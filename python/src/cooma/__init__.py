"""Find the connected groups of a graph that share items.

>>> import cooma
>>> store = cooma.mine([(1, 2), (2, 3)], {1: ["jazz"], 2: ["jazz", "soul"], 3: ["soul"]})
>>> store.query(min_size=2)[["vertices", "items"]]
  vertices   items
0   [1, 2]  [jazz]
1   [2, 3]  [soul]
"""

from cooma._messages import CoomaError, CoomaWarning, InputError, OutOfMemoryError
from cooma._mine import estimate, mine
from cooma._results import Connectors
from cooma._store import Store, open

__all__ = [
    "Connectors",
    "CoomaError",
    "CoomaWarning",
    "InputError",
    "OutOfMemoryError",
    "Store",
    "estimate",
    "mine",
    "open",
]

# Tracebacks then name the classes as callers do.
for _class in (CoomaError, CoomaWarning, InputError, OutOfMemoryError):
    _class.__module__ = __name__
