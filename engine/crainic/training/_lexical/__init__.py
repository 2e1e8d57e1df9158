"""Training data and estimation for the syllable, stress and phone models."""
