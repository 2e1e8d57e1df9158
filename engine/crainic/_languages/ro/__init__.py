"""Romanian. `pack.py` joins its stages."""
