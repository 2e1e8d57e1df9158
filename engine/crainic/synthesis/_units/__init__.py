"""The unit-selection back end. `voice.py` joins its parts."""
