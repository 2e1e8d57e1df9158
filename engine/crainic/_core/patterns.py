"""Regular expressions that are compiled when first used, so that importing is quick."""

import re
from functools import cache

compiled = cache(re.compile)
